package driver

import (
	"math"
	"slices"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/nav"
	"quarry/nodes/internal/wire"
)

const (
	// reaction is the delay, in seconds, that stopping distances allow for.
	reaction = 0.3
	// Motion is refused this far before a limit, so that noise does not carry a robot over it.
	fenceMargin      = 0.01
	separationMargin = 0.02
)

// trouble says why the robot must not move at all, or nothing.
func (d *Driver) trouble(now time.Duration) string {
	if d.pressed {
		return "the emergency stop is pressed"
	}
	if d.latch != "" {
		return d.latch + ": send start to go on"
	}
	for _, check := range [...]func(time.Duration) string{d.planTrouble, d.sightTrouble, d.refereeTrouble, d.peerTrouble} {
		if why := check(now); why != "" {
			return why
		}
	}
	if d.tracker.clock < d.refusedUntil || d.obstructed != nil {
		return d.refusal
	}
	return d.outputTrouble
}

func (d *Driver) planTrouble(now time.Duration) string {
	if d.referee.Alive(now) {
		return d.mismatch
	}
	return ""
}

// sightTrouble is whatever is wrong with the robot's senses, or with where they say it is.
func (d *Driver) sightTrouble(now time.Duration) string {
	if why := d.tracker.trouble(now); why != "" {
		if d.inputTrouble != "" && why != d.tracker.doubt {
			return d.inputTrouble
		}
		return why
	}
	if d.outside != "" {
		return d.outside
	}
	if d.cfg.ScanDistance > 0 && (!d.scanned || now-d.scanArrived > d.cfg.ScanTimeout) {
		return "the laser scan is stale or empty"
	}
	return ""
}

// refereeTrouble enforces the lease: orders count from when this driver sent the report that they answer.
func (d *Driver) refereeTrouble(now time.Duration) string {
	if why := d.referee.Trouble(now, wire.Referee); why != "" {
		return why
	}
	if d.state == nil || d.orders().EchoSession != d.session ||
		d.orders().EchoSequence > d.sequence || now-time.Duration(d.orders().EchoSequence) > d.cfg.LinkTimeout {
		return "the referee does not answer"
	}
	return ""
}

func (d *Driver) peerTrouble(now time.Duration) string {
	for i := range d.peers {
		if p := &d.peers[i]; i != d.cfg.Robot {
			if why := p.link.Trouble(now, p.node); why != "" {
				return why
			}
		}
	}
	return ""
}

// braking is the way from the robot to where it would stop, if told to just after a command.
func (d *Driver) braking(command nav.Velocity) nav.Segment {
	pose := d.tracker.pose
	return nav.Segment{From: pose.At, To: pose.After(command, reaction+command.Linear.Len()/(2*d.cfg.Acceleration)).At}
}

// forbids says why the robot must not obey a command, or nothing. A robot
// that is already too close to something may still move away from it.
func (d *Driver) forbids(command nav.Velocity) string {
	const rounding = 1e-6
	if command.Linear == (nav.Vec{}) {
		return ""
	}
	way, room := d.braking(command), d.setup.Room
	if limit := d.radius + fenceMargin; !room.Clear(way, limit) && !room.Clear(way, min(limit, room.Clearance(way.From))) {
		return "the robot would cross the fence"
	}
	for i, p := range d.peers {
		other := d.setup.Robots[i]
		limit := d.radius + other.Radius + nav.Gap + separationMargin
		if i != d.cfg.Robot && way.Dist(p.braking) < min(limit, p.braking.DistTo(way.From))-rounding {
			return "the robot would come too close to " + other.Name
		}
	}
	if ahead := d.wayAhead(way); d.cfg.ScanDistance > 0 && d.seesObstacle(ahead) {
		if d.pilot != nil && !d.pilot.byNav2 { // Nav2 may be facing a wall: the driver tries its own way
			d.obstructed = &ahead
		}
		return "the laser sees an obstacle in the way"
	}
	return ""
}

// wayAhead is the stretch that must be free of obstacles. A wall just beyond the end of the leg is none.
func (d *Driver) wayAhead(braking nav.Segment) nav.Segment {
	step := braking.To.Sub(braking.From)
	length := max(d.cfg.ScanDistance, step.Len())
	if d.pilot != nil && !d.pilot.byNav2 {
		length = min(length, braking.From.Dist(d.pilot.leg.To))
	}
	return nav.Segment{From: braking.From, To: braking.From.Add(nav.Polar(length, step.Angle()))}
}

func (d *Driver) seesObstacle(way nav.Segment) bool {
	ahead := way.To.Sub(way.From)
	return slices.ContainsFunc(d.echoes, func(p nav.Vec) bool {
		return p.Sub(way.From).Dot(ahead) > 0 && way.DistTo(p) < d.radius
	})
}

// OnScan takes a laser scan. One that measures nothing is no scan.
func (d *Driver) OnScan(now time.Duration, scan *msgs.LaserScan) {
	measured := func(reading float32) bool { return !math.IsNaN(float64(reading)) }
	if !slices.ContainsFunc(scan.Ranges, measured) || !(scan.RangeMin < scan.RangeMax) ||
		!nav.Finite(float64(scan.AngleMin), float64(scan.AngleIncrement)) {
		return
	}
	d.echoes, d.scanned, d.scanArrived = d.echoes[:0], true, now
	for i, reading := range scan.Ranges {
		if math.IsInf(float64(reading), -1) { // ROS's way of saying "too close to measure"
			reading = scan.RangeMin
		}
		if !(reading > 0 && reading >= scan.RangeMin && reading <= scan.RangeMax) {
			continue
		}
		seen := nav.Polar(float64(reading), float64(scan.AngleMin)+float64(i)*float64(scan.AngleIncrement))
		// Echoes from within the rim are of the robot's own posts.
		if onRobot := d.cfg.ScanMount.Compose(nav.Pose{At: seen}); onRobot.At.Len() > d.radius {
			d.echoes = append(d.echoes, d.tracker.pose.Compose(onRobot).At)
		}
	}
	if o := d.obstructed; o != nil && (!d.seesObstacle(*o) || o.From.Dist(d.tracker.pose.At) > 2*pushDistance) {
		d.obstructed = nil
	}
	d.Tick(now)
}

// OnEstop takes the state of the emergency stop.
func (d *Driver) OnEstop(now time.Duration, pressed bool) {
	if d.pressed = pressed; pressed {
		d.latch = "the emergency stop is latched"
	}
	d.Tick(now)
}

// SetTrouble takes what the node's edge knows: why no pose comes, and why a command might not arrive.
func (d *Driver) SetTrouble(input, output string) { d.inputTrouble, d.outputTrouble = input, output }
