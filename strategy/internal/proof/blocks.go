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
	alphas, played := make([]*planfile.Alpha, len(b.alphas)), make([]bool, len(b.SameAs))
	for i, number := range b.alphas {
		alphas[i] = c.plan.Alphas.At(int(number))
		for _, m := range alphas[i].Moves {
			played[m.Action] = true
		}
	}
	// A point must stand against every action, and an alpha needs only its own.
	wanted := func(action, _ int) bool { return len(b.points) > 0 || action < len(played) && played[action] }
	if err := c.followLinks(b, wanted); err != nil {
		return fmt.Errorf("block %d: %w", number, err)
	}
	for i, a := range alphas {
		if err := c.checkAlpha(b, a); err != nil {
			return fmt.Errorf("alpha %d: %w", b.alphas[i], err)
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
func (c *checker) followLinks(b *block, wanted func(pursuerAction, evaderAction int) bool) error {
	linkOf := make(map[planfile.Link]int, len(b.Links))
	for i, link := range b.Links {
		if c.corners[c.blocks[link.Target].States[0]].agent != link.Observation.Agent {
			return fmt.Errorf("link %d leads to states that the pursuer perceives differently", i)
		}
		linkOf[planfile.Link{Action: link.Action, Observation: link.Observation}] = i
	}
	c.steps.reset()
	for place, s := range b.States {
		counts, err := c.addSteps(s, wanted)
		if err != nil {
			return err
		}
		if counts.pursuerActions != len(b.SameAs) {
			return fmt.Errorf("it has %d actions for the pursuer, and the game %d", len(b.SameAs), counts.pursuerActions)
		}
		for a, first := range b.SameAs {
			for e := range counts.evaderActions {
				_, outcomes := c.steps.of(place, a, e)
				for i := range outcomes {
					c.follow(&outcomes[i], b, first, linkOf)
				}
			}
		}
	}
	return nil
}

// follow finds the link that an outcome takes, if the plan foresees it. One that it does not is valued by its state alone.
func (c *checker) follow(o *outcome, from *block, action int, linkOf map[planfile.Link]int) {
	if o.probability == 0 || o.number == unlisted || c.corners[o.number].settled {
		return
	}
	link, foreseen := linkOf[planfile.Link{Action: action, Observation: game.Observation{Agent: c.corners[o.number].agent, Signal: o.signal}}]
	if !foreseen {
		return
	}
	if place, held := c.blocks[from.Links[link].Target].placeOf(o.number); held {
		o.link, o.place = link, place
	}
}
