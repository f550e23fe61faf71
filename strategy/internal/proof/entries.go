package proof

import (
	"fmt"
	"math"

	"quarry/game"
	"quarry/strategy/internal/planfile"
)

// A lighter reply counts for nothing. What it concedes could underflow to 0, and a heavy share then scale it up.
const leastWeight = 1e-150

// A layout is a block with the steps from its states, by place and the two actions.
type layout struct {
	*planfile.Block
	steps [][][]step
}

func (c *checker) checkBlocks() error {
	alphas, points := make([][]int, c.plan.Blocks.Len), make([][]int, c.plan.Blocks.Len)
	for i, a := range c.plan.Alphas.All {
		alphas[a.Block] = append(alphas[a.Block], i)
	}
	for i, p := range c.plan.Points.All {
		points[p.Block] = append(points[p.Block], i)
	}
	agents := make([]game.AgentState, len(c.states))
	for i, s := range c.states {
		agents[i] = game.AgentStateOf(c.model, s)
	}
	for i, b := range c.plan.Blocks.All {
		for _, s := range b.States {
			if agents[s] != agents[b.States[0]] {
				return fmt.Errorf("block %d holds states %v and %v, which the pursuer perceives differently", i, c.states[b.States[0]], c.states[s])
			}
		}
		if len(b.SameAs) == 0 && len(alphas[i]) == 0 {
			continue
		}
		l, err := c.layOut(b, agents)
		if err != nil {
			return fmt.Errorf("block %d: %w", i, err)
		}
		for _, a := range alphas[i] {
			if err := c.checkAlpha(l, c.plan.Alphas.At(a)); err != nil {
				return fmt.Errorf("alpha %d: %w", a, err)
			}
		}
		for _, p := range points[i] {
			if err := c.checkPoint(l, c.plan.Points.At(p)); err != nil {
				return fmt.Errorf("point %d: %w", p, err)
			}
		}
	}
	return nil
}

func (c *checker) layOut(b *planfile.Block, agents []game.AgentState) (layout, error) {
	linkOf := map[planfile.Link]int{}
	for i, link := range b.Links {
		linkOf[planfile.Link{Action: link.Action, Observation: link.Observation}] = i
	}
	l := layout{Block: b}
	for _, s := range b.States {
		steps, err := c.stepsFrom(s)
		if err != nil {
			return l, err
		}
		if len(steps) != len(b.SameAs) {
			return l, fmt.Errorf("it has %d actions for the pursuer, and the game %d", len(b.SameAs), len(steps))
		}
		for a, row := range steps {
			for _, step := range row {
				for i := range step.outcomes {
					o := &step.outcomes[i]
					if o.Probability == 0 || o.number != unlisted && c.plan.States.At(o.number).Settled {
						continue
					}
					held := false
					if o.number != unlisted {
						route := planfile.Link{Action: b.SameAs[a], Observation: game.Observation{Agent: agents[o.number], Signal: o.Signal}}
						if o.link, held = linkOf[route]; held {
							o.place, held = c.placeIn(b.Links[o.link].Target, o.number)
						}
					}
					if !held {
						return l, fmt.Errorf("action %d can lead from %v to %v, perceived as %d, and the plan does not foresee it",
							a, c.states[s], o.State, c.model.Percept(o.State))
					}
				}
			}
		}
		l.steps = append(l.steps, steps)
	}
	return l, nil
}

func (c *checker) checkAlpha(l layout, a *planfile.Alpha) error {
	chances := make([]float64, len(l.SameAs))
	for _, m := range a.Moves {
		if chances[m.Action] += m.Weight; l.SameAs[m.Action] != m.Action {
			return fmt.Errorf("it plays action %d, which has no links of its own", m.Action)
		}
	}
	if math.Abs(sum(chances)-1) > rounding {
		return fmt.Errorf("the chances of its moves sum to %v", sum(chances))
	}
	promised, weights := make([][]float64, len(l.Links)), make([]float64, len(l.Links))
	for _, share := range a.Next {
		values := c.plan.Alphas.At(share.Entry).Values
		if promised[share.Link] == nil {
			promised[share.Link] = make([]float64, len(values))
		}
		for place, value := range values {
			promised[share.Link][place] += share.Weight * value
		}
		if weights[share.Link] += share.Weight; weights[share.Link] > chances[l.Links[share.Link].Action]*(1+rounding) {
			return fmt.Errorf("what follows action %d weighs more than the action", l.Links[share.Link].Action)
		}
	}
	for place, steps := range l.steps {
		for e := range steps[0] {
			earned := 0.0
			for _, m := range a.Moves {
				earned += m.Weight * steps[m.Action][e].gain
			}
			for action, chance := range chances {
				for i := 0; chance > 0 && i < len(steps[action][e].outcomes); i++ {
					if o := &steps[action][e].outcomes[i]; o.link < 0 {
						earned += c.discount * o.Probability * chance * c.least(o.number)
					} else if promised[o.link] != nil {
						earned += c.discount * o.Probability * promised[o.link][o.place]
					}
				}
			}
			if !(a.Values[place] <= earned+rounding*c.span && a.Values[place] <= 2*c.span) {
				return fmt.Errorf("it claims %v in state %v, but its witness earns %v against the evader's action %d",
					c.floor+a.Values[place], c.states[l.States[place]], c.floor+earned, e)
			}
		}
	}
	return nil
}

func (c *checker) checkPoint(l layout, p *planfile.Point) error {
	covers := make([][]planfile.Share, len(l.Links))
	for _, share := range p.Next {
		covers[share.Link] = append(covers[share.Link], share)
	}
	next := make([][]float64, len(l.Links))
	for action := range l.SameAs {
		conceded := 0.0
		clear(next)
		for _, reply := range p.Replies {
			if reply.Action >= len(l.steps[reply.State][action]) {
				return fmt.Errorf("the evader has no action %d in state %v", reply.Action, c.states[l.States[reply.State]])
			}
			if reply.Weight < leastWeight {
				continue
			}
			step := &l.steps[reply.State][action][reply.Action]
			conceded += reply.Weight * c.lowered(step.gain)
			for i := range step.outcomes {
				o := &step.outcomes[i]
				if o.link < 0 {
					conceded += c.discount * reply.Weight * o.Probability * c.most(o.number)
					continue
				}
				if next[o.link] == nil {
					next[o.link] = make([]float64, len(c.plan.Blocks.At(l.Links[o.link].Target).States))
				}
				next[o.link][o.place] += reply.Weight * o.Probability * (1 - rounding)
			}
		}
		for link, belief := range next {
			if belief != nil {
				conceded += c.discount * c.coverCost(l.Links[link].Target, belief, covers[link])
			}
		}
		if !(conceded <= p.Value*(1+rounding) && p.Value <= 2*c.span) { // a greater value could overflow
			return fmt.Errorf("it claims an upper value of %v, but action %d earns %v against its witness", c.floor+p.Value, action, c.floor+conceded)
		}
	}
	return nil
}

// coverCost is the value of some points, and of the corners for whatever of belief they leave uncovered.
func (c *checker) coverCost(block int, belief []float64, cover []planfile.Share) (cost float64) {
	covered := make([]float64, len(belief))
	for _, share := range cover {
		p := c.plan.Points.At(share.Entry)
		cost += share.Weight * p.Value
		for _, reply := range p.Replies {
			if reply.Weight >= leastWeight {
				covered[reply.State] += share.Weight * reply.Weight
			}
		}
	}
	for place, s := range c.plan.Blocks.At(block).States {
		cost += math.Max(belief[place]-covered[place], 0) * c.most(s)
	}
	return cost
}
