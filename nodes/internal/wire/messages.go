package wire

import (
	"quarry/internal/geometry"
	"quarry/msgs"
)

// Sound reports whether the numbers in a driver's report can be used.
func Sound(s *msgs.DriverStatus) bool {
	return geometry.Finite(s.Position.X, s.Position.Y, s.Yaw, s.Braking.X, s.Braking.Y)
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
