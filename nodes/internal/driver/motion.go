package driver

import (
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
)

// drive answers a fresh pose.
func (d *Driver) drive(now, elapsed time.Duration) {
	const longestStep = 0.1 // seconds: a late pose is no reason to leap
	if order := &d.fleet.order; d.route.pilot == nil && d.permitted() && d.fleet.pending(msgs.OrderDrive) {
		if !d.route.resumes(order) {
			d.route.latest, d.nav2.goal = newPilot(&d.Config, order.ID, pathOf(order), d.nav2.byLegs()), nil
		}
		d.route.pilot = d.route.latest
	}
	stalled := d.response.checkStall(!d.idle(), d.pose.jumps())
	var wanted geometry.Velocity
	switch {
	case d.idle():
		if d.fleet.Running {
			d.base.halt(now)
		}
		return
	case stalled:
		d.giveUp(now, msgs.ReasonStalled, "the robot is stuck: it does not move as it is told, so something holds it, or its motors have no power")
		return
	case d.spin.active:
		wanted = d.turnOnTheSpot()
	case d.route.pilot != nil:
		wanted = d.follow(now, elapsed)
	default:
		wanted = d.input.limited()
	}
	if d.idle() || !d.spin.active && !d.route.byPilot() && d.input.lapsed(now) {
		d.base.halt(now)
		return
	}
	seconds := min(elapsed.Seconds(), longestStep)
	next := d.base.command.Towards(wanted, d.Acceleration*seconds, d.TurnAccel*seconds)
	if why := d.forbids(now, next); why != none {
		d.base.halt(now)
		if !d.hesitates(why) {
			d.refuse(now, why)
		}
		return
	}
	if next != still {
		d.route.refusal = none
		d.pose.tracker.stir()
	}
	d.base.send(now, next)
}

// follow returns the velocity that the route calls for, or drops the pilot.
func (d *Driver) follow(now, elapsed time.Duration) geometry.Velocity {
	p, pose, tracker := d.route.pilot, d.pose.predicted, &d.pose.tracker
	if d.route.progress.idleFor(p.id, p.remaining(pose.At), min(elapsed, calmTime)) > d.StuckTimeout {
		why := "the robot is stuck: it gets no nearer to its goal"
		if p.byNav2 {
			why += "; check that Nav2 reads goal_pose and writes cmd_vel_in"
		}
		d.giveUp(now, msgs.ReasonNoProgress, why)
		return still
	}
	if d.Control == msgs.DriverStatusNav2 && !d.route.bypassNav2 && d.nav2.delegate(now, p, &d.pose, &d.input, d.base.command) {
		return d.input.limited()
	}
	if p.track(pose.At) > pushDistance+tracker.leeway {
		tracker.pushes++
		d.refuse(now, passing(msgs.ReasonPushed, "the robot was pushed off its route"))
		return still
	}
	wanted := p.steer(pose, d.base.command, d.speedLimit())
	// A route ends once the command has come down to zero within the limits.
	if p.done && d.base.command == wanted {
		d.finishRoute()
	}
	return wanted
}

func (d *Driver) finishRoute() {
	d.fleet.finished, d.route.bypassNav2 = d.route.pilot.id, false
	d.route.end()
}

// speedLimit is the least of the robot's, the order's, and what the room ahead and the unknown lag allow.
func (d *Driver) speedLimit() float64 {
	const cautious = 0.12               // m/s
	const squeezing, perMetre = 0.04, 3 // m/s with no room to spare, and more for each metre of it
	limit, rim := d.MaxSpeed, d.body.Radius+d.Bound()
	if d.fleet.order.MaxSpeed > 0 {
		limit = min(limit, d.fleet.order.MaxSpeed)
	}
	if !d.response.known {
		limit = min(limit, cautious)
	}
	ahead := d.route.pilot.ahead(d.braking(d.base.command).Length())
	for _, at := range [...]geometry.Vec{d.pose.predicted.At, ahead[len(ahead)-1]} {
		clearance, _ := d.site.Floor.Nearest(at, rim+limit/perMetre)
		limit = min(limit, squeezing+perMetre*(clearance-rim))
	}
	return limit
}

// refuse stops the robot, and leaves its route.
func (d *Driver) refuse(now time.Duration, why msgs.Reason) {
	const mostRefusals = 8
	d.base.halt(now)
	r, waits := &d.route, d.collision.obstruction != none
	switch {
	case r.pilot == nil:
		if why != r.refusal {
			d.Log.Warnf("stopped: %s", why.Text)
		}
	case !waits && r.asGoodAsThere(d.pose.predicted.At):
		d.finishRoute()
		return
	default:
		r.bypassNav2 = r.bypassNav2 || r.pilot.byNav2
		r.pilot, r.refusedUntil = nil, d.pose.tracker.clock+calmTime
		if !waits {
			r.refusals++
		}
	}
	r.refusal = why
	if r.refusals >= mostRefusals {
		d.giveUp(now, why.Code, "the robot is stuck: on every route, "+why.Text)
	}
}

// hesitates reports whether a robot that has been stopped should first turn back to its route, and try again. In a
// door, a localiser's correction often leaves it aimed at the margin; that is no reason to stop the others too.
func (d *Driver) hesitates(why msgs.Reason) bool {
	if d.route.byNav2() {
		return d.route.pilot.borrow(why)
	}
	return d.route.byPilot() && d.collision.obstruction == none && d.pose.bound.corrected > 0 &&
		!d.route.asGoodAsThere(d.pose.predicted.At) && d.route.pilot.retries(d.pose.tracker.clock)
}

// giveUp stops the robot until the next start, at which it tries again.
func (d *Driver) giveUp(now time.Duration, code uint16, why string) {
	d.latch, d.spin.active = passing(code, why), false
	d.route.end()
	d.base.halt(now)
}
