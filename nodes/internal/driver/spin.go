package driver

import (
	"math"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
)

// A spin turns the robot a quarter to the left and back, so that a person can tell which it is, or a localiser speaks.
type spin struct {
	active   bool
	order    uint64    // or 0 for the localiser's sake
	headings []float64 // still to be reached, in the poses' own frame
	done     bool      // some spin has been, which makes a localiser speak
}

// steer returns the rate of turn that the spin calls for.
func (s *spin) steer(cfg *Config, heading, last float64) float64 {
	const enough = 0.03
	for ; len(s.headings) > 0; s.headings = s.headings[1:] {
		if turn := cfg.turnBy(geometry.Wrap(s.headings[0]-heading), last, enough); turn != 0 {
			return turn
		}
	}
	return 0
}

// reviewSpin begins or ends a spin, and returns any news of it.
func (d *Driver) reviewSpin(now time.Duration) (news string) {
	var order uint64
	switch {
	case d.fleet.pending(msgs.OrderIdentify):
		order, news = d.fleet.order.ID, "identify: this robot, "+d.body.Name+", is turning on the spot"
	case d.wakesLocaliser():
		news = "the localiser's pose is from before the driver started: turning on the spot, to get a new one"
	}
	switch s := &d.spin; {
	case news == "" || d.Control == msgs.DriverStatusWatch || d.findFault(now, true) != none:
		s.active = false
	case !s.active || s.order != order:
		s.active, s.order, s.headings = true, order, []float64{d.Pose().Yaw + math.Pi/2, d.Pose().Yaw}
		return news
	}
	return ""
}

// wakesLocaliser reports whether the robot should turn before it first drives: AMCL
// is silent while a robot stands, and its last pose may be too old to pass a door by.
func (d *Driver) wakesLocaliser() bool {
	wanted := !d.spin.done && (d.pose.estimate.Old || d.spin.active && d.spin.order == 0)
	heldForItself := d.fleet.Running && d.fleet.Hold.Robot == d.body.Name && !d.fleet.order.Dropped
	return wanted && (d.fleet.permits() || heldForItself)
}

// turnOnTheSpot returns the velocity that the spin calls for, or ends it.
func (d *Driver) turnOnTheSpot() geometry.Velocity {
	turn := d.spin.steer(&d.Config, d.pose.predicted.Yaw-d.pose.frame.Yaw, d.base.command.Turn)
	if turn == 0 && d.base.command == still {
		if d.spin.order != 0 {
			d.fleet.finished = d.spin.order
		}
		d.spin = spin{done: true}
	}
	return geometry.Velocity{Turn: turn}
}
