// Package play is a game with two sides, as each of its nodes holds it.
package play

import (
	"slices"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// A Setup is the game as a node holds it.
type Setup struct {
	Arena *game.Arena
	Plan  string // the plan's ID
	*layout.Layout
}

// NewSetup lays out an arena.
func NewSetup(arena *game.Arena, planID string) *Setup {
	return &Setup{arena, planID, arena.Layout()}
}

// Evader is the evader's number, and so the number of pursuers.
func (t *Setup) Evader() int { return len(t.Robots) - 1 }

// Names lists the robots.
func (t *Setup) Names() []string {
	var names []string
	for _, r := range t.Robots {
		names = append(names, r.Name)
	}
	return names
}

// Index returns a robot's number, or -1.
func (t *Setup) Index(robot string) int { return slices.Index(t.Names(), robot) }

// Fits reports whether s can be a state of this game. Nodes check
// before they index by anything in it.
func (t *Setup) Fits(s *msgs.State) bool {
	if len(s.Robots) != len(t.Robots) || s.Stage.Phase > msgs.StageFinished {
		return false
	}
	for i, r := range s.Robots {
		moves := int32(t.Arena.MostMoves(i))
		if r.Move < -1 || r.Move >= moves || r.LastMove < -1 || r.LastMove >= moves {
			return false
		}
		for _, p := range append([]msgs.Point{r.Position, r.Destination, r.Spot}, r.Route...) {
			if !geometry.Finite(p.X, p.Y) {
				return false
			}
		}
	}
	return true
}

// GameState returns the state in which the stage of s began.
func (t *Setup) GameState(s *msgs.State) game.State {
	positions := make([]game.Point, len(s.Robots))
	for i, r := range s.Robots {
		positions[i] = wire.Vec(r.Position)
	}
	return t.Arena.StateOf(positions)
}
