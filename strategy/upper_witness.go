package strategy

import (
	"math"
	"slices"

	"quarry/strategy/internal/lp"
)

// result values the solution exactly. So an error in the LP costs value, never soundness.
func (u *upperLP) result() (*point, error) {
	u.spare = u.spare[:0]
	for a, inLP := range u.actions {
		if inLP.row < 0 {
			u.spare = append(u.spare, inLP.shares...)
			continue
		}
		for k, b := range u.stage.actions[a].branches {
			u.spare = u.appendShares(u.spare, &inLP.covers[k], b.link, 1)
		}
	}
	found := u.stage.pointOf(u.joint, slices.Clone(u.spare))
	if math.IsNaN(found.value()) || math.IsInf(found.value(), 0) {
		return nil, lp.ErrStuck
	}
	return found, nil
}

// pointOf returns the point that a witness proves.
func (g *stage) pointOf(joint []float64, next []share[*point]) *point {
	p := &point{block: g.block, vector: make([]float64, len(g.block.states)+1), next: next}
	played := 0
	for _, weight := range joint {
		if weight > 0 {
			played++
		}
	}
	p.replies = make([]reply, 0, played)
	for c, weight := range joint {
		if at := g.cases[c]; weight > 0 {
			p.replies = append(p.replies, reply{at.state, at.action, weight})
			p.vector[at.state] += weight
		}
	}
	p.vector[len(p.vector)-1] = slices.Max(g.concessions(joint, next))
	return p
}

// concessions returns what each action earns against a witness of the evader.
func (g *stage) concessions(joint []float64, next []share[*point]) []float64 {
	values := make([]float64, len(g.actions))
	var belief []float64
	for a, action := range g.actions {
		values[a] = dot(joint, action.gains)
		for k := range action.branches {
			b := &action.branches[k]
			belief = b.push(joint, belief)
			values[a] += g.discount * coverCost(b.target, belief, sharesAlong(next, b.link))
		}
	}
	return values
}
