// Package proof checks a plan with plain arithmetic, against transitions and
// percepts that it gets from the game itself. It shares no code with the search
// or the LP solvers, and trusts nothing in the plan.
//
// With values measured from a floor that no play falls below, it checks that
//
//   - a settled state earns at least its corner under every pair of actions;
//   - a corner is at least what its dodge concedes, followed by corners;
//   - an alpha is at most what its moves earn, followed by its alphas;
//   - a point's value is at least what its replies concede, followed by its covers.
//
// By induction on the number of stages, alphas are then lower bounds and points
// are upper bounds. docs/method.md gives the argument, rounding error included.
package proof

import (
	"fmt"
	"math"

	"quarry/game"
	"quarry/strategy/internal/planfile"
)

// rounding is the relative error that each check forgives. The bounds are widened to match.
const rounding = 1e-12

type checker struct {
	plan   *planfile.Plan
	model  game.Model
	states []game.State
	number map[string]int

	discount, floor float64
	span            float64 // from the floor to the most that any play returns

	places []map[int]int // for each block, made on demand, the place of each of its states
}

// Check returns the bounds that a plan proves on the value of m, or the first flaw in it.
func Check(plan *planfile.Plan, m game.Model) (lower, upper float64, err error) {
	c := &checker{plan: plan, model: m, number: map[string]int{}, places: make([]map[int]int, plan.Blocks.Len)}
	for _, check := range []func() error{c.findRange, c.findStates, c.checkCorners, c.checkBlocks} {
		if err := check(); err != nil {
			return 0, 0, err
		}
	}
	if lower, upper, err = c.boundsAtStart(); err != nil {
		return 0, 0, err
	}
	margin := 8 * rounding * c.span / ((1 - c.discount) * (1 - c.discount))
	claimed := plan.Manifest
	if !(claimed.Lower <= lower+margin && claimed.Upper >= upper-margin) {
		return 0, 0, fmt.Errorf("the plan claims [%v, %v], but its entries give [%v, %v]", claimed.Lower, claimed.Upper, lower, upper)
	}
	return max(lower-margin, c.floor), upper + margin, nil
}

func (c *checker) findRange() error {
	c.discount = c.model.Discount()
	least, greatest := c.model.RewardRange()
	c.floor = math.Min(least, 0) / (1 - c.discount)
	ceiling := math.Max(greatest, 0) / (1 - c.discount)
	if capped, ok := c.model.(game.Capped); ok {
		ceiling = math.Min(ceiling, math.Max(capped.ReturnCeiling(), 0))
	}
	c.span = ceiling - c.floor
	if !(c.discount > 0 && c.discount < 1 && c.span < math.Inf(1)) {
		return fmt.Errorf("the game's return has no bound, at a discount of %v", c.discount)
	}
	if !(math.Abs(c.plan.Manifest.Floor-c.floor) <= rounding*c.span) {
		return fmt.Errorf("the plan measures values from %v, but the game's floor is %v", c.plan.Manifest.Floor, c.floor)
	}
	return nil
}

func (c *checker) findStates() (err error) {
	if c.states, err = c.plan.Reach(c.model); err != nil {
		return err
	}
	for i, s := range c.states {
		if earlier, seen := c.number[nameOf(s)]; seen {
			return fmt.Errorf("states %d and %d are the same", earlier, i)
		}
		c.number[nameOf(s)] = i
	}
	return nil
}

// boundsAtStart values the first belief by the plan's roots, one for each agent state.
func (c *checker) boundsAtStart() (lower, upper float64, err error) {
	rootOf := map[game.AgentState]int{}
	for i, r := range c.plan.Roots {
		rootOf[game.AgentStateOf(c.model, c.states[c.plan.Blocks.At(r.Block).States[0]])] = i
	}
	beliefs, mass := make([][]float64, len(c.plan.Roots)), 0.0
	for i, r := range c.plan.Roots {
		beliefs[i] = make([]float64, len(c.plan.Blocks.At(r.Block).States))
	}
	start := c.model.Start()
	for _, particle := range start {
		if !(particle.Weight >= 0) {
			return 0, 0, fmt.Errorf("the game starts in %v with probability %v", particle.State, particle.Weight)
		}
		mass += particle.Weight
		s := c.numberOf(particle.State)
		if i, rooted := rootOf[game.AgentStateOf(c.model, particle.State)]; rooted {
			if place, held := c.placeIn(c.plan.Roots[i].Block, s); held {
				beliefs[i][place] += particle.Weight
				continue
			}
		}
		lower += particle.Weight * c.least(s)
		upper += particle.Weight * c.most(s)
	}
	if math.Abs(mass-1) > rounding*float64(len(start)) {
		return 0, 0, fmt.Errorf("the probabilities of the game's first states sum to %v", mass)
	}
	for i, r := range c.plan.Roots {
		for place := 0; r.Alpha >= 0 && place < len(beliefs[i]); place++ {
			lower += beliefs[i][place] * c.plan.Alphas.At(r.Alpha).Values[place]
		}
		upper += c.coverCost(r.Block, beliefs[i], r.Cover)
	}
	return c.floor + lower, c.floor + upper, nil
}
