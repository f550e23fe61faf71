package strategy

import (
	"cmp"
	"slices"
)

const (
	nearBlocksConsulted = 3
	alphasOffered       = 4 // for each branch of a sketched frame, beside those of the witnesses
)

// alphaCopies carries the plan's alphas into a frame, and an answer back out. In
// a frame that is not sketched, an alpha is its own copy.
type alphaCopies struct {
	*view
	frame    *frame
	copies   map[alphaIn]*alpha
	original map[*alpha]*alpha
	fault    error // the first that the model gave
}

type alphaIn struct {
	alpha *alpha
	block *block
}

func newAlphaCopies(v *view, f *frame) *alphaCopies {
	return &alphaCopies{view: v, frame: f, copies: map[alphaIn]*alpha{}, original: map[*alpha]*alpha{}}
}

// valueAt returns what an alpha's strategy earns at least from s. Away from the
// states that it was made for, that is one stage of its witness, then stored
// values or the floor. The depth is fixed, so a later stage never finds less
// than an earlier one counted on.
func (c *alphaCopies) valueAt(a *alpha, s *state) float64 {
	if place := s.placeIn(a.block); place >= 0 {
		return a.values[place]
	}
	t, err := c.stepsOf(s)
	if err != nil {
		c.fault = cmp.Or(c.fault, err)
		return 0
	}
	least := c.span
	for evaderAction := 0; evaderAction < t.evaderActions && least > 0; evaderAction++ {
		earned := 0.0
		for _, m := range a.moves {
			gain, successors := t.of(m.action, evaderAction)
			earned += m.weight * gain
			for _, next := range successors {
				if len(next.state.holders) == 0 {
					continue
				}
				for _, follows := range sharesAlong(a.next, int32(a.block.linkOf(m.action, next.observation()))) {
					if place := next.state.placeIn(follows.entry.block); place >= 0 {
						earned += c.discount * next.probability * follows.weight * follows.entry.values[place]
					}
				}
			}
		}
		least = min(least, earned)
	}
	return least
}

func (c *alphaCopies) mixtureAt(mixture []weighted[*alpha], s *state) (value float64) {
	for _, w := range mixture {
		value += w.weight * c.valueAt(w.entry, s)
	}
	return value
}

func (c *alphaCopies) copyInto(target *block, a *alpha) *alpha {
	if !c.frame.sketched {
		return a
	}
	copied := c.copies[alphaIn{a, target}]
	if copied == nil {
		copied = &alpha{block: target, values: convert(target.states, func(s *state) float64 { return c.valueAt(a, s) })}
		c.copies[alphaIn{a, target}], c.original[copied] = copied, a
		target.alphas.add(copied)
	}
	return copied
}

// offerBest stocks a sketched frame with the alphas that look best if the evader moves at random.
func (c *alphaCopies) offerBest(r *ranking[*alpha]) {
	f := c.frame
	if !f.sketched {
		return
	}
	joint := convert(f.cases, func(at stageCase) float64 { return f.belief[at.state] })
	for _, action := range f.actions {
		for _, b := range action.branches {
			for _, best := range c.bestAlphas(belief{b.target.states, b.push(joint, nil)}, alphasOffered, r) {
				c.copyInto(b.target, best.entry)
			}
		}
	}
}

// bestAlphas returns up to count of the plan's alphas, best first by their stored values at b.
func (v *view) bestAlphas(b belief, count int, r *ranking[*alpha]) (best []scored[*alpha]) {
	for _, near := range v.nearBlocks(b, nearBlocksConsulted, func(b *block) bool { return len(b.alphas.all()) > 0 }) {
		best = append(best, r.top(&near.alphas, b.restrict(near), -1, count)...)
	}
	slices.SortStableFunc(best, func(a, b scored[*alpha]) int { return cmp.Compare(b.score, a.score) })
	return best[:min(count, len(best))]
}

// ofPolicy writes a policy as the witness of an alpha in the frame.
func (c *alphaCopies) ofPolicy(p policy) *alpha {
	f := c.frame
	a, chances := &alpha{block: f.block}, make([]float64, len(f.actions))
	for action, chance := range p.chances {
		chances[f.actionOf[action]] += chance
	}
	for i, chance := range chances {
		if chance > 0 {
			a.moves = append(a.moves, move{f.actions[i].number, chance})
		}
	}
	for _, r := range p.next.routes {
		if link := f.linkFor(r.action, r.observation); link >= 0 {
			for _, w := range p.next.mixtures[r] {
				a.next = append(a.next, share[*alpha]{c.copyInto(f.block.links[link].target, w.entry), w.weight, int32(link)})
			}
		}
	}
	return a
}

func (c *alphaCopies) policyOf(a *alpha) policy {
	p := policy{chances: make([]float64, len(c.frame.actionOf))}
	for _, m := range a.moves {
		p.chances[m.action] = m.weight
	}
	for _, next := range a.next {
		l := c.frame.block.links[next.link]
		p.next.add(route{l.action, l.observation}, cmp.Or(c.original[next.entry], next.entry), next.weight)
	}
	return p
}
