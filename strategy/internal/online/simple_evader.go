package online

import (
	"time"

	"quarry/game"
	"quarry/internal/dice"
	"quarry/strategy/internal/space"
)

// A simpleEvader is one of the kinds that simulated play tests the pursuer against.
type simpleEvader struct {
	player
	kind Kind
	// What an exploiting evader is told: the pursuer's stage strategy, and its next promises if it has any.
	pursuerStrategy []float64
	resolver        *Pursuer
}

func (e *simpleEvader) Begin(episode int, _ game.AgentState) error {
	e.enter(episode, 0)
	return nil
}

func (e *simpleEvader) Observe(int, game.Observation) error {
	e.enter(e.episode, e.stage+1)
	e.Tidy(nil)
	return nil
}

func (e *simpleEvader) Decide(now game.State) (Decision, error) {
	began := time.Now()
	s, err := e.Meet(now, space.Origin{})
	if err != nil {
		return Decision{}, err
	}
	var d Decision
	if e.kind == Exploit {
		d.Strategy, err = e.answer(s, e.pursuerStrategy, e.resolver)
	} else {
		d.Strategy, err = e.strategyAt(s)
	}
	if err != nil {
		return Decision{}, err
	}
	return e.commit(dice.Evader, d, began), nil
}

// strategyAt gives the greedy strategy for an exploiting evader, whose own waits on the pursuer's.
func (e *simpleEvader) strategyAt(s *space.State) ([]float64, error) {
	const bias = 0.7
	strategy := uniformHabit(0, e.Model.EvaderActions(s.State))
	switch e.kind {
	case Random:
	case Biased:
		for action := range strategy {
			strategy[action] *= 1 - bias
		}
		strategy[0] += bias
	default:
		own, err := e.Meet(s.State, space.Origin{})
		if err != nil {
			return nil, err
		}
		return e.answer(own, uniformHabit(0, e.Model.PursuerActions(s.Agent)), nil)
	}
	return strategy, nil
}

// answer best-responds to a stage strategy, valuing what follows by the resolver's promises or else by the corners.
func (e *simpleEvader) answer(s *space.State, chances []float64, resolver *Pursuer) ([]float64, error) {
	// A promise of nothing does not say that a state is safe. Where promises tie, the corners tell.
	const cornerShare = 0.01
	t, err := e.stepsOf(s)
	if err != nil {
		return nil, err
	}
	copies, saved := &alphaCopies{View: e.View}, make([]float64, t.EvaderActions)
	for evaderAction := range saved {
		for action, chance := range chances {
			if chance == 0 {
				continue
			}
			gain, successors := t.Of(action, evaderAction)
			saved[evaderAction] -= chance * gain
			for _, next := range successors {
				value := chance * next.State.Corner
				if resolver != nil {
					value = cornerShare*value + copies.mixtureAt(resolver.policy.next.mixtures[branchKey{action, next.Observation()}], next.State)
				}
				saved[evaderAction] -= e.Discount * next.Probability * value
			}
		}
	}
	return evenlyAmongBest(saved, e.precision.Slack), copies.fault
}
