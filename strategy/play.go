package strategy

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
	"quarry/internal/badinput"
	"quarry/internal/dice"
)

// A PlayerKind is a way to play one side in [Play]. No pursuer sees the true state.
type PlayerKind string

// The kinds of player. The empty kind is Minimax.
const (
	// Minimax is a [Pursuer] or an [Evader].
	Minimax PlayerKind = "minimax"
	// Random chooses uniformly.
	Random PlayerKind = "random"
	// Greedy takes the other side to choose uniformly, and values what follows by the fully observed game.
	Greedy PlayerKind = "greedy"
	// Exploit knows the other side's stage strategy, and values what follows by the plan's bounds.
	Exploit PlayerKind = "exploit"
	// Learning is a [Pursuer] with [PlayerOptions.Learn] set.
	Learning PlayerKind = "learning"
	// Biased is an evader that takes its first action in 7 stages of 10, and else chooses uniformly.
	Biased PlayerKind = "biased"
)

// PlayOptions says what [Play] plays.
type PlayOptions struct {
	Episodes  int
	MaxStages int     // 0 means [Horizon]
	Seed      *uint64 // nil draws from the operating system
	Deadline  time.Duration
	Pursuer   PlayerKind
	Evader    PlayerKind
	// OnStage, unless nil, is told every stage in order.
	OnStage func(Stage)
}

// A Stage is one step of an episode.
type Stage struct {
	Episode, Number int
	State           game.State
	Agent           game.AgentState
	Pursuer, Evader Decision
	Reward          float64 // not discounted
	// Final says that play no longer matters: nobody decides, and Reward is all that is still to come.
	Final bool
}

// A PlayResult sums up many episodes.
type PlayResult struct {
	Episodes      int
	MeanReturn    float64
	StandardError float64
	CaptureRate   float64 // the share of episodes with a positive reward
	// How long the slower player took over a stage: the median and the 99th percentile.
	StageMedian, StageP99 time.Duration
	// Counts of the minimax players' decisions that followed witnesses, and that restarted the guarantee.
	Fallbacks, Restarts int
}

// Play plays the plan's model against itself. If ctx ends, it sums up the episodes that were finished.
func Play(ctx context.Context, plan *Plan, options PlayOptions) (PlayResult, error) {
	if options.Episodes < 1 || options.MaxStages < 0 {
		return PlayResult{}, badinput.Errorf("the episodes must be at least 1, and the most stages at least 0")
	}
	options.MaxStages = cmp.Or(options.MaxStages, Horizon(plan.Model()))
	threads := runtime.GOMAXPROCS(0)
	if options.OnStage != nil || options.Pursuer == Learning {
		threads = 1
	}
	var running sync.WaitGroup
	var claimed atomic.Int64
	matches, faults := make([]*match, threads), make([]error, threads)
	for i := range matches {
		var err error
		if matches[i], err = newMatch(plan, options); err != nil {
			return PlayResult{}, err
		}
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
		return PlayResult{}, err
	}
	return summarise(convert(matches, func(m *match) *tally { return &m.tally })), nil
}

// A match plays episodes on one thread.
type match struct {
	*view
	options PlayOptions
	pursuer pursuing
	evader  evading
	tally   tally
}

func (m *match) playEpisode(ctx context.Context, episode int) error {
	start, seed := m.model.Start(), m.options.Seed
	first := dice.Pick(start, func(p game.Particle) float64 { return p.Weight }, dice.Roll(seed, dice.Start, episode, 0))
	s, err := m.meet(start[first].State, origin{})
	if err != nil {
		return err
	}
	if err := cmp.Or(m.pursuer.Begin(episode, s.agent), m.evader.Begin(episode, s.agent)); err != nil {
		return err
	}
	result := episodeResult{number: episode}
	for number, weight := 0, 1.0; s != nil && number < m.options.MaxStages; number, weight = number+1, weight*m.discount {
		if ctx.Err() != nil {
			return nil //nolint:nilerr // the episode is dropped, and the earlier ones still count
		}
		stage := Stage{Episode: episode, Number: number, State: s.State, Agent: s.agent}
		if s, err = m.playStage(&stage, s); err != nil {
			return fmt.Errorf("episode %d, stage %d: %w", episode, number, err)
		}
		result.earned, result.paid = result.earned+weight*stage.Reward, result.paid || stage.Reward > probabilityRounding*m.span
		if m.tally.noteStage(&stage); m.options.OnStage != nil {
			m.options.OnStage(stage)
		}
	}
	m.tally.episodes = append(m.tally.episodes, result)
	m.tidy(nil)
	if s == nil {
		return m.pursuer.End()
	}
	return nil
}

// playStage fills in stage and returns the next state, or nil if there is none.
func (m *match) playStage(stage *Stage, s *state) (next *state, err error) {
	if s.settled {
		stage.Final, stage.Reward = true, m.floor+s.corner
		return nil, nil
	}
	if stage.Pursuer, stage.Evader, err = m.decide(stage); err != nil {
		return nil, err
	}
	reward, outcomes := m.model.Step(s.State, stage.Pursuer.Action, stage.Evader.Action)
	stage.Reward = reward
	roll := dice.Roll(m.options.Seed, dice.World, stage.Episode, stage.Number)
	drawn := dice.Pick(outcomes, func(o game.Outcome) float64 { return o.Probability }, roll)
	if drawn < 0 {
		return nil, nil
	}
	if next, err = m.meet(outcomes[drawn].State, origin{}); err != nil || next.settled {
		return next, err
	}
	seen := game.Observation{Agent: next.agent, Signal: outcomes[drawn].Signal}
	return next, cmp.Or(m.pursuer.Observe(seen), m.evader.Observe(stage.Pursuer.Action, seen))
}

// decide lets a side that exploits go second, so that it can be told the other's stage strategy.
func (m *match) decide(stage *Stage) (pursuer, evader Decision, err error) {
	if m.options.Pursuer == Exploit && m.options.Evader != Exploit {
		if evader, err = m.evader.Decide(stage.State); err == nil {
			pursuer, err = m.pursuer.Decide()
		}
	} else if pursuer, err = m.pursuer.Decide(); err == nil {
		if simple, ok := m.evader.(*simpleEvader); ok {
			simple.pursuerStrategy = pursuer.Strategy
		}
		evader, err = m.evader.Decide(stage.State)
	}
	return pursuer, evader, err
}
