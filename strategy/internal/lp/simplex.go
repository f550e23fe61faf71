package lp

import (
	"math"
)

const (
	smallestPivot     = 1e-8
	pivotsPerVariable = 10 // beyond this the simplex is taken to be cycling
	pivotsPerLook     = 32
)

// solve reaches a feasible basis with the dual simplex, then an optimal one with the primal.
func (t *tableau) solve(stopped func() bool) error {
	var guide []float64
	feasible := false
	for pivots := range pivotsPerVariable*(t.rows+t.width) + 1 {
		if pivots%pivotsPerLook == 0 && stopped() {
			return ErrStopped
		}
		if !feasible {
			r := t.mostViolated()
			if feasible = r < 0; !feasible {
				if guide == nil {
					guide = t.dualFeasibleCosts()
				}
				if !t.dualPivot(r, guide) {
					return ErrInfeasible
				}
				continue
			}
		}
		q := t.steepestEdge()
		if q < 0 {
			return t.finite()
		}
		r := t.firstToBlock(q)
		if r < 0 {
			return ErrUnbounded
		}
		t.level[r] = max(t.level[r], 0)
		t.pivot(r, q)
	}
	return ErrStuck
}

func (t *tableau) finite() error {
	total := 0.0
	for _, x := range t.level {
		total += x
	}
	for _, x := range t.reduced {
		total += x
	}
	if math.IsNaN(total) || math.IsInf(total, 0) {
		return ErrStuck
	}
	return nil
}

func (t *tableau) steepestEdge() int {
	best, gain, length := -1, 0.0, 1.0
	squares := t.square[:len(t.reduced)]
	for c, cost := range t.reduced {
		// The sign is kept, so that one well-predicted test covers both conditions.
		if g := -cost * math.Abs(cost); g*length > gain*(1+squares[c]) && cost < -Tolerance {
			best, gain, length = c, g, 1+squares[c]
		}
	}
	return best
}

// firstToBlock is Harris's ratio test: of the rows that block column q to
// within the tolerance, it takes the one with the largest pivot.
func (t *tableau) firstToBlock(q int) int {
	column := t.column(q)[:len(t.level)]
	// Steps are compared by their reciprocals, so that rows that never block need no branch of their own.
	rate := 0.0
	for r, level := range t.level {
		if room := level + Tolerance; column[r] > rate*room && column[r] > smallestPivot {
			rate = max(rate, column[r]/max(room, Tolerance/10))
		}
	}
	best, size := -1, smallestPivot
	for r, level := range t.level {
		if column[r] >= rate*level*(1-negligible) && column[r] > size {
			best, size = r, column[r]
		}
	}
	return best
}

func (t *tableau) mostViolated() int {
	const slack = 10 * Tolerance // the primal's ratio test leaves levels a little below 0
	worst, level := -1, -slack
	for r, x := range t.level {
		if x < level {
			worst, level = r, x
		}
	}
	return worst
}

// dualFeasibleCosts returns the reduced costs, made positive and all different.
func (t *tableau) dualFeasibleCosts() []float64 {
	const nudge = 1e-7
	costs := make([]float64, t.width)
	for c, cost := range t.reduced {
		_, spread := math.Modf(float64(c) * math.Phi)
		costs[c] = math.Abs(cost) + nudge*(1+spread)
	}
	return costs
}

// dualPivot brings row r up to 0 and keeps guide, a vector of reduced costs,
// from going negative. It reports false if no column can.
func (t *tableau) dualPivot(r int, guide []float64) bool {
	limit := math.Inf(1)
	for c, cost := range guide {
		if x := -t.cells[c*t.stride+r]; x > smallestPivot {
			limit = min(limit, (max(cost, 0)+Tolerance)/x)
		}
	}
	q, size := -1, smallestPivot
	for c, cost := range guide {
		if x := -t.cells[c*t.stride+r]; x > size && cost <= limit*x {
			q, size = c, x
		}
	}
	if q < 0 {
		return false
	}
	cost := max(guide[q], 0)
	guide[q] = 0
	t.pivot(r, q)
	for k, c := range t.changed {
		guide[c] -= cost * t.terms[k].Factor
	}
	return true
}
