package strategy

import (
	"fmt"
	"math"
	"slices"

	"quarry/game"
	"quarry/internal/badinput"
)

const (
	maxActionPairs = 1 << 16 // in one state
	maxReturn      = 1e15
	// Probabilities may sum past 1 by this much, as rounding error.
	probabilityRounding = 1e-13
)

// rules is a model, checked at every call, with returns measured from the floor.
type rules struct {
	model           game.Model
	discount        float64
	least, greatest float64 // of a reward
	floor           float64
	span            float64 // from the floor to the most that any play can return
}

func newRules(m game.Model) (*rules, error) {
	r := &rules{model: m, discount: m.Discount()}
	if !(r.discount > 0 && r.discount < 1) {
		return nil, badinput.Errorf("the discount must be above 0 and below 1, not %v", r.discount)
	}
	r.least, r.greatest = m.RewardRange()
	// A game may end, and pay nothing from then on.
	r.floor = min(r.least, 0) / (1 - r.discount)
	ceiling := max(r.greatest, 0) / (1 - r.discount)
	if capped, ok := m.(game.Capped); ok {
		ceiling = min(ceiling, max(capped.ReturnCeiling(), 0))
	}
	r.span = ceiling - r.floor
	if !(r.least <= r.greatest && r.span <= maxReturn) {
		return nil, badinput.Errorf("rewards from %v to %v, at a discount of %v, must be in order and sum to at most %g",
			r.least, r.greatest, r.discount, maxReturn)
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

func (r *rules) start() (game.Belief, error) {
	belief, total := r.model.Start(), 0.0
	for _, particle := range belief {
		if !(particle.Weight >= 0) {
			return nil, badinput.Errorf("the model starts in %v with probability %v", particle.State, particle.Weight)
		}
		total += particle.Weight
	}
	if !(math.Abs(total-1) <= probabilityRounding*float64(len(belief))) {
		return nil, badinput.Errorf("the probabilities of the model's first states sum to %v, not 1", total)
	}
	return belief, nil
}

func (r *rules) actions(s game.State, agent game.AgentState) (pursuer, evader int, err error) {
	pursuer, evader = r.model.PursuerActions(agent), r.model.EvaderActions(s)
	if min(pursuer, evader) < 1 || pursuer > maxActionPairs/evader {
		return 0, 0, badinput.Errorf("in state %v the pursuer has %d actions and the evader %d: each needs one, and the limit is %d pairs",
			s, pursuer, evader, maxActionPairs)
	}
	return pursuer, evader, nil
}

// step returns the gain of a stage: its reward, raised so that the gains of
// any play sum to its return above the floor.
func (r *rules) step(s game.State, pursuerAction, evaderAction int) (gain float64, next []game.Outcome, err error) {
	reward, next := r.model.Step(s, pursuerAction, evaderAction)
	fault, total := "", 0.0
	for _, outcome := range next {
		if total += outcome.Probability; !(outcome.Probability >= 0) {
			fault = fmt.Sprintf("a probability of %v", outcome.Probability)
		}
	}
	gain = max(reward-r.floor*(1-r.discount*total), 0)
	switch {
	case fault != "":
	case total > 1+probabilityRounding:
		fault = fmt.Sprintf("probabilities that sum to %v", total)
	case !(reward >= r.least && reward <= r.greatest):
		fault = fmt.Sprintf("the reward %v, outside its range of %v to %v", reward, r.least, r.greatest)
	case gain+r.discount*total*r.span > r.span*(1+2*probabilityRounding):
		fault = fmt.Sprintf("the reward %v, too much for its ceiling of %v", reward, r.floor+r.span)
	default:
		return gain, next, nil
	}
	return 0, nil, badinput.Errorf("in state %v, under actions %d and %d, the model gives %s", s, pursuerAction, evaderAction, fault)
}

// settledValue reports whether play from s no longer matters, and its value if
// so: every pair of actions is worth the same, and within depth stages the game
// ends or stays in one state.
func (r *rules) settledValue(s game.State, depth int) (value float64, settled bool) {
	pursuerActions, evaderActions := 1, 1                        // most states fail on their first pair, before a percept is needed
	for pair := 0; pair < pursuerActions*evaderActions; pair++ { //nolint:intrange // the counts come after the first pair
		gain, next, err := r.step(s, pair/evaderActions, pair%evaderActions)
		if err != nil {
			return 0, false // the caller meets the same error when it expands s
		}
		stay := 0.0
		for _, outcome := range next {
			if outcome.Probability == 0 {
				continue
			}
			if sameState(outcome.State, s) {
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
			gain += r.discount * outcome.Probability * later
		}
		gain /= 1 - r.discount*stay
		if pair > 0 && math.Abs(gain-value) > r.span*probabilityRounding {
			return 0, false
		}
		if pair == 0 {
			value = gain
			if pursuerActions, evaderActions, err = r.actions(s, game.AgentStateOf(r.model, s)); err != nil {
				return 0, false
			}
		}
	}
	return value, true
}

func sameState(a, b game.State) bool {
	return a.Local == b.Local && slices.EqualFunc(a.Env, b.Env, func(x, y float64) bool {
		return math.Float64bits(x) == math.Float64bits(y)
	})
}
