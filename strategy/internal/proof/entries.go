package proof

import (
	"fmt"
	"math"

	"quarry/strategy/internal/planfile"
)

// checkAlpha checks inequality (1). The block's steps are in c.steps.
func (c *checker) checkAlpha(b *block, a *planfile.Alpha) error {
	tolerance := c.tolerance(len(a.Moves) + len(a.Next) + len(b.SameAs) + len(c.steps.outcomes))
	chances := make([]float64, len(b.SameAs))
	for _, m := range a.Moves {
		if chances[m.Action] += m.Weight; b.SameAs[m.Action] != m.Action {
			return fmt.Errorf("it plays action %d, which has no links of its own", m.Action)
		}
	}
	if !(math.Abs(sum(chances)-1) <= tolerance) {
		return fmt.Errorf("the chances of its moves sum to %v", sum(chances))
	}
	promised, weights := make([][]float64, len(b.Links)), make([]float64, len(b.Links))
	for _, share := range a.Next {
		values := c.alphas[share.Entry]
		if promised[share.Link] == nil {
			promised[share.Link] = make([]float64, len(values))
		}
		for place, value := range values {
			promised[share.Link][place] += share.Weight * value
		}
		if weights[share.Link] += share.Weight; weights[share.Link] > chances[b.Links[share.Link].Action]*(1+tolerance) {
			return fmt.Errorf("what follows action %d weighs more than the action", b.Links[share.Link].Action)
		}
	}
	var played []int
	for action, chance := range chances {
		if chance > 0 {
			played = append(played, action)
		}
	}
	for place, claimed := range a.Values {
		for e := 0; claimed > 0 && e < c.steps.states[place].evaderActions; e++ {
			earned := 0.0
			for _, action := range played {
				chance := chances[action]
				gain, outcomes := c.steps.of(place, action, e)
				earned += chance * gain
				for _, o := range outcomes {
					if o.link < 0 {
						earned += c.discount * o.probability * chance * c.least(o.number)
					} else if promised[o.link] != nil {
						earned += c.discount * o.probability * promised[o.link][o.place]
					}
				}
			}
			if !(claimed <= earned+tolerance*c.span && claimed <= 2*c.span) {
				return fmt.Errorf("it claims %v in state %v, but its witness earns %v against the evader's action %d",
					c.minReturn+claimed, c.states.State(b.States[place]), c.minReturn+earned, e)
			}
		}
	}
	return nil
}

// checkPoint checks inequality (2), in a game whose gains and flows are lower by the tolerance. The block's steps are in c.steps.
func (c *checker) checkPoint(b *block, p *planfile.Point) error {
	terms := c.mostReplies + len(p.Next) + len(b.Links)
	for _, reply := range p.Replies {
		if int(reply.Action) >= c.steps.states[reply.State].evaderActions {
			return fmt.Errorf("the evader has no action %d in state %v", reply.Action, c.states.State(b.States[reply.State]))
		}
	}
	covers := make([][]planfile.Share, len(b.Links))
	for _, share := range p.Next {
		covers[share.Link] = append(covers[share.Link], share)
	}
	next := make([][]float64, len(b.Links))
	for action := range b.SameAs {
		// Each outcome is one term of a flow, and gives at most one of a cover's cost.
		outcomeCount := 0
		for _, reply := range p.Replies {
			_, outcomes := c.steps.of(int(reply.State), action, int(reply.Action))
			outcomeCount += len(outcomes)
		}
		tolerance, conceded := c.tolerance(terms+2*outcomeCount), 0.0
		clear(next)
		for _, reply := range p.Replies {
			if reply.Weight < planfile.LeastWeight {
				continue
			}
			gain, outcomes := c.steps.of(int(reply.State), action, int(reply.Action))
			conceded += times(reply.Weight, max(gain-tolerance*c.span, 0))
			for _, o := range outcomes {
				switch flow := reply.Weight * o.probability * (1 - tolerance); {
				case o.probability < leastProbability:
				case o.link < 0:
					conceded += times(c.discount, times(flow, c.most(o.number)))
				default:
					if next[o.link] == nil {
						next[o.link] = make([]float64, len(c.blocks[b.Links[o.link].Target].States))
					}
					next[o.link][o.place] += flow
				}
			}
		}
		for link, belief := range next {
			if belief != nil {
				conceded += times(c.discount, c.coverCost(&c.blocks[b.Links[link].Target], belief, covers[link]))
			}
		}
		if !(conceded <= p.Value*(1+tolerance) && p.Value <= 2*c.span) { // a greater value could overflow
			return fmt.Errorf("it claims an upper value of %v, but action %d earns %v against its witness", c.minReturn+p.Value, action, c.minReturn+conceded)
		}
	}
	return nil
}

// coverCost is the value of some points, and of the corners for whatever of belief they leave uncovered.
func (c *claims) coverCost(b *block, belief []float64, cover []planfile.Share) (cost float64) {
	// Taking the points from the belief one by one could lose the small ones, or what is left.
	covered := make([]float64, len(belief))
	for _, share := range cover {
		p := &c.points[share.Entry]
		cost += times(share.Weight, p.value)
		for place, weight := range p.belief {
			covered[place] += share.Weight * weight
		}
	}
	for place, weight := range belief {
		if weight > covered[place] {
			cost += times(weight-covered[place], c.most(b.States[place]))
		}
	}
	return cost
}
