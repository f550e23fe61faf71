package driver

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

// A localisation knows where the robot is, and whether that can be trusted.
type localisation struct {
	*robot
	placement
	tracker tracker
	bound   errorBound
	resets  resetChecker

	estimate, previous locate.Estimate // the latest that were believed
	predicted          geometry.Pose   // where the robot will be when the next command takes effect

	lost, unsure, distrusted msgs.Reason // why it must be put back; why a localiser is not good enough; and as the node's edge says
	silence                  string      // why no pose comes, if the node's edge knows
}

// read takes a pose, and returns the time since the one before, or false if it is of no use.
func (l *localisation) read(now time.Duration, e locate.Estimate) (elapsed time.Duration, fresh bool) {
	first := l.tracker.readings == 0
	if first && geometry.Finite(e.Pose.At.X, e.Pose.At.Y, e.Pose.Yaw) {
		l.estimate, l.placement = e, l.place(&e)
	}
	elapsed, fresh = l.tracker.read(now, e.Stamp, l.frame.Compose(e.Pose))
	if !fresh {
		return 0, false
	}
	l.previous, l.estimate = l.estimate, e
	if first {
		l.forgetDrift()
	}
	if l.changedSource() {
		l.resets = resetChecker{}
	}
	return elapsed, true
}

// changedSource reports whether motion is judged by other poses than before, as when a localiser was heard before its odometry.
func (l *localisation) changedSource() bool {
	return (l.estimate.Odometry == nil) != (l.previous.Odometry == nil)
}

func (l *localisation) reckons() bool { return l.estimate.Drifts || l.PlacedAt != nil }

// tiedByHand reports whether the frame was found from the robot on its mark, and so is lost if the base or the driver restarts.
func (l *localisation) tiedByHand() bool { return l.putBack || l.PlacedAt != nil }

// forgetDrift notes that the robot stands on its mark.
func (l *localisation) forgetDrift() {
	var known locate.Error
	if l.estimate.Drifts {
		l.bound.drift.Rate = l.Drift
	}
	if l.reckons() {
		known = l.Placement
	}
	l.bound.reckonFrom(l.tracker.pose.At, known)
}

// reframe puts the poses' frame elsewhere, where nothing has drifted.
func (l *localisation) reframe(frame geometry.Pose) {
	l.frame, l.lost, l.bound.inherited = frame, none, nil
	l.tracker.moveTo(frame.Compose(l.estimate.Pose))
	l.forgetDrift()
}

// takeMark obeys the command placed. A localiser knows better, so its pose stays.
func (l *localisation) takeMark() {
	if l.reckons() {
		l.reframe(l.mark.Compose(l.tracker.best().Inverse()).Compose(l.frame))
		l.putBack, l.misplaced, l.astray = true, none, ""
		l.Log.Infof("the robot is taken to stand on %s", describe(l.mark))
	}
}

// lose gives the pose up until the robot has been put back.
func (l *localisation) lose(why string) {
	l.lost = cmp.Or(l.lost, wire.Reasonf(msgs.ReasonPoseLost, "%s: %s (this one's mark is %s)", why, wire.PutBack, describe(l.mark)))
}

// checkReset deals with a base or a simulator that has restarted, and returns any reason to wait for a start.
func (l *localisation) checkReset(begun bool, unseenTurn float64) msgs.Reason {
	odometry := l.estimate.Smooth()
	reset := l.resets.leapsToZero(odometry, l.tracker.atRest(), l.MaxJump, unseenTurn)
	switch {
	case simulatorReset(l.previous.Stamp, l.estimate.Stamp):
		l.reframe(l.firstFrame)
	case !reset:
	case l.tiedByHand() || l.reckons() && begun && math.Abs(odometry.Yaw) >= nearZero:
		l.lose("the odometry was reset to zero")
	case begun:
		return passing(msgs.ReasonOdometryReset, "the odometry was reset to zero, so the robot must be put where it reads zero, or be localised again")
	}
	return none
}

// check judges the pose that has just been read.
func (l *localisation) check(elapsed time.Duration, orders *msgs.Orders) {
	b, at := &l.bound, l.tracker.pose.At
	if l.reckons() {
		for i := range b.inherited {
			l.inherit(&b.inherited[i])
		}
		b.reckon(at)
	}
	if !l.estimate.Drifts {
		b.correct(l.estimate.Error, l.estimate.Pose.At.Distance(l.previous.Pose.At), elapsed)
	}
	b.inherited, l.tracker.leeway = nil, 2*min(b.corrected, l.MaxPoseError)
	switch {
	case b.metres() <= l.MaxPoseError:
		l.unsure = none
	case b.reckoned.Metres > b.corrected:
		l.lose(fmt.Sprintf("the odometry may have drifted by %.2f m", l.MaxPoseError))
	case l.unsure == none:
		l.unsure = wire.Reasonf(msgs.ReasonLocaliserUnsure, "the localiser may be wrong by %.2f m, which is more than max_pose_error: "+
			"give it the robot's pose, or let it settle by sending identify or driving the robot about", b.metres())
	}
	l.unsure.Observed = l.unsure.Code != msgs.ReasonNone && !l.estimate.Old // an old pose is renewed by the spin after a start
	l.checkPlace(orders)
}

// jumps is how far the poses by which motion is judged have lately been seen to jump.
func (l *localisation) jumps() float64 {
	if l.estimate.Odometry != nil {
		return 0
	}
	return 2 * l.bound.scatter
}

// fault says why the poses cannot be steered by.
func (l *localisation) fault(now time.Duration) msgs.Reason {
	why := l.tracker.fault(now)
	if why.Observed {
		why.Text = cmp.Or(l.silence, why.Text)
	}
	return cmp.Or(l.distrusted, why)
}

// doubt says why the robot may not be where it is taken to be.
func (l *localisation) doubt() msgs.Reason {
	return cmp.Or(wire.ReasonOf(msgs.ReasonMisconfigured, l.Doubt), wire.ReasonOf(msgs.ReasonLocaliserUnsure, l.estimate.Doubt), l.unsure, l.misplaced, l.outside)
}

// SetSourceTrouble takes why the poses that do come must not be trusted, or nothing.
func (d *Driver) SetSourceTrouble(why string) {
	d.pose.distrusted = wire.ReasonOf(msgs.ReasonMisconfigured, why)
}

// Reckons reports whether the pose rests on where the robot was put down.
func (d *Driver) Reckons() bool { return d.pose.reckons() }

// Pose returns the latest pose that was believed, in the poses' frame.
func (d *Driver) Pose() geometry.Pose { return d.pose.estimate.Pose }

// InArena takes a pose from the poses' frame to the arena's.
func (d *Driver) InArena(p geometry.Pose) geometry.Pose { return d.pose.frame.Compose(p) }

// Stamp returns the stamp of the latest pose that was believed, and when that came.
func (d *Driver) Stamp() (stamp, arrived time.Duration) {
	return d.pose.tracker.stamp, d.pose.tracker.arrived
}
