package wire

import (
	"slices"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/msgs"
)

// Fits reports whether s can be a state of this game. Nodes check
// before they index by anything in it.
func (t *Setup) Fits(s *msgs.State) bool {
	if len(s.Robots) != len(t.Robots) || s.Stage.Phase > msgs.StageFinished {
		return false
	}
	for i, r := range s.Robots {
		moves := int32(t.MostMoves(i))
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
		positions[i] = game.Point(Vec(r.Position))
	}
	return t.Arena.StateOf(positions)
}

// Sound reports whether the numbers in a driver's report can be used.
func Sound(s *msgs.DriverStatus) bool {
	return geometry.Finite(s.Position.X, s.Position.Y, s.Yaw, s.Braking.X, s.Braking.Y)
}

// An Order is what the referee asks of a driver.
type Order uint8

// The orders, which RobotState tells apart by the length of its route.
const (
	Stand Order = iota
	Drive
	Identify // turn on the spot and back
	TakeMark // the robot has been put back on its mark
)

// OrderOf reads a robot's orders.
func OrderOf(r *msgs.RobotState) Order {
	switch {
	case r.RouteID == 0:
		return Stand
	case len(r.Route) == 0:
		return TakeMark
	case len(r.Route) == 1:
		return Identify
	}
	return Drive
}

// Identifying returns the robot that should be turning on the spot, if any.
func Identifying(s *msgs.State) (robot int, ok bool) {
	robot = slices.IndexFunc(s.Robots, func(r msgs.RobotState) bool { return OrderOf(&r) == Identify })
	return robot, robot >= 0
}

// PutBack is the remedy for a pose that nothing corrects, and that can no longer be trusted.
const PutBack = "put the robots back on their marks, send placed, and then start"

// A Bound follows what one driver says of its pose's error. It is 0 until the driver has said anything.
type Bound struct{ msgs.PoseError }

// Accept takes a message, if it is news from the session that reports on the robot.
func (b *Bound) Accept(session uint64, m *msgs.PoseError) bool {
	if m.Session != session || m.Session == b.Session && m.Sequence <= b.Sequence || !(m.Metres >= 0 && m.Growth >= 0) {
		return false
	}
	b.PoseError = *m
	return true
}

// Manual reports whether a person makes the robot's moves.
func Manual(control uint8) bool {
	return control == msgs.DriverStatusTeleop || control == msgs.DriverStatusWatch
}
