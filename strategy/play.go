package strategy

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/strategy/internal/online"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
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
	playable, err := plan.playable()
	if err != nil {
		return PlayResult{}, err
	}
	options.MaxStages = cmp.Or(options.MaxStages, Horizon(plan.model))
	threads := runtime.GOMAXPROCS(0)
	if options.OnStage != nil || options.Pursuer == Learning {
		threads = 1
	}
	var running sync.WaitGroup
	var claimed atomic.Int64
	matches, faults := make([]*match, threads), make([]error, threads)
	for i := range matches {
		players, err := online.NewPair(playable, online.Kind(options.Pursuer), online.Kind(options.Evader), online.PlayerOptions{Seed: options.Seed, Deadline: options.Deadline})
		if err != nil {
			return PlayResult{}, err
		}
		matches[i] = &match{View: online.NewView(playable), options: options, players: players}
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
	return summarise(vector.Map(matches, func(m *match) *statistics { return &m.statistics })), nil
}

// Horizon returns the number of stages after which all later rewards together are worth under 0.001.
func Horizon(m game.Model) int { return space.Horizon(m) }
