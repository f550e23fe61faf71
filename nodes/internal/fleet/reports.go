package fleet

import (
	"math"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// OnReport takes a driver's report.
func (f *Fleet) OnReport(now time.Duration, robot int, report *msgs.DriverReport) {
	f.roster.robots[robot].released.reporting = report.Status.Session
	f.take(now, robot, report)
}

func (f *Fleet) take(now time.Duration, robot int, report *msgs.DriverReport) {
	r, s := f.roster.robots[robot], &report.Status
	first, before := !r.link.Heard(), r.Status
	if !wire.Sound(s) || !(report.PoseError.Metres >= 0 && report.PoseError.Growth >= 0) || !r.link.Accept(now, s.Session, s.Sequence) {
		return
	}
	r.DriverReport = *report
	f.orders.renewLease(robot, report)
	switch {
	case r.Dropped:
	case first && report.Pushed: // the fleet before this one had yet to deal with it
		f.pushed(robot)
	case s.Session != before.Session:
		f.navigator.withdraw()
	case s.ClockResets != before.ClockResets:
		f.navigator.withdraw()
		f.mission.Notice(Event{Kind: ClockReset, Robot: robot})
	case s.Pushes != before.Pushes:
		f.pushed(robot)
	}
	if s.Located {
		f.checkHandover(r)
		r.located = *s
	}
	f.Update(now)
}

func (f *Fleet) pushed(robot int) {
	f.navigator.startOver()
	set(f.orders, &f.orders.of(robot).Pushed, true)
	f.mission.Notice(Event{Kind: Pushed, Robot: robot})
}

// TakePush reports whether a robot has been pushed since the last call. Until then its driver remembers the push too, for the next fleet.
func (f *Fleet) TakePush(robot int) bool {
	pushed := f.orders.of(robot).Pushed
	set(f.orders, &f.orders.of(robot).Pushed, false)
	return pushed
}

// checkHandover pauses the fleet if a new driver finds its robot elsewhere than
// the last one left it: a robot that has rebooted reads zero wherever it stands.
func (f *Fleet) checkHandover(r *Robot) {
	const leeway = 0.3                 // metres, beyond what the robot needed to stop
	const resting, turning = 0.15, 1.2 // radians
	last := &r.located
	if !last.Located || last.Session == r.Status.Session || r.Watched() || r.Dropped || !f.orders.Running && !f.orders.Begun {
		return
	}
	left, found := r.At(), wire.Vec(r.Status.Position)
	twist := math.Abs(geometry.Wrap(r.Status.Yaw - last.Yaw))
	if found.Distance(left) > leeway+2*math.Hypot(last.Braking.X, last.Braking.Y) || twist > turning || last.AtRest && twist > resting {
		f.interlock.pause()
		f.out.Log.Warnf("%s was left at %v, and its new driver finds it at %v, turned by %.0f°: make sure that it stands so, and send start",
			r.Name, geometry.Format(left), geometry.Format(found), twist*180/math.Pi)
		f.pushed(r.index)
	}
}

// A releasedDriver follows what a driver says on driver_status and pose_error, in case it is too old to send reports.
type releasedDriver struct {
	session   uint64
	since     time.Duration // when that session was first heard
	bound     wire.Bound
	reporting uint64 // the latest session that has sent a report
}

// OnBound takes a driver's bound on the error of its pose.
func (f *Fleet) OnBound(robot int, m *msgs.PoseError) {
	old := &f.roster.robots[robot].released
	old.bound.Accept(old.session, m)
}

// OnStatus takes a driver's status. That is part of its report, and so is news only from a driver that sends none.
func (f *Fleet) OnStatus(now time.Duration, robot int, s *msgs.DriverStatus) {
	const discovery = time.Second // by which one topic may be found before another
	old := &f.roster.robots[robot].released
	if s.Session != old.session {
		old.session, old.since = s.Session, now
	}
	if now-old.since >= discovery && s.Session != old.reporting {
		f.take(now, robot, wire.ReportOf(s, old.bound.PoseError))
	}
}
