package online

import (
	"cmp"
	"errors"
	"slices"

	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

const (
	nearBlocksConsulted = 3
	alphasOffered       = 4 // for each branch of a local lookahead, beside those of the witnesses
)

// alphaCopies carries the plan's alphas into a lookahead, and an answer back out. In
// a lookahead that is not local, an alpha is its own copy.
type alphaCopies struct {
	*View
	lookahead *lookahead
	copies    map[alphaIn]*space.Alpha
	original  map[*space.Alpha]*space.Alpha
	fault     error // the first that the model gave
}

type alphaIn struct {
	alpha *space.Alpha
	block *space.Block
}

func newAlphaCopies(v *View, f *lookahead) *alphaCopies {
	return &alphaCopies{View: v, lookahead: f, copies: map[alphaIn]*space.Alpha{}, original: map[*space.Alpha]*space.Alpha{}}
}

// valueAt returns what an alpha's strategy earns at least from s. Away from the
// states that it was made for, that is one stage of its witness, then stored
// values or the least return. The depth is fixed, so a later stage never finds less
// than an earlier one counted on.
func (c *alphaCopies) valueAt(a *space.Alpha, s *space.State) float64 {
	if place := s.PlaceIn(a.Block); place >= 0 {
		return a.Values[place]
	}
	t, err := c.stepsOf(s)
	if err != nil {
		// A decision lays out its belief first, so only a later state can be too much, and there 0 is safe.
		if !errors.Is(err, errTooLarge) {
			c.fault = cmp.Or(c.fault, err)
		}
		return 0
	}
	least := c.Span
	for evaderAction := 0; evaderAction < t.EvaderActions && least > 0; evaderAction++ {
		earned := 0.0
		for _, m := range a.Moves {
			gain, successors := t.Of(m.Action, evaderAction)
			earned += m.Weight * gain
			for _, next := range successors {
				if len(next.State.Memberships) == 0 {
					continue
				}
				for _, follows := range space.SharesAlong(a.Next, int32(a.Block.LinkOf(m.Action, next.Observation()))) {
					if place := next.State.PlaceIn(follows.Entry.Block); place >= 0 {
						earned += c.Discount * next.Probability * follows.Weight * follows.Entry.Values[place]
					}
				}
			}
		}
		least = min(least, earned)
	}
	return least
}

func (c *alphaCopies) mixtureAt(mixture []space.Share[*space.Alpha], s *space.State) (value float64) {
	for _, w := range mixture {
		value += w.Weight * c.valueAt(w.Entry, s)
	}
	return value
}

func (c *alphaCopies) copyInto(target *space.Block, a *space.Alpha) *space.Alpha {
	if !c.lookahead.local {
		return a
	}
	copied := c.copies[alphaIn{a, target}]
	if copied == nil {
		copied = &space.Alpha{Block: target, Values: vector.Map(target.States, func(s *space.State) float64 { return c.valueAt(a, s) })}
		c.copies[alphaIn{a, target}], c.original[copied] = copied, a
		target.Alphas.Add(copied)
	}
	return copied
}

// offerBest stocks a local lookahead with the alphas that look best if the evader moves at random.
func (c *alphaCopies) offerBest(r *space.Ranking[*space.Alpha]) {
	f := c.lookahead
	if !f.local {
		return
	}
	joint := vector.Map(f.Cases, func(at space.Case) float64 { return f.belief[at.State] })
	for _, action := range f.Actions {
		for _, b := range action.Branches {
			for _, best := range c.bestAlphas(belief{b.Target.States, b.Push(joint, nil)}, alphasOffered, r) {
				c.copyInto(b.Target, best.Entry)
			}
		}
	}
}

// bestAlphas returns up to count of the plan's alphas, best first by their stored values at b.
func (v *View) bestAlphas(b belief, count int, r *space.Ranking[*space.Alpha]) (best []space.Scored[*space.Alpha]) {
	for _, near := range v.nearBlocks(b, nearBlocksConsulted, func(b *space.Block) bool { return len(b.Alphas.All()) > 0 }) {
		best = append(best, r.Top(&near.Alphas, b.restrict(near), -1, count)...)
	}
	slices.SortStableFunc(best, func(a, b space.Scored[*space.Alpha]) int { return cmp.Compare(b.Score, a.Score) })
	return best[:min(count, len(best))]
}

// ofPolicy writes a policy as the witness of an alpha in the lookahead.
func (c *alphaCopies) ofPolicy(p policy) *space.Alpha {
	f := c.lookahead
	a, chances := &space.Alpha{Block: f.Block}, make([]float64, len(f.Actions))
	for action, chance := range p.chances {
		chances[f.ActionOf[action]] += chance
	}
	for i, chance := range chances {
		if chance > 0 {
			a.Moves = append(a.Moves, space.Move{Action: f.Actions[i].Number, Weight: chance})
		}
	}
	for _, r := range p.next.keys {
		if link := f.linkFor(r.action, r.observation); link >= 0 {
			for _, w := range p.next.mixtures[r] {
				a.Next = append(a.Next, space.Share[*space.Alpha]{Entry: c.copyInto(f.Block.Links[link].Target, w.Entry), Weight: w.Weight, Link: int32(link)})
			}
		}
	}
	return a
}

func (c *alphaCopies) policyOf(a *space.Alpha) policy {
	p := policy{chances: make([]float64, len(c.lookahead.ActionOf))}
	for _, m := range a.Moves {
		p.chances[m.Action] = m.Weight
	}
	for _, next := range a.Next {
		l := c.lookahead.Block.Links[next.Link]
		p.next.add(branchKey{l.Action, l.Observation}, cmp.Or(c.original[next.Entry], next.Entry), next.Weight)
	}
	return p
}
