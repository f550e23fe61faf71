package driver

import (
	"cmp"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

// A reporter knows what the fleet has been told.
type reporter struct {
	repeats wire.Repeater
	status  msgs.DriverStatus
	step    uint64 // these two of the orders that the status answered
	starts  uint32

	pushed   bool   // the fleet has yet to deal with a push
	pushedAt uint64 // the first report of the latest
}

// due reports whether to send a status now: soon after the last, or if it is news.
func (r *reporter) due(now time.Duration, s *msgs.DriverStatus, orders *msgs.Orders) bool {
	const newsworthy = 0.03 // metres: keeps the others informed when a simulator outruns the wall clock
	last := &r.status
	changed := s.AtRest != last.AtRest || s.FinishedRoute != last.FinishedRoute || s.Fault != last.Fault || s.Pushes != last.Pushes ||
		wire.Vec(s.Position).Distance(wire.Vec(last.Position)) > newsworthy || orders.Step != r.step || orders.Starts != r.starts
	return r.repeats.Due(now, changed)
}

// note takes the status that is being sent. The fleet's word on pushes counts once it has heard of them all.
func (r *reporter) note(s *msgs.DriverStatus, orders *msgs.Orders, order *msgs.Order) {
	if s.Pushes != r.status.Pushes {
		r.pushed, r.pushedAt = true, s.Sequence
	} else if order.Drift.Session == s.Session && order.EchoSequence >= r.pushedAt {
		r.pushed = order.Pushed
	}
	r.status, r.step, r.starts = *s, orders.Step, orders.Starts
}

func (d *Driver) report(now time.Duration) {
	tracker, way := &d.pose.tracker, d.braking(d.base.command)
	pose, braking := tracker.best(), way.To.Sub(way.From)
	s := msgs.DriverStatus{
		Session: d.session, Sequence: max(d.fleet.asked+1, uint64(now)), Plan: d.fleet.plan, Control: d.Control,
		HeardSession: d.fleet.Session, HeardSequence: d.fleet.Sequence,
		Located: tracker.fault(now) == none, Position: wire.Point(pose.At), Yaw: pose.Yaw,
		Braking: msgs.Vector3{X: braking.X, Y: braking.Y}, AtRest: tracker.atRest() && d.route.pilot == nil && !d.spin.active,
		FinishedRoute: d.fleet.finished, Fault: d.fault.Text, Latched: d.latched(), Estop: d.estop.Pressed(),
		Pushes: tracker.pushes, ClockResets: tracker.clockResets,
	}
	if !d.reports.due(now, &s, &d.fleet.Orders) {
		return
	}
	d.reports.note(&s, &d.fleet.Orders, &d.fleet.order)
	d.fleet.asked = s.Sequence
	report := &msgs.DriverReport{Status: s, Reason: d.fault, Pushed: d.reports.pushed, PoseError: msgs.PoseError{
		Session: d.session, Sequence: s.Sequence, Metres: d.Bound(), Limit: d.MaxPoseError,
		Reckoned: d.Reckons(), PutBack: d.pose.tiedByHand(), Growth: d.pose.bound.growth(),
	}}
	if p := d.route.pilot; p != nil { // it steers by a pose that the robot has yet to reach
		report.Route, report.Remaining = p.id, p.remaining(d.pose.predicted.At)+d.pose.predicted.At.Distance(tracker.pose.At)
	}
	if d.fault != none {
		report.Reason.Robot = cmp.Or(d.fault.Robot, d.body.Name)
	}
	if d.pose.bound.settled {
		report.Drift = d.DriftRecord()
	}
	d.Report(report)
}

// reportLaserPose says where the laser is, unless the pose is in any doubt.
func (d *Driver) reportLaserPose(now time.Duration) {
	const least, yawPerMetre = 0.05, 0.7 // a good localiser errs by 0.05 m and 2°
	l := &d.pose
	if d.Tracked == nil || cmp.Or(l.fault(now), l.doubt(), l.lost) != none {
		return
	}
	d.Tracked(&msgs.LaserPose{
		Stamp: locate.TimeOf(l.tracker.stamp), Pose: locate.Raise(l.tracker.pose), Mount: locate.Raise(d.ScanMount),
		Error: max(d.Bound(), least), YawError: yawPerMetre*max(l.bound.corrected, least) + l.bound.reckoned.Radians,
	})
}

func (d *Driver) latched() bool { return d.latch != none || d.pose.lost != none }

// announce logs a new fault. What is usual while the nodes come up is no warning.
func (d *Driver) announce() {
	switch code := d.fault.Code; {
	case code == msgs.ReasonNone:
		d.Log.Infof("ready")
	case code == msgs.ReasonPlanMismatch:
		d.Log.Errorf("%s", d.fault.Text)
	case d.fleet.Running && d.fleet.Begun || d.latched() || code == msgs.ReasonMisconfigured || d.fault == d.pose.doubt():
		d.Log.Warnf("stopped: %s", d.fault.Text)
	default:
		d.Log.Infof("%s", d.fault.Text)
	}
}

// Status returns the latest that was reported.
func (d *Driver) Status() *msgs.DriverStatus { return &d.reports.status }

// Fault returns why the robot must not move.
func (d *Driver) Fault() msgs.Reason { return d.fault }

// Concern says what a person should know of a robot that has no fault, or nothing.
func (d *Driver) Concern() string {
	if d.steered() {
		return d.route.refusal.Text
	}
	return d.pose.astray
}

// Lag returns the delay between a command and the poses that show it, if it has been measured.
func (d *Driver) Lag() (lag time.Duration, known bool) { return d.response.lag, d.response.known }
