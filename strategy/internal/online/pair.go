package online

import (
	"cmp"
	"slices"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// A Kind is a way to play one side. Package strategy explains each.
type Kind string

// The kinds of player.
const (
	Minimax  Kind = "minimax"
	Random   Kind = "random"
	Greedy   Kind = "greedy"
	Exploit  Kind = "exploit"
	Learning Kind = "learning"
	Biased   Kind = "biased"
)

// A Pair is a pursuer and an evader in one process, where one may be told the other's stage strategy.
type Pair struct {
	pursuer      pursuing
	evader       evading
	evaderIsTold bool // and so decides second
}

// NewPair returns two players of a plan. The empty kind is Minimax.
func NewPair(p *plan.Plan, pursuer, evader Kind, options PlayerOptions) (*Pair, error) {
	pair := &Pair{evaderIsTold: pursuer != Exploit || evader == Exploit}
	options.Learn = pursuer == Learning
	var simple *simpleEvader
	switch kind := cmp.Or(evader, Minimax); kind {
	case Minimax:
		pair.evader = NewEvader(p, options)
	case Random, Greedy, Exploit, Biased:
		simple = &simpleEvader{player: newPlayer(p, options), kind: kind}
		pair.evader = simple
	default:
		return nil, badinput.Errorf("an evader is minimax, random, greedy, exploit or biased, not %q", kind)
	}
	switch kind := cmp.Or(pursuer, Minimax); kind {
	case Minimax, Learning:
		resolver := NewPursuer(p, options)
		if pair.pursuer = resolver; simple != nil {
			simple.resolver = resolver
		}
	case Random, Greedy, Exploit:
		pair.pursuer = &simplePursuer{player: newPlayer(p, options), kind: kind, evader: pair.evader}
	default:
		return nil, badinput.Errorf("a pursuer is minimax, random, greedy, exploit or learning, not %q", kind)
	}
	return pair, nil
}

// Begin starts an episode, in which the pursuer first perceives agent.
func (p *Pair) Begin(episode int, agent game.AgentState) error {
	return cmp.Or(p.pursuer.Begin(episode, agent), p.evader.Begin(episode, agent))
}

// Decide returns both players' decisions in the true state.
func (p *Pair) Decide(now game.State) (pursuer, evader Decision, err error) {
	if !p.evaderIsTold {
		if evader, err = p.evader.Decide(now); err == nil {
			pursuer, err = p.pursuer.Decide()
		}
	} else if pursuer, err = p.pursuer.Decide(); err == nil {
		if simple, ok := p.evader.(*simpleEvader); ok {
			simple.pursuerStrategy = pursuer.Strategy
		}
		evader, err = p.evader.Decide(now)
	}
	return pursuer, evader, err
}

// Observe ends a stage that did not end the game.
func (p *Pair) Observe(pursuerAction int, seen game.Observation) error {
	return cmp.Or(p.pursuer.Observe(seen), p.evader.Observe(pursuerAction, seen))
}

// End ends a stage that ended the game.
func (p *Pair) End() error { return p.pursuer.End() }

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
	strategyAt(s *space.State) ([]float64, error)
}

func (e *Evader) strategyAt(s *space.State) ([]float64, error) {
	for i, inferred := range e.belief.states {
		if planfile.Same(inferred.State, s.State) {
			return e.stageStrategy.chances[i], nil
		}
	}
	return uniformHabit(0, e.Model.EvaderActions(s.State)), nil
}

// evenlyAmongBest returns the strategy that spreads evenly over the greatest values.
func evenlyAmongBest(values []float64, tolerance float64) []float64 {
	best, strategy := slices.Max(values), make([]float64, len(values))
	for action, value := range values {
		if value >= best-tolerance {
			strategy[action] = 1
		}
	}
	vector.Normalise(strategy)
	return strategy
}
