package strategy

import (
	"context"
	"time"

	"quarry/game"
	"quarry/strategy/internal/online"
	"quarry/strategy/internal/simulate"
	"quarry/strategy/internal/space"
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
	playable, err := plan.playable()
	if err != nil {
		return PlayResult{}, err
	}
	settings := simulate.Options{
		Episodes: options.Episodes, MaxStages: options.MaxStages, Pursuer: online.Kind(options.Pursuer), Evader: online.Kind(options.Evader),
		Player: online.PlayerOptions{Seed: options.Seed, Deadline: options.Deadline},
	}
	if options.OnStage != nil {
		settings.OnStage = func(s simulate.Stage) {
			options.OnStage(Stage{s.Episode, s.Number, s.State, s.Agent, Decision(s.Pursuer), Decision(s.Evader), s.Reward, s.Final})
		}
	}
	result, err := simulate.Play(ctx, playable, settings)
	return PlayResult(result), err
}

// Horizon returns the number of stages after which all later rewards together are worth under 0.001.
func Horizon(m game.Model) int { return space.Horizon(m) }
