package main

import (
	"fmt"
	"strings"

	"quarry/cmd/quarry/internal/demo"
	"quarry/game"
	"quarry/internal/scene"
	"quarry/msgs"
	"quarry/strategy"
)

// traced returns a stage as play would have it.
func traced(arena *game.Arena, s demo.Stage) strategy.Stage {
	var positions []game.Point
	for _, r := range s.State.Robots {
		positions = append(positions, game.Point{X: r.Position.X, Y: r.Position.Y})
	}
	stage := strategy.Stage{
		Episode: int(s.State.Stage.Episode), Number: int(s.State.Stage.Number), Final: s.Pursuer == nil,
		State: arena.StateOf(positions), Agent: game.AgentState{Percept: arena.JoinPercept(s.Percepts)},
	}
	if s.State.Captured {
		stage.Reward = arena.Capture().Reward
	}
	if !stage.Final {
		stage.Pursuer = strategy.Decision{Action: int(s.Pursuer.Action), Strategy: s.Pursuer.Strategy}
		stage.Evader = strategy.Decision{Action: int(s.Evader.Action), Strategy: s.Evader.Strategy}
	}
	return stage
}

func showStage(c *console, arena *game.Arena, s demo.Stage) {
	state := s.State
	if state.Stage.Number == 0 {
		c.printf("Episode %d\n", state.Stage.Episode)
	}
	var parts []string
	for i, r := range state.Robots {
		part := fmt.Sprintf("%s %s", r.Name, place(r.Position))
		if i < len(s.Percepts) {
			part += perceived(arena, s.Percepts[i])
		}
		if s.Pursuer != nil {
			part += " → " + place(r.Destination)
		}
		parts = append(parts, part)
	}
	switch {
	case s.Pursuer != nil:
		parts = append(parts, fmt.Sprintf("belief of size %d, worth ≥ %s", s.Pursuer.BeliefSize, scene.AtLeast(s.Pursuer.Bound)))
	case !state.Captured:
		parts = append(parts, "out of stages")
	}
	if state.Captured {
		parts = append(parts, fmt.Sprintf("CAPTURE, return %.4g", state.EpisodeReturn))
	}
	c.printf("  stage %2d  %s\n", state.Stage.Number, strings.Join(parts, " | "))
}

func perceived(arena *game.Arena, class int) string {
	if arena.Layout().Cells != nil {
		return fmt.Sprintf(" sees %d", class)
	}
	if _, evader := arena.SplitClass(class); evader >= 0 {
		return " sees the evader"
	}
	return ""
}

func place(p msgs.Point) string { return fmt.Sprintf("(%.2f, %.2f)", p.X, p.Y) }
