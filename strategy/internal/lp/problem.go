// Package lp solves linear programs of the form
//
//	minimise c·x  subject to  Ax ≥ b,  x ≥ 0
//
// that grow by rows and columns between solves. A small dense simplex takes
// them first. COIN-OR CLP takes those that are large, and those on which the
// simplex fails. Tolerances are absolute: scale the data to about 1.
package lp

import (
	"errors"
	"math"
)

// The ways in which Solve fails.
var (
	ErrInfeasible = errors.New("the linear program is infeasible")
	ErrUnbounded  = errors.New("the linear program is unbounded")
	ErrStopped    = errors.New("the linear program was stopped")
	ErrStuck      = errors.New("the linear program defeated both solvers")
)

const (
	// Tolerance is how far a solution may break a row, or a reduced cost fall below 0.
	Tolerance = 1e-10
	// Smaller coefficients are dropped: they have been seen to mislead CLP.
	negligible = 1e-13
	// Past this many numbers in the tableau, CLP's sparse factors are quicker.
	largestTableau = 1 << 20
)

// An Entry is a coefficient of A, in the row or column that Index names.
type Entry struct {
	Index int
	Value float64
}

type coefficient struct {
	row, column int32
	value       float64
}

// A Problem is a linear program and its latest solution. The zero value is an
// empty problem. It is not safe for concurrent use.
type Problem struct {
	// Stop, unless nil, is asked every few pivots whether Solve should give up with [ErrStopped].
	Stop func() bool
	// PreferCLP, unless nil, is asked at every change and solve whether CLP should take over until the next Reset.
	PreferCLP func() bool

	work          int64
	costs, bounds []float64
	coefficients  []coefficient

	small tableau
	large clpSolution
	// The tableau takes no more changes once CLP is to take over, but holds the latest solution until CLP has one.
	usingCLP, solvedByCLP bool
}

// Reset empties the problem, and keeps its memory and its settings.
func (p *Problem) Reset() {
	p.costs, p.bounds, p.coefficients = p.costs[:0], p.bounds[:0], p.coefficients[:0]
	p.small.reset()
	p.large = clpSolution{}
	p.usingCLP, p.solvedByCLP = false, false
}

// AddRow adds the constraint Σ entries ≥ bound, over existing columns, and returns its number.
func (p *Problem) AddRow(bound float64, entries []Entry) int {
	row := len(p.bounds)
	p.bounds = append(p.bounds, bound)
	for _, e := range entries {
		p.record(row, e.Index, e.Value)
	}
	if p.staysSmall() {
		p.small.addRow(bound, entries)
	}
	return row
}

// AddColumn adds a variable, with entries in existing rows, and returns its number.
func (p *Problem) AddColumn(cost float64, entries []Entry) int {
	column := len(p.costs)
	p.costs = append(p.costs, cost)
	for _, e := range entries {
		p.record(e.Index, column, e.Value)
	}
	if p.staysSmall() {
		p.small.addColumn(cost, entries)
	}
	return column
}

func (p *Problem) record(row, column int, value float64) {
	const workPerCoefficient = 8
	if math.Abs(value) > negligible {
		p.work += workPerCoefficient
		p.coefficients = append(p.coefficients, coefficient{int32(row), int32(column), value})
	}
}

func (p *Problem) staysSmall() bool {
	if p.small.rows*p.small.width > largestTableau || p.PreferCLP != nil && p.PreferCLP() {
		p.usingCLP = true
	}
	return !p.usingCLP
}

// Suggest hints that the next solve should start with column making row tight.
func (p *Problem) Suggest(row, column int) {
	if !p.usingCLP {
		p.small.suggest(row, column)
	}
}

// Shelve lets the solver fix a column at 0 for good, if it is at 0 and would
// cost more than margin a unit to use. It reports whether the solver did.
func (p *Problem) Shelve(column int, margin float64) bool {
	return !p.usingCLP && p.small.shelve(column, margin)
}

// Solve finds an optimum, starting from the one before.
func (p *Problem) Solve() error {
	if p.staysSmall() {
		if err := p.small.solve(p.stopped); err == nil || errors.Is(err, ErrStopped) {
			return err
		}
		p.usingCLP = true
	}
	err := p.solveWithCLP()
	p.solvedByCLP = p.solvedByCLP || err == nil
	return err
}

// Value returns a variable of the latest solution. It is never negative, and 0 for a column added since.
func (p *Problem) Value(column int) float64 {
	if p.solvedByCLP {
		return positiveAt(p.large.values, column)
	}
	return p.small.value(column)
}

// Dual returns a row's price in the latest solution. It is never negative, and 0 for a row added since.
func (p *Problem) Dual(row int) float64 {
	if p.solvedByCLP {
		return positiveAt(p.large.duals, row)
	}
	return p.small.dual(row)
}

func positiveAt(v []float64, i int) float64 {
	if i >= len(v) {
		return 0
	}
	return max(v[i], 0)
}

// Work returns about how many nanoseconds the problem has cost so far. Unlike a clock, it gives the same on every run.
func (p *Problem) Work() int64 { return p.work + p.small.work }

// Objective returns c·x for the latest solution.
func (p *Problem) Objective() float64 {
	total := 0.0
	for column, cost := range p.costs {
		if cost != 0 {
			total += cost * p.Value(column)
		}
	}
	return total
}

func (p *Problem) stopped() bool { return p.Stop != nil && p.Stop() }
