package stagelp

import (
	"math"

	"quarry/strategy/internal/lp"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// result turns the solution into an exact strategy, and values that. So an error in the LP costs value, never soundness.
func (l *Lower) result() (*space.Alpha, error) {
	g, chances := l.stage, make([]float64, len(l.actions))
	for a, inLP := range l.actions {
		if chance := l.Problem.Value(inLP.column); chance > negligibleChance {
			chances[a] = chance
		}
	}
	if vector.Normalise(chances) == 0 {
		chances[0] = 1 // nothing earns anything
	}
	found := &space.Alpha{Block: g.Block}
	for a, chance := range chances {
		if chance > 0 {
			found.Moves = append(found.Moves, space.Move{Action: g.Actions[a].Number, Weight: chance})
			for k := range g.Actions[a].Branches {
				found.Next = l.appendShares(found.Next, a, k, chance)
			}
		}
	}
	for _, next := range found.Next {
		if a := next.Entry; a.Expendable && !a.Chosen.Load() { // a store would take the line from the other cores
			a.Chosen.Store(true)
		}
	}
	l.Payoff, l.mixed = g.PayoffOf(found, l.Payoff, l.mixed)
	found.Values = g.LeastByState(l.Payoff)
	if math.IsNaN(vector.Sum(found.Values)) {
		return nil, lp.ErrStuck
	}
	return found, nil
}

func (l *Lower) appendShares(shares []space.Share[*space.Alpha], a, k int, chance float64) []space.Share[*space.Alpha] {
	link, first, swapped := l.stage.Actions[a].Branches[k].Link, len(shares), 0.0
	for _, s := range l.swaps {
		if s.action == a && s.branch == k {
			if weight := l.Problem.Value(s.column); weight > negligibleChance {
				shares = append(shares, space.Share[*space.Alpha]{Entry: s.alpha, Weight: weight, Link: link})
				swapped += weight
			}
		}
	}
	if held := l.actions[a].choices[k].alpha; held != nil && chance-swapped > negligibleChance/2 {
		return append(shares, space.Share[*space.Alpha]{Entry: held, Weight: chance - swapped, Link: link})
	}
	for i := first; i < len(shares); i++ {
		shares[i].Weight *= chance / swapped
	}
	return shares
}
