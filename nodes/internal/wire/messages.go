package wire

import (
	"quarry/game"
	"quarry/msgs"
	"quarry/nodes/internal/nav"
)

// Fits reports whether s can be a state of this game. Nodes check
// before they index by anything in it.
func (t *Setup) Fits(s *msgs.State) bool {
	if len(s.Robots) != len(t.Robots) || s.Stage.Phase > msgs.StageFinished {
		return false
	}
	for i, r := range s.Robots {
		moves := int32(len(t.Robots[i].Moves))
		if r.Move < -1 || r.Move >= moves || r.LastMove < -1 || r.LastMove >= moves {
			return false
		}
		for _, p := range append([]msgs.Point{r.Position, r.Destination, r.Spot}, r.Route...) {
			if !nav.Finite(p.X, p.Y) {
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
		positions[i] = game.Point(Vec(r.Position))
	}
	return t.Arena.StateOf(positions)
}

// Sound reports whether the numbers in a driver's report can be used.
func Sound(s *msgs.DriverStatus) bool {
	return nav.Finite(s.Position.X, s.Position.Y, s.Yaw, s.Braking.X, s.Braking.Y)
}

// Manual reports whether a person makes the robot's moves.
func Manual(control uint8) bool {
	return control == msgs.DriverStatusTeleop || control == msgs.DriverStatusWatch
}
