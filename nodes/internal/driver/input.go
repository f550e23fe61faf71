package driver

import (
	"math"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
)

// A velocityInput knows what Nav2 or a person asks of the robot.
type velocityInput struct {
	*robot
	velocity geometry.Velocity
	arrived  time.Duration
	repeats  bool // it came soon after the one before
}

// OnInput takes a velocity from Nav2 or from a person.
func (d *Driver) OnInput(now time.Duration, v geometry.Velocity) {
	if !geometry.Finite(v.Linear.Len(), v.Turn) {
		v = still
	}
	d.input = velocityInput{d.robot, v, now, now-d.input.arrived <= d.LinkTimeout}
}

// lapsed reports whether whoever steers has gone silent. A key that is held down is slow to repeat the first time.
func (in *velocityInput) lapsed(now time.Duration) bool {
	const keyboardDelay = 750 * time.Millisecond
	timeout := in.LinkTimeout
	if in.Control == msgs.DriverStatusTeleop && !in.repeats {
		timeout = max(timeout, keyboardDelay)
	}
	return now-in.arrived > timeout
}

// limited is the velocity, slowed to the limits along the same curve.
func (in *velocityInput) limited() geometry.Velocity {
	v := in.kinematics().feasible(in.velocity)
	excess := max(1, v.Linear.Len()/in.MaxSpeed, math.Abs(v.Turn)/in.MaxTurnRate)
	return geometry.Velocity{Linear: v.Linear.Scale(1 / excess), Turn: v.Turn / excess}
}
