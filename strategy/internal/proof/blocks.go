package proof

import (
	"fmt"
	"slices"

	"quarry/game"
	"quarry/strategy/internal/planfile"
)

// A block is one of the plan's, with its entries.
type block struct {
	*planfile.Block
	byState        []int32 // its places, in the order of their states' numbers
	alphas, points []int32
}

func (b *block) placeOf(state int) (place int, held bool) {
	i, held := slices.BinarySearchFunc(b.byState, state, func(place int32, state int) int { return b.States[place] - state })
	if !held {
		return 0, false
	}
	return int(b.byState[i]), true
}

// A point is what a cover needs to know of one.
type point struct {
	belief []float64
	value  float64
}

func (c *claims) findEntries() error {
	c.blocks, c.alphas, c.points = make([]block, c.plan.Blocks.Len), make([][]float64, c.plan.Alphas.Len), make([]point, c.plan.Points.Len)
	for i, record := range c.plan.Blocks.All {
		b := block{Block: record, byState: make([]int32, len(record.States))}
		for place := range b.byState {
			b.byState[place] = int32(place)
		}
		slices.SortFunc(b.byState, func(p, q int32) int { return b.States[p] - b.States[q] })
		c.blocks[i] = b
	}
	for i, a := range c.plan.Alphas.All {
		c.alphas[i], c.blocks[a.Block].alphas = a.Values, append(c.blocks[a.Block].alphas, int32(i))
	}
	for i, p := range c.plan.Points.All {
		b := &c.blocks[p.Block]
		c.points[i], b.points = point{make([]float64, len(b.States)), p.Value}, append(b.points, int32(i))
		c.mostReplies = max(c.mostReplies, len(p.Replies))
		for _, reply := range p.Replies {
			if reply.Weight > greatestWeight {
				return fmt.Errorf("point %d: it has a weight of %v", i, reply.Weight)
			}
			if reply.Weight >= planfile.LeastWeight {
				c.points[i].belief[reply.State] += reply.Weight
			}
		}
	}
	return nil
}

func (c *checker) checkBlock(number int) error {
	b := &c.blocks[number]
	for _, s := range b.States {
		if first := b.States[0]; c.corners[s].agent != c.corners[first].agent {
			return fmt.Errorf("block %d holds states %v and %v, which the pursuer perceives differently", number, c.states.State(first), c.states.State(s))
		}
	}
	if len(b.SameAs) == 0 && len(b.alphas) == 0 {
		return nil
	}
	if err := c.followLinks(b); err != nil {
		return fmt.Errorf("block %d: %w", number, err)
	}
	for _, a := range b.alphas {
		if err := c.checkAlpha(b, c.plan.Alphas.At(int(a))); err != nil {
			return fmt.Errorf("alpha %d: %w", a, err)
		}
	}
	for _, p := range b.points {
		if err := c.checkPoint(b, c.plan.Points.At(int(p))); err != nil {
			return fmt.Errorf("point %d: %w", p, err)
		}
	}
	return nil
}

// followLinks leaves in c.steps the steps from a block's states, each outcome with its link and its place there.
func (c *checker) followLinks(b *block) error {
	linkOf := make(map[planfile.Link]int, len(b.Links))
	for i, link := range b.Links {
		if c.corners[c.blocks[link.Target].States[0]].agent != link.Observation.Agent {
			return fmt.Errorf("link %d leads to states that the pursuer perceives differently", i)
		}
		linkOf[planfile.Link{Action: link.Action, Observation: link.Observation}] = i
	}
	c.steps.reset()
	for place, s := range b.States {
		counts, err := c.addSteps(s)
		if err != nil {
			return err
		}
		if counts.pursuerActions != len(b.SameAs) {
			return fmt.Errorf("it has %d actions for the pursuer, and the game %d", len(b.SameAs), counts.pursuerActions)
		}
		for pair := range counts.pursuerActions * counts.evaderActions {
			a, e := pair/counts.evaderActions, pair%counts.evaderActions
			_, outcomes := c.steps.of(place, a, e)
			for i := range outcomes {
				if !c.follow(&outcomes[i], b, b.SameAs[a], linkOf) {
					_, next := c.model.Step(c.states.State(s), a, e)
					return fmt.Errorf("action %d can lead from %v to %v, perceived as %d, and the plan does not foresee it",
						a, c.states.State(s), next[i].State, c.model.Percept(next[i].State))
				}
			}
		}
	}
	return nil
}

// follow reports whether the plan foresees an outcome.
func (c *checker) follow(o *outcome, from *block, action int, linkOf map[planfile.Link]int) (held bool) {
	if o.probability == 0 || o.number == unlisted || c.corners[o.number].settled {
		return o.probability == 0 || o.number != unlisted
	}
	key := planfile.Link{Action: action, Observation: game.Observation{Agent: c.corners[o.number].agent, Signal: o.signal}}
	if o.link, held = linkOf[key]; held {
		o.place, held = c.blocks[from.Links[o.link].Target].placeOf(o.number)
	}
	return held
}
