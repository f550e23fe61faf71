package hunt

import (
	"math"

	"quarry/internal/dice"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/stagelp"
	"quarry/strategy/internal/vector"
)

const (
	// The evader plays its corners' strategies this often, and else answers the lower bound.
	cornerBlend = 0.1
	// Without random moves of the pursuer, the bound stalls.
	randomMoves = 0.15
	// The chance, at each step, of drawing a true state and chasing it from there on.
	chaseChance = 0.02
)

// draw returns an index with a chance in proportion to its weight, or -1 if there is no weight.
func (h *hunter) draw(weights []float64) int {
	sum := vector.Sum(weights)
	return dice.Pick(weights, func(w float64) float64 { return w / sum }, h.random.Float64())
}

// advance plays one stage, given the pursuer's strategy and the LP that found it. It reports false if the trial ends.
func (h *hunter) advance(g *space.Stage, at position, pursuer *space.Alpha, lower *stagelp.Lower) (next position, goesOn bool) {
	joint := make([]float64, len(g.Cases))
	for c, weight := range lower.Joint {
		joint[c] = (1 - cornerBlend) * (weight - lower.Assume[c])
	}
	for s, weight := range at.belief {
		addCornerStrategy(joint, g, s, cornerBlend*weight)
	}
	var branch *space.Branch
	if next.chased = -1; at.chased >= 0 {
		branch, next.chased = h.chase(g, at.chased, joint)
	} else {
		branch = h.explore(g, pursuer, joint)
	}
	if branch == nil {
		return next, false
	}
	next.block, next.belief = branch.Target, branch.Push(joint, nil)
	return next, vector.Normalise(next.belief) > stagelp.NegligibleWeight
}

func addCornerStrategy(joint []float64, g *space.Stage, state int, weight float64) {
	for action, c := range g.CaseOf[state] {
		joint[c] += weight * g.Block.States[state].CornerChance(action, len(g.CaseOf[state]))
	}
}

// explore draws an action, and then an observation by how much the corners leave to gain after it.
func (h *hunter) explore(g *space.Stage, pursuer *space.Alpha, joint []float64) *space.Branch {
	action := h.random.IntN(len(g.Actions))
	if h.random.Float64() >= randomMoves {
		action = g.ActionOf[pursuer.Moves[h.draw(vector.Map(pursuer.Moves, func(m space.Move) float64 { return m.Weight }))].Action]
	}
	return h.drawBranch(g.Actions[action].Branches, joint, func(b *space.Block, next []float64) float64 {
		return max(b.CornerValue(next)-h.ranking.Best(&b.Alphas, next).Score, 0)
	})
}

// chase plays about as a pursuer who sees the true state would, and draws the next.
func (h *hunter) chase(g *space.Stage, state int, joint []float64) (_ *space.Branch, next int) {
	const noise = 0.005 // of the unit, so that the chase does not go round in circles
	flight, best, most := make([]float64, len(g.Cases)), 0, math.Inf(-1)
	addCornerStrategy(flight, g, state, 1)
	for a := range g.Actions {
		if value := g.CornerValue(a, flight) + noise*h.unit*h.random.Float64(); value > most {
			best, most = a, value
		}
	}
	copy(flight[g.First[state]:], joint[g.First[state]:g.First[state+1]])
	branch := h.drawBranch(g.Actions[best].Branches, flight, func(_ *space.Block, next []float64) float64 { return vector.Sum(next) })
	if branch == nil {
		return nil, -1
	}
	return branch, h.draw(branch.Push(flight, nil))
}

// drawBranch returns nil if no branch has any weight.
func (h *hunter) drawBranch(branches []space.Branch, joint []float64, weight func(target *space.Block, next []float64) float64) *space.Branch {
	if k := h.draw(vector.Map(branches, func(b space.Branch) float64 { return weight(b.Target, b.Push(joint, nil)) })); k >= 0 {
		return &branches[k]
	}
	return nil
}
