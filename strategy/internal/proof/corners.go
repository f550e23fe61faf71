package proof

import (
	"fmt"
	"math"
	"slices"

	"quarry/game"
)

// A corner is what the plan says of one state, whatever the belief.
type corner struct {
	agent   game.AgentState
	value   float64
	settled bool
}

func (c *claims) findStates() (err error) {
	if c.states, err = c.plan.Reach(c.model); err != nil {
		return err
	}
	c.corners = make([]corner, c.plan.States.Len)
	for i, s := range c.plan.States.All {
		c.corners[i] = corner{game.AgentStateOf(c.model, c.states.State(i)), s.Corner, s.Settled}
		if s.Corner > 2*c.span {
			return fmt.Errorf("state %v claims a value of %v, which no play comes near", c.states.State(i), c.minReturn+s.Corner)
		}
		if s.Corner < leastCorner*c.span {
			c.corners[i].value = 0
		}
	}
	return nil
}

// least is what every play from a state earns.
func (c *claims) least(state int) float64 {
	if state != unlisted && c.corners[state].settled {
		return c.corners[state].value
	}
	return 0
}

// most is what the evader can hold any pursuer to from a state.
func (c *claims) most(state int) float64 {
	if state == unlisted {
		return c.span
	}
	return c.corners[state].value
}

func (c *checker) checkCorner(state int) error {
	claim, strategy := c.corners[state], c.plan.States.At(state).Strategy
	if !claim.settled && strategy == nil && claim.value >= c.span {
		return nil
	}
	c.steps.reset()
	counts, err := c.addSteps(state, func(_, e int) bool { return claim.settled || e >= len(strategy) || strategy[e] > 0 })
	if err != nil {
		return err
	}
	if strategy == nil {
		strategy = slices.Repeat([]float64{1 / float64(counts.evaderActions)}, counts.evaderActions)
	}
	tolerance := c.tolerance(len(c.steps.outcomes) + counts.evaderActions)
	if len(strategy) != counts.evaderActions || !(math.Abs(sum(strategy)-1) <= tolerance) {
		return fmt.Errorf("the strategy of state %v is no distribution over the evader's actions", c.states.State(state))
	}
	for a := range counts.pursuerActions {
		conceded := 0.0
		for e, chance := range strategy {
			earned, outcomes := c.steps.of(0, a, e)
			most := earned
			for _, o := range outcomes {
				earned += c.discount * o.probability * c.least(o.number)
				most += c.discount * o.probability * c.most(o.number)
			}
			if claim.settled && !(claim.value <= earned+tolerance*c.span && most <= claim.value+2*tolerance*c.span) {
				return fmt.Errorf("state %v claims to be worth %v however it is played, but actions %d and %d earn from %v to %v",
					c.states.State(state), c.minReturn+claim.value, a, e, c.minReturn+earned, c.minReturn+most)
			}
			conceded += chance * most
		}
		if !(conceded <= claim.value+2*tolerance*c.span) {
			return fmt.Errorf("state %v claims an upper value of %v, but action %d earns %v against its strategy",
				c.states.State(state), c.minReturn+claim.value, a, c.minReturn+conceded)
		}
	}
	return nil
}

func sum(v []float64) (total float64) {
	for _, x := range v {
		total += x
	}
	return total
}
