package proof

import (
	"fmt"
	"math"
)

func (c *checker) checkCorners() error {
	for i, s := range c.plan.States.All {
		if !s.Settled && s.Dodge == nil && s.Corner >= c.span {
			continue
		}
		steps, err := c.stepsFrom(i)
		if err != nil {
			return err
		}
		dodge := s.Dodge
		if dodge == nil {
			for range steps[0] {
				dodge = append(dodge, 1/float64(len(steps[0])))
			}
		}
		if len(dodge) != len(steps[0]) || math.Abs(sum(dodge)-1) > rounding {
			return fmt.Errorf("the dodge of state %v is no distribution over the evader's actions", c.states[i])
		}
		for a, row := range steps {
			conceded := 0.0
			for e, step := range row {
				earned, most := step.gain, c.lowered(step.gain)
				for _, o := range step.outcomes {
					earned += c.discount * o.Probability * c.least(o.number)
					most += c.discount * o.Probability * c.most(o.number)
				}
				if s.Settled && !(s.Corner <= earned+rounding*c.span) {
					return fmt.Errorf("state %v claims to be worth %v however it is played, but actions %d and %d earn %v",
						c.states[i], c.floor+s.Corner, a, e, c.floor+earned)
				}
				conceded += dodge[e] * most
			}
			if !(conceded <= s.Corner*(1+rounding)) {
				return fmt.Errorf("state %v claims an upper value of %v, but action %d earns %v against its dodge",
					c.states[i], c.floor+s.Corner, a, c.floor+conceded)
			}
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
