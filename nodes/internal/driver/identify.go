package driver

import (
	"cmp"
	"math"
	"strings"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// A twirl turns the robot a quarter to the left and back, so that a person can tell which it is, or a localiser speaks.
type twirl struct {
	id       uint64    // of the referee's order, or 0 for the localiser's sake
	headings []float64 // still to be reached, in the poses' own frame
}

// reviewTwirl begins or ends a twirl, and returns any news of it.
func (d *Driver) reviewTwirl(now time.Duration) (news string) {
	var id uint64
	switch {
	case d.ordered(wire.Identify):
		id, news = d.orders().RouteID, "identify: this robot, "+d.setup.Robots[d.cfg.Robot].Name+", is turning on the spot"
	case d.wakesLocaliser():
		news = "the localiser's pose is from before the driver started: turning on the spot, to get a new one"
	}
	switch {
	case news == "" || d.cfg.Control == msgs.DriverStatusWatch || d.trouble(now, true) != "":
		d.twirl = nil
	case d.twirl == nil || d.twirl.id != id:
		d.twirl = &twirl{id, []float64{d.estimate.Pose.Yaw + math.Pi/2, d.estimate.Pose.Yaw}}
		return news
	}
	return ""
}

// wakesLocaliser reports whether the robot should turn before it first drives: AMCL
// is silent while a robot stands, and its last pose may be too old to pass a door by.
func (d *Driver) wakesLocaliser() bool {
	if d.woken || !d.running() || !d.estimate.Old && (d.twirl == nil || d.twirl.id != 0) {
		return false
	}
	return d.state.Hold == "" || strings.HasPrefix(d.state.Hold, d.peers[d.cfg.Robot].node+": ")
}

// identify returns the velocity that the twirl calls for, or ends it.
func (d *Driver) identify() geometry.Velocity {
	const enough = 0.03
	t, heading := d.twirl, d.predicted.Yaw-d.frame.Yaw
	for ; len(t.headings) > 0; t.headings = t.headings[1:] {
		if turn := d.cfg.turnBy(geometry.Wrap(t.headings[0]-heading), d.command.Turn, enough); turn != 0 {
			return geometry.Velocity{Turn: turn}
		}
	}
	if d.command == (geometry.Velocity{}) {
		d.finished, d.woken, d.twirl = cmp.Or(t.id, d.finished), true, nil
	}
	return geometry.Velocity{}
}
