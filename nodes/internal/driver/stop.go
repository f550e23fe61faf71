package driver

import (
	"cmp"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// A rule that stops the robot is a method of the part that has its state, and returns a reason or none.
// If it stops all motion it is listed in findFault, and if only some commands, in forbids.

var none msgs.Reason

// passing returns a reason that need not keep anybody from trying again.
func passing(code uint16, text string) msgs.Reason { return msgs.Reason{Code: code, Text: text} }

// findFault says why the robot must not move at all. A robot that
// does not know where it is may still turn on the spot, if that is all.
func (d *Driver) findFault(now time.Duration, onTheSpot bool) msgs.Reason {
	var surroundings, refusal msgs.Reason
	if !onTheSpot {
		surroundings = cmp.Or(
			d.pose.doubt(),
			d.team.overlap(geometry.Disc{At: d.pose.tracker.pose.At, Radius: d.body.Radius}),
			d.collision.scanFault(now),
		)
		refusal = cmp.Or(d.collision.obstruction, d.route.refused(d.pose.tracker.clock))
	}
	own := cmp.Or(d.pose.fault(now), surroundings)
	switch {
	case d.estop.Pressed():
		return wire.Reasonf(msgs.ReasonEmergencyStop, "the emergency stop is pressed")
	case d.pose.lost != none:
		return d.pose.lost
	case d.latch != none:
		return d.base.explain(latched(d.latch, cmp.Or(own, d.base.deaf)))
	case d.fleet.mismatch != none && d.fleet.link.Alive(now):
		return d.fleet.mismatch
	}
	return d.base.explain(cmp.Or(own, d.fleet.fault(now), d.team.fault(now, d.fleet.Orders.Orders), refusal, d.base.deaf))
}

// latched gives a latch as the fault, after any cause that a start would not end.
func latched(latch, present msgs.Reason) msgs.Reason {
	if present.Observed {
		present.Text += "; before that, " + latch.Text
		return present
	}
	latch.Text += ": send start to go on"
	return latch
}

// forbids says why the robot must not obey a command. A robot
// that is already too close to something may still move away from it.
func (d *Driver) forbids(now time.Duration, command geometry.Velocity) msgs.Reason {
	if command.Linear == (geometry.Vec{}) {
		return none
	}
	way := d.braking(command)
	if why := cmp.Or(d.fenceForbids(way), d.team.forbids(way, d.body.Radius, d.Bound())); why != none || d.ScanDistance == 0 {
		return why
	}
	// Nav2 may be facing a wall, so the driver tries its own way before it waits for one to clear.
	return d.collision.forbids(now, d.wayAhead(way), d.route.byPilot())
}

// braking is the way from the robot to where it would stop, if told to just after a command.
func (d *Driver) braking(command geometry.Velocity) geometry.Segment {
	seconds := d.response.reaction() + command.Linear.Len()/(2*d.Acceleration)
	return geometry.Segment{From: d.pose.tracker.pose.At, To: d.pose.predicted.After(command, seconds).At}
}

// wayAhead is the floor that must be free: along the route, or else straight on. A wall just beyond the route's end is no obstacle.
func (d *Driver) wayAhead(braking geometry.Segment) geometry.Path {
	step := braking.To.Sub(braking.From)
	length := max(d.ScanDistance, step.Len())
	if d.route.byPilot() {
		if ahead := d.route.pilot.ahead(length - d.pose.predicted.At.Distance(braking.From)); ahead.Length() > 0 {
			return append(geometry.Path{braking.From}, ahead[1:]...)
		}
		length = step.Len()
	}
	return geometry.Path{braking.From, braking.From.Add(geometry.Polar(length, step.Angle()))}
}

func (d *Driver) fenceForbids(way geometry.Segment) msgs.Reason {
	floor, touching := d.site.Floor, d.body.Radius+d.Bound()
	margin := 0.01 // so that noise does not carry a robot over the limit
	if d.route.pilot == nil {
		margin = 0.025 // a person may push at the fence for minutes, and creep on with each noisy pose
	}
	if floor.Keeps(way, touching+margin) {
		return none
	}
	clearance := floor.Clearance(way.From)
	// Drift may eat up the clearance of a robot that drives along a wall.
	drifts := clearance < touching && floor.Clearance(way.To) < min(touching, clearance+d.pose.bound.growth()*way.Length())
	if drifts || !floor.Keeps(way, min(touching+margin, clearance)) {
		return passing(msgs.ReasonFence, "the robot would cross the fence")
	}
	return none
}

// OnEstop takes the state of an emergency stop.
func (d *Driver) OnEstop(now time.Duration, button wire.Button, pressed bool) {
	d.estop.Set(button, pressed)
	if pressed {
		d.latch = passing(msgs.ReasonEmergencyStop, "the emergency stop is latched")
	}
	d.Tick(now)
}

// SetTrouble takes what the node's edge knows: why no pose comes, and why a command might not arrive.
func (d *Driver) SetTrouble(input, output string) {
	d.pose.silence, d.base.deaf = input, wire.ReasonOf(msgs.ReasonNoBase, output)
}
