package strategy

import (
	"cmp"
	"slices"
)

const pointsOffered = 64 // from each near block, for each branch of a sketched frame

// resolve solves the stage LP, and returns its answer unless the witnesses concede less.
func (e *Evader) resolve(witness *tactic, home *block, late func() bool) (*tactic, error) {
	f, err := e.frameFor(e.belief, home)
	if err != nil {
		return nil, err
	}
	for i := 0; f.sketched && i < len(f.block.links); i++ {
		if err := e.lowerNewCorners(f.block.links[i].target.states); err != nil {
			return nil, err
		}
	}
	copies := &pointCopies{view: e.view, frame: f, copies: map[pointIn]*point{}, original: map[*point]*point{}}
	seed := copies.ofTactic(witness)
	copies.offerNear()
	e.lp.problem.Stop, e.lp.check.problem.Stop = late, late
	found, err := e.lp.solve(f.stage, f.belief, nil, seed)
	if err != nil || found.value() > witness.bound+promiseTolerance*e.precision.unit+2*e.precision.slack {
		return witness, nil //nolint:nilerr // a failed LP is what the witnesses are for
	}
	t := &tactic{chances: f.chancesOf(e.lp.joint), bound: found.value()}
	sameAs := convert(f.actionOf, func(a int) int { return f.actions[a].number })
	for _, next := range found.next {
		t.addAlong(f.block.links[next.link], sameAs, cmp.Or(copies.original[next.entry], next.entry), next.weight)
	}
	return t, nil
}

// lowerNewCorners gives states that the plan lacks the corner of one stage of
// uniform dodging. Left at the span, they would look no better than a capture.
func (v *view) lowerNewCorners(states []*state) error {
	for _, s := range states {
		if v.plan.holds(s) || s.corner < v.span {
			continue
		}
		t, err := v.stepsOf(s)
		if err != nil {
			return err
		}
		most := 0.0
		for action := range t.pursuerActions {
			conceded := 0.0
			for evaderAction := range t.evaderActions {
				gain, successors := t.of(action, evaderAction)
				for _, next := range successors {
					gain += v.discount * next.probability * v.span
				}
				conceded += gain / float64(t.evaderActions)
			}
			most = max(most, conceded)
		}
		s.corner = min(most, v.span)
	}
	return nil
}

func (f *frame) chancesOf(joint []float64) [][]float64 {
	return convert(f.places, func(place int) []float64 {
		chances := make([]float64, len(f.caseOf[place]))
		for c := f.first[place]; c < f.first[place+1]; c++ {
			chances[f.cases[c].action] = joint[c] / f.belief[place]
		}
		return chances
	})
}

// pointCopies carries the plan's points into a frame. A copy drops the weight on
// states that the frame lacks, and keeps the value: less weight is never worth more.
type pointCopies struct {
	*view
	frame    *frame
	copies   map[pointIn]*point
	original map[*point]*point
}

type pointIn struct {
	point *point
	block *block
}

func (c *pointCopies) copyInto(target *block, p *point) *point {
	if !c.frame.sketched {
		return p
	}
	copied := c.copies[pointIn{p, target}]
	if copied == nil {
		copied = &point{block: target, vector: make([]float64, len(target.states)+1)}
		for i, s := range target.states {
			if place := s.placeIn(p.block); place >= 0 {
				copied.vector[i] = p.vector[place]
			}
		}
		copied.vector[len(target.states)] = p.value()
		c.copies[pointIn{p, target}], c.original[copied] = copied, p
		target.points.add(copied)
	}
	return copied
}

// offerNear stocks a sketched frame with the newest points of the blocks that overlap its own.
func (c *pointCopies) offerNear() {
	if !c.frame.sketched {
		return
	}
	for _, l := range c.frame.block.links {
		for _, near := range c.nearBlocks(uniformOver(l.target.states), nearBlocksConsulted, func(b *block) bool { return len(b.points.all()) > 0 }) {
			points := near.points.all()
			for _, p := range points[max(len(points)-pointsOffered, 0):] {
				c.copyInto(l.target, p)
			}
		}
	}
}

// ofTactic returns a point that holds the tactic's covers, as columns to start the LP with.
func (c *pointCopies) ofTactic(t *tactic) *point {
	f, seed := c.frame, &point{}
	for _, r := range t.next.routes {
		if link := f.block.linkOf(r.action, r.observation); link >= 0 {
			for _, w := range t.next.mixtures[r] {
				seed.next = append(seed.next, share[*point]{c.copyInto(f.block.links[link].target, w.entry), w.weight, int32(link)})
			}
		}
	}
	slices.SortStableFunc(seed.next, func(a, b share[*point]) int { return cmp.Compare(a.link, b.link) })
	return seed
}
