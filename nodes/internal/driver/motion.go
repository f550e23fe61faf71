package driver

import (
	"math"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/nav"
	"quarry/nodes/internal/wire"
)

// motion is the part of a driver that moves the robot.
type motion struct {
	command  nav.Velocity  // the last one sent
	movedAt  time.Duration // or when a zero was last in doubt
	rolling  bool          // not seen at rest since it was last told to move
	zeros    wire.Repeater
	pilot    *pilot // nil unless a route is being driven
	taken    *pilot // the latest, to go on with after a stop
	finished uint64

	input        nav.Velocity // from Nav2 or a person
	inputArrived time.Duration
	nav2Goal     *nav.Vec
	nav2Asked    time.Duration
	shunNav2     bool // it broke a rule: the driver does the rest of this move itself

	stall        stallWatch
	progress     progressWatch
	refusals     int
	refusal      string
	refusedUntil time.Duration // on the robot's clock
	obstructed   *nav.Segment  // the way in which the laser saw something
}

// OnInput takes a velocity from Nav2 or from a person.
func (d *Driver) OnInput(now time.Duration, v nav.Velocity) {
	if !nav.Finite(v.Linear.Len(), v.Turn) {
		v = nav.Velocity{}
	}
	d.input, d.inputArrived = v, now
}

// drive answers a fresh pose.
func (d *Driver) drive(now, elapsed time.Duration) {
	const longestStep = 0.1 // seconds: a late pose is no reason to leap
	if d.pilot == nil && d.permitted() {
		d.takeRoute()
	}
	if d.pilot == nil && !d.steered() {
		if d.running() {
			d.halt(now)
		}
		return
	}
	if d.stall.stalled(d.tracker.clock, d.tracker.pose, d.command) {
		d.giveUp(now, "the robot is stuck: it does not move as it is told")
		return
	}
	var wanted nav.Velocity
	if d.pilot == nil {
		wanted = d.passed()
	} else if wanted = d.follow(now, elapsed); d.pilot == nil {
		d.halt(now)
		return
	}
	if (d.pilot == nil || d.pilot.byNav2) && now-d.inputArrived > d.cfg.LinkTimeout {
		d.halt(now) // whoever steers has gone silent
		return
	}
	seconds := min(elapsed.Seconds(), longestStep)
	next := d.command.Towards(wanted, d.cfg.Acceleration*seconds, d.cfg.TurnAccel*seconds)
	if why := d.forbids(next); why != "" {
		d.refuse(now, why)
		return
	}
	if next != (nav.Velocity{}) {
		d.refusal = ""
	}
	d.send(now, next)
}

func (d *Driver) takeRoute() {
	orders := d.orders()
	if orders.RouteID == 0 || orders.RouteID == d.finished || len(orders.Route) < 2 {
		return
	}
	if d.taken == nil || d.taken.id != orders.RouteID {
		var route nav.Path
		for _, p := range orders.Route {
			route = append(route, wire.Vec(p))
		}
		d.taken, d.nav2Goal = newPilot(&d.cfg, orders.RouteID, route), nil
	}
	d.pilot = d.taken
}

// follow returns the velocity that the route calls for, or drops the pilot.
func (d *Driver) follow(now, elapsed time.Duration) nav.Velocity {
	p, pose := d.pilot, d.tracker.pose
	if d.progress.idleFor(p.id, p.remaining(pose.At), min(elapsed, calmTime)) > d.cfg.StuckTimeout {
		why := "the robot is stuck: it gets no nearer to its goal"
		if p.byNav2 {
			why += "; check that Nav2 reads goal_pose and writes cmd_vel_in"
		}
		d.giveUp(now, why)
		return nav.Velocity{}
	}
	if d.leftToNav2(now) {
		return d.passed()
	}
	if p.leg.DistTo(pose.At) > pushDistance {
		d.tracker.pushes++
		d.refuse(now, "the robot was pushed off its route")
		return nav.Velocity{}
	}
	wanted := p.steer(pose, d.cruise())
	// A route ends once the command has come down to zero within the limits.
	if p.done {
		wanted = nav.Velocity{}
		if d.command == wanted {
			d.finished, d.pilot, d.refusals, d.progress, d.shunNav2 = p.id, nil, 0, progressWatch{}, false
		}
	}
	return wanted
}

// leftToNav2 hands each leg to Nav2, and takes it back for the last stretch.
func (d *Driver) leftToNav2(now time.Duration) bool {
	const askAgain = 2 * time.Second
	p, at := d.pilot, d.tracker.pose.At
	if d.cfg.Control != msgs.DriverStatusNav2 || d.shunNav2 {
		return false
	}
	end, far := p.leg.To, at.Dist(p.leg.To) > d.cfg.Handover
	fresh := d.nav2Goal == nil || *d.nav2Goal != end
	if fresh {
		d.nav2Goal, p.byNav2, d.input = &end, far, nav.Velocity{}
	}
	if p.byNav2 && !far {
		p.byNav2, p.leg.From = false, at
	}
	if p.byNav2 && (fresh || now-max(d.nav2Asked, d.inputArrived) > askAgain) {
		d.nav2Asked = now
		d.out.Goal(d.cfg.Frame.Inverse().Compose(nav.Pose{At: end, Yaw: end.Sub(p.leg.From).Angle()}))
	}
	return p.byNav2
}

// passed is the velocity of Nav2 or a person, slowed to the limits along the same curve.
func (d *Driver) passed() nav.Velocity {
	v := d.input
	if !d.cfg.Holonomic {
		v.Linear.Y = 0
	}
	excess := max(1, v.Linear.Len()/d.cfg.MaxSpeed, math.Abs(v.Turn)/d.cfg.MaxTurnRate)
	return nav.Velocity{Linear: v.Linear.Scale(1 / excess), Turn: v.Turn / excess}
}

// cruise is the speed of the stage's goal, if that is below the limit.
func (d *Driver) cruise() float64 {
	g, stage := &d.goal, &d.state.Stage
	speed := math.Hypot(g.Velocity.X, g.Velocity.Y)
	if stage.Phase == msgs.StageMoving && wire.TurnOf(stage) == (wire.Turn{Game: g.Game, Episode: g.Episode, Stage: g.Stage}) && speed > 0 {
		return min(d.cfg.MaxSpeed, max(speed, crawl))
	}
	return d.cfg.MaxSpeed
}

// refuse stops the robot. On a route it also reports a fault for a moment, so that the referee plans afresh.
func (d *Driver) refuse(now time.Duration, why string) {
	const mostRefusals = 8
	d.halt(now)
	if d.pilot == nil {
		if why != d.refusal {
			d.out.Log.Warnf("stopped: %s", why)
		}
	} else {
		d.shunNav2 = d.shunNav2 || d.pilot.byNav2
		d.pilot, d.refusedUntil = nil, d.tracker.clock+calmTime
		if d.obstructed == nil {
			d.refusals++
		}
	}
	d.refusal = why
	if d.refusals >= mostRefusals {
		d.giveUp(now, "the robot is stuck: on every route, "+why)
	}
}

func (d *Driver) giveUp(now time.Duration, why string) {
	d.latch, d.pilot, d.refusals, d.progress = why, nil, 0, progressWatch{}
	d.halt(now)
}

// halt sends zero at once: in an emergency the base brakes as hard as it can.
func (d *Driver) halt(now time.Duration) {
	d.stall = stallWatch{trail: d.stall.trail[:0]}
	d.send(now, nav.Velocity{})
}

func (d *Driver) send(now time.Duration, v nav.Velocity) {
	if d.cfg.Control == msgs.DriverStatusWatch {
		return
	}
	if v != (nav.Velocity{}) {
		d.movedAt, d.rolling = now, true
		d.tracker.stir()
	}
	d.command = v
	d.zeros.Due(now, true)
	d.out.Command(v)
}

// repeatZero makes sure of a stop. While no game runs it falls silent, so that
// people can drive the robot, once the base can hear and has been seen to stop.
func (d *Driver) repeatZero(now time.Duration) {
	const insistence = time.Second
	if d.rolling = d.rolling && !d.tracker.atRest(); d.rolling || d.outputTrouble != "" {
		d.movedAt = now
	}
	insist := d.running() || d.pressed || now-d.movedAt < insistence
	if insist && d.command == (nav.Velocity{}) && d.zeros.Due(now, false) {
		d.send(now, d.command)
	}
}
