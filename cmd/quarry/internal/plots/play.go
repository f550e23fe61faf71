package plots

import (
	"context"
	"errors"
	"math"
	"slices"

	"quarry/game"
	"quarry/internal/scene"
	"quarry/strategy"
)

// EpisodeOptions says which episode of minimax play to draw.
type EpisodeOptions struct {
	Seed uint64
	// Number is the episode's, from 0. Nil takes, of the first few, the
	// one of most interest that ends in a capture, or else the first.
	Number *int
	Stages int // the most to draw
}

// An episode is the first stages of one.
type episode []strategy.Stage

// capture returns the first stage that begins in capture, or -1.
func (e episode) capture(arena *game.Arena) int {
	for i, stage := range e {
		if arena.Captured(stage.State) {
			return i
		}
	}
	return -1
}

// interest is greater the later the capture and the longer the evader hides at some place before it.
func (e episode) interest(arena *game.Arena) int {
	interest := e.capture(arena)
	for _, stage := range e[:max(interest, 0)] {
		if len(arena.Layout().Places) > 0 && len(stage.Pursuer.Belief) > 1 {
			interest += 2
		}
	}
	return interest
}

// moves returns each robot's move in a stage.
func (e episode) moves(arena *game.Arena, i int) []int {
	return append(arena.SplitActionAt(e[i].Agent.Percept, e[i].Pursuer.Action), e[i].Evader.Action)
}

// slips reports whether some robot's move in a stage is seen to have come to nothing.
func (e episode) slips(arena *game.Arena, i int) bool {
	if i+1 == len(e) {
		return false
	}
	_, outcomes := arena.Step(e[i].State, e[i].Pursuer.Action, e[i].Evader.Action)
	return len(outcomes) > 0 && !slices.Equal(outcomes[0].State.Env, e[i+1].State.Env)
}

// way returns the line that a robot drove from the first stage to the last.
func (e episode) way(arena *game.Arena, robot int) []game.Point {
	way := []game.Point{arena.Positions(e[0].State)[robot]}
	for i, next := range e[1:] {
		if from := arena.Positions(e[i].State)[robot]; from != arena.Positions(next.State)[robot] {
			way = append(way, arena.Path(robot, from, e.moves(arena, i)[robot])[1:]...)
		}
	}
	return way
}

// reach returns how many episodes to choose from, and how many stages of each to play.
// A hunt from place to place is played to its end, unless it is much longer than the plan expects.
func reach(plan *strategy.Plan, arena *game.Arena, options EpisodeOptions) (episodes, stages int) {
	const longest = 60
	episodes, stages = 100, options.Stages
	if len(arena.Layout().Places) > 0 {
		expected := 0.0
		if value := (plan.Bounds().Lower + plan.Bounds().Upper) / 2; value > 0 {
			expected = math.Log(value/arena.ReturnCeiling()) / math.Log(arena.Discount())
		}
		episodes, stages = 20, max(stages, int(min(1.5*expected+2, longest)))
		if options.Number != nil {
			stages = longest
		}
	}
	if options.Number != nil {
		episodes = *options.Number + 1
	}
	return episodes, stages
}

func playEpisode(ctx context.Context, plan *strategy.Plan, arena *game.Arena, options EpisodeOptions) (episode, error) {
	episodes, stages := reach(plan, arena, options)
	playing, enough := context.WithCancel(ctx)
	defer enough()
	var best, current episode
	_, err := strategy.Play(playing, plan, strategy.PlayOptions{
		Episodes: episodes, MaxStages: stages, Seed: &options.Seed,
		OnStage: func(stage strategy.Stage) {
			if stage.Number == 0 {
				current = nil
			}
			current = append(current, stage)
			if options.Number != nil || best == nil || best[0].Episode == stage.Episode || current.interest(arena) > best.interest(arena) {
				best = current
			}
			if options.Number == nil && stages == options.Stages && best.capture(arena) == stages-1 {
				enough()
			}
		},
	})
	if err == nil && ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	return best, err
}

func panelOf(arena *game.Arena, stage strategy.Stage, side scene.Side) scene.Panel {
	d := [...]strategy.Decision{stage.Pursuer, stage.Evader}[side]
	seen := scene.Decision{Side: side, Positions: arena.Positions(stage.State), Action: d.Action, Strategy: d.Strategy}
	for i, p := range d.Belief {
		particle := scene.Particle{Positions: arena.Positions(p.State), Weight: p.Weight}
		if i < len(d.Values) {
			particle.Value = d.Values[i]
		}
		seen.Belief = append(seen.Belief, particle)
	}
	return seen.Panel(arena)
}
