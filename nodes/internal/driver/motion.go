package driver

import (
	"math"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// asGoodAsThere is how near its end a route counts as driven, if the robot may go no further.
const asGoodAsThere = 0.02

// motion is the part of a driver that moves the robot.
type motion struct {
	command  geometry.Velocity // the last one sent
	movedAt  time.Duration     // or when a zero was last in doubt
	rolling  bool              // not seen at rest since it was last told to move
	zeros    wire.Repeater
	pilot    *pilot // nil unless a route is being driven
	taken    *pilot // the latest, to go on with after a stop
	twirl    *twirl // nil unless the robot is turning on the spot to be seen
	woken    bool   // it has twirled, which makes a localiser speak
	finished uint64

	input        geometry.Velocity // from Nav2 or a person
	inputArrived time.Duration
	inputRepeats bool // it came soon after the one before
	nav2Goal     *geometry.Vec
	nav2Asked    time.Duration
	nav2Busy     bool // it has been given a goal, which has not been taken back
	shunNav2     bool // it broke a rule: the driver does the rest of this move itself

	stalls       int // readings in a row
	progress     progressWatch
	refusals     int
	refusal      string
	refusedUntil time.Duration // on the robot's clock
	obstructed   geometry.Path // the way in which the laser saw something
}

// OnInput takes a velocity from Nav2 or from a person.
func (d *Driver) OnInput(now time.Duration, v geometry.Velocity) {
	if !geometry.Finite(v.Linear.Len(), v.Turn) {
		v = geometry.Velocity{}
	}
	d.inputRepeats = now-d.inputArrived <= d.cfg.LinkTimeout
	d.input, d.inputArrived = v, now
}

// inputLapsed reports whether whoever steers has gone silent. A key that is held down is slow to repeat the first time.
func (d *Driver) inputLapsed(now time.Duration) bool {
	const keyboardDelay = 750 * time.Millisecond
	timeout := d.cfg.LinkTimeout
	if d.cfg.Control == msgs.DriverStatusTeleop && !d.inputRepeats {
		timeout = max(timeout, keyboardDelay)
	}
	return now-d.inputArrived > timeout
}

// drive answers a fresh pose.
func (d *Driver) drive(now, elapsed time.Duration) {
	const longestStep = 0.1 // seconds: a late pose is no reason to leap
	const proof = 2         // readings
	if d.pilot == nil && d.permitted() && d.ordered(wire.Drive) {
		if !d.resumes() {
			d.taken, d.nav2Goal = newPilot(&d.cfg, d.orders().RouteID, d.route()), nil
		}
		d.pilot = d.taken
	}
	if d.stalls++; d.idle() || !d.response.stalled(d.jumps()) {
		d.stalls = 0
	}
	var wanted geometry.Velocity
	switch {
	case d.idle():
		if d.running() {
			d.halt(now)
		}
		return
	case d.stalls >= proof:
		d.giveUp(now, "the robot is stuck: it does not move as it is told")
		return
	case d.twirl != nil:
		wanted = d.identify()
	case d.pilot != nil:
		wanted = d.follow(now, elapsed)
	default:
		wanted = d.passed()
	}
	if d.idle() || d.twirl == nil && (d.pilot == nil || d.pilot.byNav2) && d.inputLapsed(now) {
		d.halt(now)
		return
	}
	seconds := min(elapsed.Seconds(), longestStep)
	next := d.command.Towards(wanted, d.cfg.Acceleration*seconds, d.cfg.TurnAccel*seconds)
	if why := d.forbids(next); why != "" {
		if d.halt(now); !d.hesitates() {
			d.refuse(now, why)
		}
		return
	}
	if next != (geometry.Velocity{}) {
		d.refusal = ""
	}
	d.send(now, next)
}

func (d *Driver) route() (route geometry.Path) {
	for _, p := range d.orders().Route {
		route = append(route, wire.Vec(p))
	}
	return route
}

// resumes reports whether the ordered route is the latest that was taken, or now its continuation.
func (d *Driver) resumes() bool {
	return d.taken != nil && (d.taken.id == d.orders().RouteID || d.taken.extend(d.orders().RouteID, d.route()))
}

// follow returns the velocity that the route calls for, or drops the pilot.
func (d *Driver) follow(now, elapsed time.Duration) geometry.Velocity {
	p, pose := d.pilot, d.predicted
	if d.progress.idleFor(p.id, p.remaining(pose.At), min(elapsed, calmTime)) > d.cfg.StuckTimeout {
		why := "the robot is stuck: it gets no nearer to its goal"
		if p.byNav2 {
			why += "; check that Nav2 reads goal_pose and writes cmd_vel_in"
		}
		d.giveUp(now, why)
		return geometry.Velocity{}
	}
	if d.leftToNav2(now) {
		return d.passed()
	}
	if p.track(pose.At) > pushDistance+d.tracker.leeway {
		d.tracker.pushes++
		d.refuse(now, "the robot was pushed off its route")
		return geometry.Velocity{}
	}
	wanted := p.steer(pose, d.command, d.speedLimit())
	// A route ends once the command has come down to zero within the limits.
	if p.done && d.command == wanted {
		d.finishRoute()
	}
	return wanted
}

func (d *Driver) finishRoute() {
	d.finished, d.pilot, d.refusals, d.progress, d.shunNav2 = d.pilot.id, nil, 0, progressWatch{}, false
}

// passed is the velocity of Nav2 or a person, slowed to the limits along the same curve.
func (d *Driver) passed() geometry.Velocity {
	v := d.input
	if !d.cfg.Holonomic {
		v.Linear.Y = 0
	}
	excess := max(1, v.Linear.Len()/d.cfg.MaxSpeed, math.Abs(v.Turn)/d.cfg.MaxTurnRate)
	return geometry.Velocity{Linear: v.Linear.Scale(1 / excess), Turn: v.Turn / excess}
}

// speedLimit is the least of the robot's, the stage's goal's, and what the room ahead and the unknown lag allow.
func (d *Driver) speedLimit() float64 {
	const cautious = 0.12               // m/s
	const squeezing, perMetre = 0.04, 3 // m/s with no room to spare, and more for each metre of it
	limit, g, stage := d.cfg.MaxSpeed, &d.goal, &d.state.Stage
	if speed := math.Hypot(g.Velocity.X, g.Velocity.Y); speed > 0 && stage.Phase == msgs.StageMoving &&
		wire.TurnOf(stage) == (wire.Turn{Game: g.Game, Episode: g.Episode, Stage: g.Stage}) {
		limit = min(limit, speed)
	}
	if !d.response.known {
		limit = min(limit, cautious)
	}
	ahead := d.pilot.ahead(d.braking(d.command).Length())
	for _, at := range [...]geometry.Vec{d.predicted.At, ahead[len(ahead)-1]} {
		rim := d.radius + d.bound
		clearance, _ := d.setup.Room.Nearest(at, rim+limit/perMetre)
		limit = min(limit, squeezing+perMetre*(clearance-rim))
	}
	return limit
}

// refuse stops the robot. On a route it also reports a fault for a moment, so that the referee plans afresh.
func (d *Driver) refuse(now time.Duration, why string) {
	const mostRefusals = 8
	d.halt(now)
	if d.pilot != nil && d.obstructed == nil && d.pilot.remaining(d.predicted.At) < asGoodAsThere {
		d.finishRoute()
		return
	}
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

// hesitates reports whether a robot that has been stopped should first turn back to its route, and try again. In a
// door, a localiser's correction often leaves it aimed at the margin; that is no reason to stop the others too.
func (d *Driver) hesitates() bool {
	const patience, progress = 3 * time.Second, 0.05
	p := d.pilot
	if p == nil || p.byNav2 || d.obstructed != nil || d.corrected == 0 || p.remaining(d.predicted.At) < asGoodAsThere {
		return false
	}
	if p.haltedAt == 0 || p.along > p.haltedAlong+progress {
		p.haltedAt, p.haltedAlong = d.tracker.clock, p.along
	}
	p.rolling = false
	return d.tracker.clock-p.haltedAt < patience
}

func (d *Driver) giveUp(now time.Duration, why string) {
	d.latch, d.pilot, d.twirl, d.refusals, d.progress = why, nil, nil, 0, progressWatch{}
	d.halt(now)
}

// halt sends zero at once: in an emergency the base brakes as hard as it can.
func (d *Driver) halt(now time.Duration) { d.send(now, geometry.Velocity{}) }

func (d *Driver) send(now time.Duration, v geometry.Velocity) {
	if d.cfg.Control == msgs.DriverStatusWatch {
		return
	}
	if v != (geometry.Velocity{}) {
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
	insist := d.running() || d.estop.Pressed() || now-d.movedAt < insistence
	if insist && d.command == (geometry.Velocity{}) && d.zeros.Due(now, false) {
		d.send(now, d.command)
	}
}
