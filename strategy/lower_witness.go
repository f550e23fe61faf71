package strategy

import (
	"math"

	"quarry/strategy/internal/lp"
)

// result turns the solution into an exact strategy, and values that. So an error in the LP costs value, never soundness.
func (l *lowerLP) result() (*alpha, error) {
	g, chances := l.stage, make([]float64, len(l.actions))
	for a, inLP := range l.actions {
		if chance := l.problem.Value(inLP.column); chance > negligibleChance {
			chances[a] = chance
		}
	}
	if normalise(chances) == 0 {
		chances[0] = 1 // nothing earns anything
	}
	found := &alpha{block: g.block}
	for a, chance := range chances {
		if chance > 0 {
			found.moves = append(found.moves, move{g.actions[a].number, chance})
			for k := range g.actions[a].branches {
				found.next = l.appendShares(found.next, a, k, chance)
			}
		}
	}
	l.payoff, l.mixed = g.payoffOf(found, l.payoff, l.mixed)
	found.values = g.leastByState(l.payoff)
	if math.IsNaN(total(found.values)) {
		return nil, lp.ErrStuck
	}
	return found, nil
}

func (l *lowerLP) appendShares(shares []share[*alpha], a, k int, chance float64) []share[*alpha] {
	link, first, swapped := l.stage.actions[a].branches[k].link, len(shares), 0.0
	for _, s := range l.swaps {
		if s.action == a && s.branch == k {
			if weight := l.problem.Value(s.column); weight > negligibleChance {
				shares = append(shares, share[*alpha]{s.alpha, weight, link})
				swapped += weight
			}
		}
	}
	if held := l.actions[a].choices[k].alpha; held != nil && chance-swapped > negligibleChance/2 {
		return append(shares, share[*alpha]{held, chance - swapped, link})
	}
	for i := first; i < len(shares); i++ {
		shares[i].weight *= chance / swapped
	}
	return shares
}

// payoffOf returns what an alpha's witness earns in each case. It reuses and returns two buffers.
func (g *stage) payoffOf(a *alpha, payoff, mixed []float64) (_, _ []float64) {
	payoff = zeroed(payoff, len(g.cases))
	for _, m := range a.moves {
		action := &g.actions[g.actionOf[m.action]]
		addScaled(payoff, m.weight, action.gains)
		for k := range action.branches {
			b := &action.branches[k]
			mixed = zeroed(mixed, len(b.target.states))
			for _, next := range a.next {
				if next.link == b.link {
					addScaled(mixed, next.weight, next.entry.values)
				}
			}
			b.pull(payoff, g.discount, mixed)
		}
	}
	return payoff, mixed
}
