package plots

import (
	"context"
	"errors"

	"quarry/game"
	"quarry/internal/scene"
	"quarry/strategy"
)

// EpisodeOptions says which episode of minimax play to draw.
type EpisodeOptions struct {
	Seed uint64
	// Number is the episode's, from 0. Nil takes, of the first hundred, the
	// one with the latest first capture that can be shown, or else the first.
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

// slips reports whether some robot's move in a stage is seen to have come to nothing.
func (e episode) slips(arena *game.Arena, i int) bool {
	if i+1 == len(e) {
		return false
	}
	moves := append(arena.SplitAction(e[i].Pursuer.Action), e[i].Evader.Action)
	for robot, from := range arena.Positions(e[i].State) {
		if arena.Destination(robot, from, moves[robot]) != arena.Positions(e[i+1].State)[robot] {
			return true
		}
	}
	return false
}

func playEpisode(ctx context.Context, plan *strategy.Plan, arena *game.Arena, options EpisodeOptions) (episode, error) {
	episodes := 100
	if options.Number != nil {
		episodes = *options.Number + 1
	}
	playing, enough := context.WithCancel(ctx)
	defer enough()
	var best, current episode
	_, err := strategy.Play(playing, plan, strategy.PlayOptions{
		Episodes: episodes, MaxStages: options.Stages, Seed: &options.Seed,
		OnStage: func(stage strategy.Stage) {
			if stage.Number == 0 {
				current = nil
			}
			current = append(current, stage)
			if options.Number != nil || best == nil || best[0].Episode == stage.Episode || current.capture(arena) > best.capture(arena) {
				best = current
			}
			if options.Number == nil && best.capture(arena) == options.Stages-1 {
				enough()
			}
		},
	})
	if err == nil && ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	return best, err
}

func decisionOf(arena *game.Arena, state game.State, d strategy.Decision) scene.Decision {
	t := scene.Decision{Positions: arena.Positions(state), Action: d.Action, Strategy: d.Strategy}
	for i, p := range d.Belief {
		particle := scene.Particle{Positions: arena.Positions(p.State), Weight: p.Weight}
		if i < len(d.Values) {
			particle.Value = d.Values[i]
		}
		t.Belief = append(t.Belief, particle)
	}
	return t
}
