package strategy

import (
	"context"
	"fmt"

	"quarry/game"
	"quarry/internal/dice"
	"quarry/strategy/internal/online"
	"quarry/strategy/internal/space"
)

// A match plays episodes on one thread.
type match struct {
	*online.View
	options    PlayOptions
	players    *online.Pair
	statistics statistics
}

func (m *match) playEpisode(ctx context.Context, episode int) error {
	start, seed := m.Model.Start(), m.options.Seed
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
	pursuer, evader, err := m.players.Decide(s.State)
	if err != nil {
		return nil, err
	}
	stage.Pursuer, stage.Evader = Decision(pursuer), Decision(evader)
	reward, outcomes := m.Model.Step(s.State, stage.Pursuer.Action, stage.Evader.Action)
	stage.Reward = reward
	roll := dice.Roll(m.options.Seed, dice.World, stage.Episode, stage.Number)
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
