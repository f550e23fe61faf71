package stagelp

import (
	"cmp"
	"slices"

	"quarry/strategy/internal/lp"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

const (
	// Only the heaviest states are in the objective, so the LP's size does not follow the belief's.
	mostWeighedStates = 32
	rowsPerRound      = 16
)

// SolveKeeping is the paper's stage LP with its α₁ rows: it returns the alpha that
// does best at belief among those that earn promise at every state. The rows of
// light states are added as they are violated. witness must earn the promise.
func (l *Lower) SolveKeeping(g *space.Stage, belief, promise []float64, witness *space.Alpha) (*space.Alpha, error) {
	l.begin(g, vector.Heaviest(belief, mostWeighedStates), promise, witness)
	for {
		found, err := l.Optimise()
		if err != nil {
			return nil, err
		}
		var broken []int
		shortfall := func(c int) float64 { return promise[g.Cases[c].State] - l.Payoff[c] }
		for c, row := range l.rowOf {
			if row < 0 && shortfall(c) > 2*PromiseSlack*l.Unit {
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
				l.entries = append(l.entries, lp.Entry{Index: payoff.column, Value: payoff.byCase[c] / l.Unit})
			}
			l.rowOf[c] = l.Problem.AddRow(l.promiseBound(promise, g.Cases[c].State), l.entries)
		}
	}
}
