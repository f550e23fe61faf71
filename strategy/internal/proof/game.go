package proof

import (
	"fmt"

	"quarry/game"
)

const unlisted = -1

// steps is what the game makes of some states, under pairs of actions. Its memory serves again and again.
type steps struct {
	states   []stateSteps
	pairs    []step
	outcomes []outcome
}

type stateSteps struct {
	pursuerActions, evaderActions int
	firstPair                     int
}

type step struct {
	gain       float64 // the reward, measured so that the gains of a play sum to its return above minReturn
	first, end int     // of its outcomes
}

type outcome struct {
	probability    float64
	number, signal int
	// The link that the outcome takes and its place in that link's block, if there is one; else -1.
	link, place int
}

func (t *steps) reset() { t.states, t.pairs, t.outcomes = t.states[:0], t.pairs[:0], t.outcomes[:0] }

// of returns a step from one of the states, by the order in which they were added.
func (t *steps) of(state, pursuerAction, evaderAction int) (gain float64, outcomes []outcome) {
	s := &t.states[state]
	pair := &t.pairs[s.firstPair+pursuerAction*s.evaderActions+evaderAction]
	return pair.gain, t.outcomes[pair.first:pair.end]
}

// addSteps asks the game for the steps from a state whose actions are wanted. The others are left empty.
func (c *checker) addSteps(state int, wanted func(pursuerAction, evaderAction int) bool) (stateSteps, error) {
	s, t := c.states.State(state), &c.steps
	counts := stateSteps{c.model.PursuerActions(c.corners[state].agent), c.model.EvaderActions(s), len(t.pairs)}
	if counts.pursuerActions < 1 || counts.evaderActions < 1 {
		return counts, fmt.Errorf("a player has no action in state %v", s)
	}
	t.states = append(t.states, counts)
	for a := range counts.pursuerActions {
		for e := range counts.evaderActions {
			if !wanted(a, e) {
				t.pairs = append(t.pairs, step{})
			} else if err := c.addStep(s, a, e); err != nil {
				return counts, err
			}
		}
	}
	return counts, nil
}

func (c *checker) addStep(s game.State, pursuerAction, evaderAction int) error {
	reward, next := c.model.Step(s, pursuerAction, evaderAction)
	t, goesOn := &c.steps, 0.0
	for _, o := range next {
		if !(o.Probability >= 0) {
			return fmt.Errorf("the game gives a probability of %v in state %v", o.Probability, s)
		}
		goesOn += o.Probability
		t.outcomes = append(t.outcomes, outcome{o.Probability, c.states.Number(o.State), o.Signal, -1, -1})
	}
	gain, tolerance := reward-c.minReturn+c.discount*goesOn*c.minReturn, c.tolerance(len(next))
	// The last condition makes the span a corner for every state.
	if !(goesOn <= 1+tolerance && reward >= c.leastReward && reward <= c.mostReward && gain+c.discount*goesOn*c.span <= c.span*(1+tolerance)) {
		return fmt.Errorf("in state %v the game's reward %v, or its chance %v of going on, is out of range", s, reward, goesOn)
	}
	t.pairs = append(t.pairs, step{max(gain, 0), len(t.outcomes) - len(next), len(t.outcomes)})
	return nil
}
