package space

import (
	"fmt"
	"math"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/strategy/internal/planfile"
)

const (
	maxActionPairs = 1 << 16 // in one state
	maxReturn      = 1e15
	// ProbabilityRounding is how far probabilities may sum past 1, as rounding error.
	ProbabilityRounding = 1e-13
)

// Rules is a model, checked at every call, with returns measured from the least return.
type Rules struct {
	Model           game.Model
	Discount        float64
	least, greatest float64 // of a reward
	// MinReturn is a return that no play falls below.
	MinReturn float64
	Span      float64 // from the least return to the most that any play can return
}

func newRules(m game.Model) (*Rules, error) {
	r := &Rules{Model: m, Discount: m.Discount()}
	if !(r.Discount > 0 && r.Discount < 1) {
		return nil, badinput.Errorf("the discount must be above 0 and below 1, not %v", r.Discount)
	}
	r.least, r.greatest = m.RewardRange()
	// A game may end, and pay nothing from then on.
	r.MinReturn = min(r.least, 0) / (1 - r.Discount)
	ceiling := max(r.greatest, 0) / (1 - r.Discount)
	if capped, ok := m.(game.Capped); ok {
		ceiling = min(ceiling, max(capped.ReturnCeiling(), 0))
	}
	r.Span = ceiling - r.MinReturn
	if !(r.least <= r.greatest && r.Span <= maxReturn) {
		return nil, badinput.Errorf("rewards from %v to %v, at a discount of %v, must be in order and sum to at most %g",
			r.least, r.greatest, r.Discount, maxReturn)
	}
	return r, nil
}

// Horizon returns the number of stages after which all later rewards together are worth under 0.001.
func Horizon(m game.Model) int {
	const negligible = 0.001
	least, greatest := m.RewardRange()
	return horizon(m.Discount(), max(-least, greatest)/(1-m.Discount()), negligible)
}

func horizon(discount, amount, negligible float64) int {
	const longest = 1e9
	if !(amount >= negligible) {
		return 1
	}
	return int(min(math.Log(negligible/amount)/math.Log(discount), longest)) + 1
}

// Start returns the first belief.
func (r *Rules) Start() (game.Belief, error) {
	belief, total := r.Model.Start(), 0.0
	for _, particle := range belief {
		if !(particle.Weight >= 0) {
			return nil, badinput.Errorf("the model starts in %v with probability %v", particle.State, particle.Weight)
		}
		total += particle.Weight
	}
	if !(math.Abs(total-1) <= ProbabilityRounding*float64(len(belief))) {
		return nil, badinput.Errorf("the probabilities of the model's first states sum to %v, not 1", total)
	}
	return belief, nil
}

// Actions returns how many actions each player has.
func (r *Rules) Actions(s game.State, agent game.AgentState) (pursuer, evader int, err error) {
	pursuer, evader = r.Model.PursuerActions(agent), r.Model.EvaderActions(s)
	if min(pursuer, evader) < 1 || pursuer > maxActionPairs/evader {
		return 0, 0, badinput.Errorf("in state %v the pursuer has %d actions and the evader %d: each needs one, and the limit is %d pairs",
			s, pursuer, evader, maxActionPairs)
	}
	return pursuer, evader, nil
}

// Step returns the gain of a stage: its reward, raised so that the gains of
// any play sum to its return above the least return.
func (r *Rules) Step(s game.State, pursuerAction, evaderAction int) (gain float64, next []game.Outcome, err error) {
	reward, next := r.Model.Step(s, pursuerAction, evaderAction)
	fault, total := "", 0.0
	for _, outcome := range next {
		if total += outcome.Probability; !(outcome.Probability >= 0) {
			fault = fmt.Sprintf("a probability of %v", outcome.Probability)
		}
	}
	gain = max(reward-r.MinReturn*(1-r.Discount*total), 0)
	switch {
	case fault != "":
	case total > 1+ProbabilityRounding:
		fault = fmt.Sprintf("probabilities that sum to %v", total)
	case !(reward >= r.least && reward <= r.greatest):
		fault = fmt.Sprintf("the reward %v, outside its range of %v to %v", reward, r.least, r.greatest)
	case gain+r.Discount*total*r.Span > r.Span*(1+2*ProbabilityRounding):
		fault = fmt.Sprintf("the reward %v, too much for its ceiling of %v", reward, r.MinReturn+r.Span)
	default:
		return gain, next, nil
	}
	return 0, nil, badinput.Errorf("in state %v, under actions %d and %d, the model gives %s", s, pursuerAction, evaderAction, fault)
}

// settledValue reports whether play from s no longer matters, and its value if
// so: every pair of actions is worth the same, and within depth stages the game
// ends or stays in one state.
func (r *Rules) settledValue(s game.State, depth int) (value float64, settled bool) {
	pursuerActions, evaderActions := 1, 1                        // most states fail on their first pair, before a percept is needed
	for pair := 0; pair < pursuerActions*evaderActions; pair++ { //nolint:intrange // the counts come after the first pair
		gain, next, err := r.Step(s, pair/evaderActions, pair%evaderActions)
		if err != nil {
			return 0, false // the caller meets the same error when it expands s
		}
		stay := 0.0
		for _, outcome := range next {
			if outcome.Probability == 0 {
				continue
			}
			if planfile.Same(outcome.State, s) {
				stay += outcome.Probability
				continue
			}
			if depth == 0 {
				return 0, false
			}
			later, ok := r.settledValue(outcome.State, depth-1)
			if !ok {
				return 0, false
			}
			gain += r.Discount * outcome.Probability * later
		}
		gain /= 1 - r.Discount*stay
		if pair > 0 && math.Abs(gain-value) > r.Span*ProbabilityRounding {
			return 0, false
		}
		if pair == 0 {
			value = gain
			if pursuerActions, evaderActions, err = r.Actions(s, game.AgentStateOf(r.Model, s)); err != nil {
				return 0, false
			}
		}
	}
	return value, true
}
