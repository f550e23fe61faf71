// Package simulate plays a plan's model against itself.
package simulate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"quarry/game"
	"quarry/internal/dice"
	"quarry/internal/input/badinput"
	"quarry/strategy/internal/online"
	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// Options is package strategy's PlayOptions, which explains it.
type Options struct {
	Episodes, MaxStages int
	Pursuer, Evader     online.Kind
	Player              online.PlayerOptions
	OnStage             func(Stage)
}

// A Stage is as in package strategy, which explains it.
type Stage struct {
	Episode, Number int
	State           game.State
	Agent           game.AgentState
	Pursuer, Evader online.Decision
	Reward          float64
	Final           bool
}

// A Result is package strategy's PlayResult, which explains it.
type Result struct {
	Episodes                               int
	MeanReturn, StandardError, CaptureRate float64
	StageMedian, StageP99                  time.Duration
	Fallbacks, Restarts                    int
}

// Play plays the plan's model against itself. If ctx ends, it sums up the episodes that were finished.
func Play(ctx context.Context, plan *plan.Plan, options Options) (Result, error) {
	if options.Episodes < 1 || options.MaxStages < 0 {
		return Result{}, badinput.Errorf("the episodes must be at least 1, and the most stages at least 0")
	}
	options.MaxStages = cmp.Or(options.MaxStages, space.Horizon(plan.Space.Model))
	threads := runtime.GOMAXPROCS(0)
	if options.OnStage != nil || options.Pursuer == online.Learning {
		threads = 1
	}
	var running sync.WaitGroup
	var claimed atomic.Int64
	matches, faults := make([]*match, threads), make([]error, threads)
	for i := range matches {
		players, err := online.NewPair(plan, options.Pursuer, options.Evader, options.Player)
		if err != nil {
			return Result{}, err
		}
		matches[i] = &match{View: online.NewView(plan), options: options, players: players}
	}
	for i, m := range matches {
		running.Go(func() {
			for faults[i] == nil && ctx.Err() == nil {
				episode := int(claimed.Add(1) - 1)
				if episode >= options.Episodes {
					return
				}
				faults[i] = m.playEpisode(ctx, episode)
			}
			claimed.Store(math.MaxInt64 / 2)
		})
	}
	running.Wait()
	if err := cmp.Or(faults...); err != nil {
		return Result{}, err
	}
	return summarise(vector.Map(matches, func(m *match) *statistics { return &m.statistics })), nil
}

// A match plays episodes on one thread.
type match struct {
	*online.View
	options    Options
	players    *online.Pair
	statistics statistics
}

func (m *match) playEpisode(ctx context.Context, episode int) error {
	start, seed := m.Model.Start(), m.options.Player.Seed
	first := dice.Pick(start, func(p game.Particle) float64 { return p.Weight }, dice.Roll(seed, dice.Start, episode, 0))
	s, err := m.Meet(start[first].State, space.Origin{})
	if err != nil {
		return err
	}
	if err := m.players.Begin(episode, s.Agent); err != nil {
		return err
	}
	result := episodeResult{number: episode}
	for number, weight := 0, 1.0; s != nil && number < m.options.MaxStages; number, weight = number+1, weight*m.Discount {
		if ctx.Err() != nil {
			return nil //nolint:nilerr // the episode is dropped, and the earlier ones still count
		}
		stage := Stage{Episode: episode, Number: number, State: s.State, Agent: s.Agent}
		if s, err = m.playStage(&stage, s); err != nil {
			return fmt.Errorf("episode %d, stage %d: %w", episode, number, err)
		}
		result.earned, result.paid = result.earned+weight*stage.Reward, result.paid || stage.Reward > space.ProbabilityRounding*m.Span
		if m.statistics.noteStage(&stage); m.options.OnStage != nil {
			m.options.OnStage(stage)
		}
	}
	m.statistics.episodes = append(m.statistics.episodes, result)
	m.Tidy(nil)
	if s == nil {
		return m.players.End()
	}
	return nil
}

// playStage fills in stage and returns the next state, or nil if there is none.
func (m *match) playStage(stage *Stage, s *space.State) (next *space.State, err error) {
	if s.Settled {
		stage.Final, stage.Reward = true, m.MinReturn+s.Corner
		return nil, nil
	}
	if stage.Pursuer, stage.Evader, err = m.players.Decide(s.State); err != nil {
		return nil, err
	}
	reward, outcomes := m.Model.Step(s.State, stage.Pursuer.Action, stage.Evader.Action)
	stage.Reward = reward
	roll := dice.Roll(m.options.Player.Seed, dice.World, stage.Episode, stage.Number)
	drawn := dice.Pick(outcomes, func(o game.Outcome) float64 { return o.Probability }, roll)
	if drawn < 0 {
		return nil, nil
	}
	if next, err = m.Meet(outcomes[drawn].State, space.Origin{}); err != nil || next.Settled {
		return next, err
	}
	seen := game.Observation{Agent: next.Agent, Signal: outcomes[drawn].Signal}
	return next, m.players.Observe(stage.Pursuer.Action, seen)
}
