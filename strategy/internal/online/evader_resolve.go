package online

import (
	"cmp"
	"errors"

	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

const pointsOffered = 64 // from each near block, for each branch of a local lookahead

// resolve solves the stage LP, and returns its answer unless the witnesses concede less.
func (e *Evader) resolve(witness *stageStrategy, home *space.Block, late func() bool) (*stageStrategy, error) {
	f, err := e.lookaheadFor(e.belief, home)
	if err != nil {
		return nil, err
	}
	for i := 0; f.local && i < len(f.Block.Links); i++ {
		if err := e.lowerNewCorners(f.Block.Links[i].Target.States); err != nil && !errors.Is(err, errTooLarge) {
			return nil, err
		}
	}
	copies := &pointCopies{View: e.View, lookahead: f, copies: map[pointIn]*space.Point{}, original: map[*space.Point]*space.Point{}}
	seed := copies.ofStrategy(witness)
	copies.offerNear()
	e.lp.Problem.Stop, e.lp.Check.Problem.Stop = late, late
	found, err := e.lp.Solve(f.Stage, f.belief, nil, seed)
	if err != nil || found.Value() > witness.bound+promiseTolerance*e.precision.Unit+2*e.precision.Slack {
		return witness, nil //nolint:nilerr // a failed LP is what the witnesses are for
	}
	t := &stageStrategy{chances: f.chancesOf(e.lp.Joint), bound: found.Value()}
	sameAs := vector.Map(f.ActionOf, func(a int) int { return f.Actions[a].Number })
	for _, next := range found.Next {
		t.addAlong(f.Block.Links[next.Link], sameAs, cmp.Or(copies.original[next.Entry], next.Entry), next.Weight)
	}
	return t, nil
}

// lowerNewCorners gives states that the plan lacks the corner of one stage of
// uniform play. Left at the span, they would look no better than a capture.
func (v *View) lowerNewCorners(states []*space.State) error {
	for _, s := range states {
		if s.Catalogued || s.Corner < v.Span {
			continue
		}
		t, err := v.stepsOf(s)
		if err != nil {
			return err
		}
		most := 0.0
		for action := range t.PursuerActions {
			conceded := 0.0
			for evaderAction := range t.EvaderActions {
				gain, successors := t.Of(action, evaderAction)
				for _, next := range successors {
					gain += v.Discount * next.Probability * v.Span
				}
				conceded += gain / float64(t.EvaderActions)
			}
			most = max(most, conceded)
		}
		s.Corner = min(most, v.Span)
	}
	return nil
}

func (f *lookahead) chancesOf(joint []float64) [][]float64 {
	return vector.Map(f.places, func(place int) []float64 {
		chances := make([]float64, len(f.CaseOf[place]))
		for c := f.First[place]; c < f.First[place+1]; c++ {
			chances[f.Cases[c].Action] = joint[c] / f.belief[place]
		}
		return chances
	})
}

// pointCopies carries the plan's points into a lookahead. A copy drops the weight on
// states that the lookahead lacks, and keeps the value: less weight is never worth more.
type pointCopies struct {
	*View
	lookahead *lookahead
	copies    map[pointIn]*space.Point
	original  map[*space.Point]*space.Point
}

type pointIn struct {
	point *space.Point
	block *space.Block
}

func (c *pointCopies) copyInto(target *space.Block, p *space.Point) *space.Point {
	if !c.lookahead.local {
		return p
	}
	copied := c.copies[pointIn{p, target}]
	if copied == nil {
		copied = &space.Point{Block: target, Vector: make([]float64, len(target.States)+1)}
		for i, s := range target.States {
			if place := s.PlaceIn(p.Block); place >= 0 {
				copied.Vector[i] = p.Vector[place]
			}
		}
		copied.Vector[len(target.States)] = p.Value()
		c.copies[pointIn{p, target}], c.original[copied] = copied, p
		target.Points.Add(copied)
	}
	return copied
}

// offerNear stocks a local lookahead with the newest points of the blocks that overlap its own.
func (c *pointCopies) offerNear() {
	if !c.lookahead.local {
		return
	}
	for _, l := range c.lookahead.Block.Links {
		for _, near := range c.nearBlocks(uniformOver(l.Target.States), nearBlocksConsulted, func(b *space.Block) bool { return len(b.Points.All()) > 0 }) {
			points := near.Points.All()
			for _, p := range points[max(len(points)-pointsOffered, 0):] {
				c.copyInto(l.Target, p)
			}
		}
	}
}

// ofStrategy returns a point that holds the strategy's covers, as columns to start the LP with.
func (c *pointCopies) ofStrategy(t *stageStrategy) *space.Point {
	f, seed := c.lookahead, &space.Point{}
	for _, r := range t.next.keys {
		if link := f.Block.LinkOf(r.action, r.observation); link >= 0 {
			for _, w := range t.next.mixtures[r] {
				seed.Next = append(seed.Next, space.Share[*space.Point]{Entry: c.copyInto(f.Block.Links[link].Target, w.Entry), Weight: w.Weight, Link: int32(link)})
			}
		}
	}
	space.SortByLink(seed.Next)
	return seed
}
