package space

import (
	"cmp"
	"slices"

	"quarry/strategy/internal/vector"
)

// PayoffOf returns what an alpha's witness earns in each case. It reuses and returns two buffers.
func (g *Stage) PayoffOf(a *Alpha, payoff, mixed []float64) (_, _ []float64) {
	payoff = vector.Zeroed(payoff, len(g.Cases))
	for _, m := range a.Moves {
		action := &g.Actions[g.ActionOf[m.Action]]
		vector.AddScaled(payoff, m.Weight, action.Gains)
		for k := range action.Branches {
			b := &action.Branches[k]
			mixed = vector.Zeroed(mixed, len(b.Target.States))
			for _, next := range a.Next {
				if next.Link == b.Link {
					vector.AddScaled(mixed, next.Weight, next.Entry.Values)
				}
			}
			b.Pull(payoff, g.Discount, mixed)
		}
	}
	return payoff, mixed
}

// PointOf returns the point that a witness proves.
func (g *Stage) PointOf(joint []float64, next []Share[*Point]) *Point {
	p := &Point{Block: g.Block, Vector: make([]float64, len(g.Block.States)+1), Next: next}
	played := 0
	for _, weight := range joint {
		if weight > 0 {
			played++
		}
	}
	p.Replies = make([]Reply, 0, played)
	for c, weight := range joint {
		if at := g.Cases[c]; weight > 0 {
			p.Replies = append(p.Replies, Reply{State: at.State, Action: at.Action, Weight: weight})
			p.Vector[at.State] += weight
		}
	}
	p.Vector[len(p.Vector)-1] = slices.Max(g.concessions(joint, next))
	return p
}

// concessions returns what each action earns against a witness of the evader.
func (g *Stage) concessions(joint []float64, next []Share[*Point]) []float64 {
	values := make([]float64, len(g.Actions))
	var belief []float64
	for a, action := range g.Actions {
		values[a] = vector.Dot(joint, action.Gains)
		for k := range action.Branches {
			b := &action.Branches[k]
			belief = b.Push(joint, belief)
			values[a] += g.Discount * CoverCost(b.Target, belief, SharesAlong(next, b.Link))
		}
	}
	return values
}

// CoverCost is the exact cost of covering belief with shares, and with corners for what they leave. It overwrites belief.
func CoverCost(b *Block, belief []float64, shares []Share[*Point]) (cost float64) {
	for _, s := range shares {
		vector.AddScaled(belief, -s.Weight, s.Entry.Vector)
		cost += s.Weight * s.Entry.Value()
	}
	for s, left := range belief {
		if left > 0 {
			cost += left * b.States[s].Corner
		}
	}
	return cost
}

// SharesAlong returns the shares of one link, which stand together.
func SharesAlong[E Entry](shares []Share[E], link int32) []Share[E] {
	first := 0
	for first < len(shares) && shares[first].Link != link {
		first++
	}
	end := first
	for end < len(shares) && shares[end].Link == link {
		end++
	}
	return shares[first:end]
}

// SortByLink brings the shares of each link together, as [SharesAlong] needs them.
func SortByLink[E Entry](shares []Share[E]) {
	slices.SortStableFunc(shares, func(a, b Share[E]) int { return cmp.Compare(a.Link, b.Link) })
}

// CornerValue returns what a belief concedes to a pursuer who sees everything.
func (b *Block) CornerValue(belief []float64) (value float64) {
	for s, weight := range belief {
		value += weight * b.States[s].Corner
	}
	return value
}

// CornerValue returns what an action earns against the weight of each case, if the pursuer sees everything from then on.
func (g *Stage) CornerValue(action int, joint []float64) float64 {
	value := vector.Dot(joint, g.Actions[action].Gains)
	for _, b := range g.Actions[action].Branches {
		for _, e := range b.Edges {
			if joint[e.From] > 0 {
				value += g.Discount * joint[e.From] * e.Probability * b.Target.States[e.To].Corner
			}
		}
	}
	return value
}
