package strategy

import (
	"cmp"

	"quarry/game"
	"quarry/internal/badinput"
)

type pursuing interface {
	Begin(episode int, agent game.AgentState) error
	Decide() (Decision, error)
	Observe(game.Observation) error
	End() error
}

type evading interface {
	Begin(episode int, agent game.AgentState) error
	Decide(game.State) (Decision, error)
	Observe(pursuerAction int, seen game.Observation) error
	// strategyAt is the stage strategy at any state, as an exploiting pursuer is told it.
	strategyAt(s *state) ([]float64, error)
}

func newMatch(plan *Plan, options PlayOptions) (*match, error) {
	m := &match{view: newView(plan), options: options}
	common := PlayerOptions{Seed: options.Seed, Deadline: options.Deadline, Learn: options.Pursuer == Learning}
	var simple *simpleEvader
	switch kind := cmp.Or(options.Evader, Minimax); kind {
	case Minimax:
		m.evader = NewEvader(plan, common)
	case Random, Greedy, Exploit, Biased:
		simple = &simpleEvader{player: newPlayer(plan, common), kind: kind}
		m.evader = simple
	default:
		return nil, badinput.Errorf("an evader is minimax, random, greedy, exploit or biased, not %q", kind)
	}
	switch kind := cmp.Or(options.Pursuer, Minimax); kind {
	case Minimax, Learning:
		resolver := NewPursuer(plan, common)
		if m.pursuer = resolver; simple != nil {
			simple.resolver = resolver
		}
	case Random, Greedy, Exploit:
		m.pursuer = &simplePursuer{player: newPlayer(plan, common), kind: kind, evader: m.evader}
	default:
		return nil, badinput.Errorf("a pursuer is minimax, random, greedy, exploit or learning, not %q", kind)
	}
	return m, nil
}

func (e *Evader) strategyAt(s *state) ([]float64, error) {
	for i, inferred := range e.belief.states {
		if sameState(inferred.State, s.State) {
			return e.tactic.chances[i], nil
		}
	}
	return uniformHabit(0, e.model.EvaderActions(s.State)), nil
}

// evenlyAmongBest returns the strategy that spreads evenly over the greatest values.
func evenlyAmongBest(values []float64, tolerance float64) []float64 {
	best := values[0]
	for _, value := range values {
		best = max(best, value)
	}
	strategy := make([]float64, len(values))
	for action, value := range values {
		if value >= best-tolerance {
			strategy[action] = 1
		}
	}
	normalise(strategy)
	return strategy
}
