package driver

import (
	"cmp"
	"time"

	"quarry/internal/geometry"
	"quarry/nodes/internal/traffic"
	"quarry/nodes/internal/wire"
)

// Motion is refused this far before a limit, so that noise does not carry a robot over it.
const (
	fenceMargin      = 0.01
	steeredMargin    = 0.025 // a person may push at the fence for minutes, and creep on with each noisy pose
	separationMargin = 0.02
)

// trouble says why the robot must not move at all, or nothing. A robot
// that does not know where it is may still turn on the spot, if that is all.
func (d *Driver) trouble(now time.Duration, onTheSpot bool) string {
	switch {
	case d.estop.Pressed():
		return "the emergency stop is pressed"
	case d.lost != "":
		return d.lost
	case d.latch != "":
		return d.latch + ": send start to go on"
	case d.mismatch != "" && d.referee.Alive(now):
		return d.mismatch
	}
	why := d.poseTrouble(now)
	if !onTheSpot {
		why = cmp.Or(why, d.placementTrouble(), d.scanTrouble(now))
	}
	if why = cmp.Or(why, d.refereeTrouble(now), d.peerTrouble(now)); why != "" {
		return why
	}
	if !onTheSpot && (d.tracker.clock < d.refusedUntil || d.obstructed != nil) {
		return d.refusal
	}
	return d.outputTrouble
}

func (d *Driver) poseTrouble(now time.Duration) string {
	why := d.tracker.trouble(now)
	if why != "" && why != d.tracker.doubt {
		return cmp.Or(d.sourceTrouble, d.inputTrouble, why)
	}
	return cmp.Or(d.sourceTrouble, why)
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
func (d *Driver) braking(command geometry.Velocity) geometry.Segment {
	seconds := d.response.reaction() + command.Linear.Len()/(2*d.cfg.Acceleration)
	return geometry.Segment{From: d.tracker.pose.At, To: d.predicted.After(command, seconds).At}
}

// forbids says why the robot must not obey a command, or nothing. A robot
// that is already too close to something may still move away from it.
func (d *Driver) forbids(command geometry.Velocity) string {
	const rounding = 1e-6
	if command.Linear == (geometry.Vec{}) {
		return ""
	}
	way := d.braking(command)
	if d.crossesFence(way) {
		return "the robot would cross the fence"
	}
	for i, p := range d.peers {
		other := d.setup.Robots[i]
		limit := d.radius + other.Radius + max(traffic.Gap, d.bound+p.bound.Metres) + separationMargin
		if i != d.cfg.Robot && way.Distance(p.braking) < min(limit, p.braking.DistanceTo(way.From))-rounding {
			return "the robot would come too close to " + other.Name
		}
	}
	if d.cfg.ScanDistance == 0 {
		return ""
	}
	ahead := d.wayAhead(way)
	why := d.laserForbids(ahead)
	if why != "" && d.pilot != nil && !d.pilot.byNav2 { // Nav2 may be facing a wall: the driver tries its own way
		d.obstructed = ahead
	}
	return why
}

func (d *Driver) crossesFence(way geometry.Segment) bool {
	room, touching, margin := d.setup.Room, d.radius+d.bound, fenceMargin
	if d.pilot == nil {
		margin = steeredMargin
	}
	if room.Keeps(way, touching+margin) {
		return false
	}
	clearance := room.Clearance(way.From)
	if !room.Keeps(way, min(touching+margin, clearance)) {
		return true
	}
	// Drift may eat up the clearance of a robot that drives along a wall.
	return clearance < touching && room.Clearance(way.To) < min(touching, clearance+d.growth()*way.Length())
}

// OnEstop takes the state of an emergency stop.
func (d *Driver) OnEstop(now time.Duration, button wire.Button, pressed bool) {
	if d.estop.Set(button, pressed); pressed {
		d.latch = "the emergency stop is latched"
	}
	d.Tick(now)
}

// SetTrouble takes what the node's edge knows: why no pose comes, and why a command might not arrive.
func (d *Driver) SetTrouble(input, output string) { d.inputTrouble, d.outputTrouble = input, output }

// SetSourceTrouble takes why the poses that do come must not be trusted, or nothing.
func (d *Driver) SetSourceTrouble(why string) { d.sourceTrouble = why }

// SetLimits changes the greatest speed and rate of turn. A robot that is faster slows down within its limits of acceleration.
func (d *Driver) SetLimits(speed, turnRate float64) {
	d.cfg.MaxSpeed, d.cfg.MaxTurnRate = speed, turnRate
}
