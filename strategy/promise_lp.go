package strategy

import (
	"cmp"
	"slices"

	"quarry/strategy/internal/lp"
)

const (
	// Only the heaviest states are in the objective, so the LP's size does not follow the belief's.
	mostWeighedStates = 32
	rowsPerRound      = 16
)

// solveKeeping is the paper's stage LP with its α₁ rows: it returns the alpha that
// does best at belief among those that earn promise at every state. The rows of
// light states are added as they are violated. witness must earn the promise.
func (l *lowerLP) solveKeeping(g *stage, belief, promise []float64, witness *alpha) (*alpha, error) {
	l.begin(g, heaviest(belief, mostWeighedStates), promise, witness)
	for {
		found, err := l.optimise()
		if err != nil {
			return nil, err
		}
		var broken []int
		shortfall := func(c int) float64 { return promise[g.cases[c].state] - l.payoff[c] }
		for c, row := range l.rowOf {
			if row < 0 && shortfall(c) > 2*promiseSlack*l.unit {
				broken = append(broken, c)
			}
		}
		if len(broken) == 0 {
			return found, nil
		}
		slices.SortStableFunc(broken, func(a, b int) int { return cmp.Compare(shortfall(b), shortfall(a)) })
		for _, c := range broken[:min(len(broken), rowsPerRound)] {
			l.entries = l.entries[:0]
			for _, payoff := range l.payoffs {
				l.entries = append(l.entries, lp.Entry{Index: payoff.column, Value: payoff.byCase[c] / l.unit})
			}
			l.rowOf[c] = l.problem.AddRow(l.promiseBound(promise, g.cases[c].state), l.entries)
		}
	}
}

// heaviest returns weights with all but the greatest count set to 0.
func heaviest(weights []float64, count int) []float64 {
	if len(weights) <= count {
		return weights
	}
	order := make([]int, len(weights))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })
	kept := make([]float64, len(weights))
	for _, i := range order[:count] {
		kept[i] = weights[i]
	}
	return kept
}
