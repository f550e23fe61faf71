package proof

import (
	"encoding/binary"
	"fmt"
	"math"

	"quarry/game"
)

const unlisted = -1

func nameOf(s game.State) string {
	name := binary.AppendVarint(make([]byte, 0, 64), int64(s.Local))
	for _, x := range s.Env {
		name = binary.BigEndian.AppendUint64(name, math.Float64bits(x))
	}
	return string(name)
}

func (c *checker) numberOf(s game.State) int {
	if number, listed := c.number[nameOf(s)]; listed {
		return number
	}
	return unlisted
}

// least is what every play from a state earns.
func (c *checker) least(state int) float64 {
	if state != unlisted && c.plan.States.At(state).Settled {
		return c.plan.States.At(state).Corner
	}
	return 0
}

// most is what the evader can hold any pursuer to from a state.
func (c *checker) most(state int) float64 {
	if state == unlisted {
		return c.span
	}
	return c.plan.States.At(state).Corner
}

func (c *checker) placeIn(block, state int) (place int, held bool) {
	if c.places[block] == nil {
		c.places[block] = map[int]int{}
		for place, s := range c.plan.Blocks.At(block).States {
			c.places[block][s] = place
		}
	}
	place, held = c.places[block][state]
	return place, held
}

// A step is what the game makes of one state and one pair of actions.
type step struct {
	gain     float64 // the reward, measured so that the gains of a play sum to its return above the floor
	outcomes []outcome
}

type outcome struct {
	game.Outcome
	number int
	// The link that the outcome takes and its place in that link's block, if there is one; else -1.
	link, place int
}

// stepsFrom returns the steps from a state, by the pursuer's action and then the evader's.
func (c *checker) stepsFrom(state int) ([][]step, error) {
	s := c.states[state]
	pursuerActions, evaderActions := c.model.PursuerActions(game.AgentStateOf(c.model, s)), c.model.EvaderActions(s)
	if pursuerActions < 1 || evaderActions < 1 {
		return nil, fmt.Errorf("a player has no action in state %v", s)
	}
	least, greatest := c.model.RewardRange()
	steps := make([][]step, pursuerActions)
	for a := range steps {
		steps[a] = make([]step, evaderActions)
		for e := range steps[a] {
			reward, next := c.model.Step(s, a, e)
			goesOn, outcomes := 0.0, make([]outcome, len(next))
			for i, o := range next {
				if !(o.Probability >= 0) {
					return nil, fmt.Errorf("the game gives a probability of %v in state %v", o.Probability, s)
				}
				goesOn += o.Probability
				outcomes[i] = outcome{o, c.numberOf(o.State), -1, -1}
			}
			gain := reward - c.floor + c.discount*goesOn*c.floor
			if !(goesOn <= 1+rounding && reward >= least && reward <= greatest && gain+c.discount*goesOn*c.span <= c.span*(1+rounding)) {
				return nil, fmt.Errorf("in state %v the game's reward %v, or its chance %v of going on, is out of range", s, reward, goesOn)
			}
			steps[a][e] = step{gain, outcomes}
		}
	}
	return steps, nil
}

// lowered is a gain as the checks of upper bounds see it: less its rounding error, and never negative.
func (c *checker) lowered(gain float64) float64 { return math.Max(gain-rounding*c.span, 0) }
