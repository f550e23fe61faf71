package driver

import (
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
)

// A nav2Handover hands a route to Nav2, whole or leg by leg, and takes it back for the last stretch.
type nav2Handover struct {
	*robot
	wholeWays bool // Nav2 takes them
	goal      *geometry.Vec
	asked     time.Duration
	busy      bool // Nav2 has been given a goal, which has not been taken back
}

// SetWholeWays says whether Nav2 takes a whole way as one goal. It counts from the next route.
func (d *Driver) SetWholeWays(taken bool) { d.nav2.wholeWays = taken }

// byLegs reports whether a route must be divided at every corner.
func (n *nav2Handover) byLegs() bool { return n.Control == msgs.DriverStatusNav2 && !n.wholeWays }

// delegate reports whether Nav2 steers now.
func (n *nav2Handover) delegate(now time.Duration, p *pilot, pose *localisation, in *velocityInput, command geometry.Velocity) bool {
	const askAgain = 2 * time.Second
	here, end := pose.tracker.pose, p.goal()
	far := here.At.Distance(end) > n.Handover
	fresh := n.goal == nil || *n.goal != end
	if (fresh && !n.busy || p.ownUntil > 0) && p.along >= p.ownUntil {
		p.byNav2, p.ownUntil, in.velocity = far, 0, still
		if p.course.rolling { // it rolls on for the moment that Nav2 takes to begin
			in.velocity, in.arrived = command, now
		}
	}
	n.goal = &end
	if p.byNav2 {
		p.watch(here.At)
	}
	if p.byNav2 && !far {
		p.takeBack(here.At)
	}
	if p.byNav2 && (fresh || !n.busy || now-max(n.asked, in.arrived) > askAgain) {
		n.asked, n.busy = now, true
		n.Goal(p.poses(pose.frame.Inverse())...)
	}
	// Nav2 backs away from a goal only in a recovery, which nobody has asked for.
	if v := in.velocity.Linear; v.X < 0 && v.Rotate(here.Yaw).Dot(here.At.Sub(p.nextGoal())) > 0 {
		in.velocity = still
	}
	return p.byNav2
}

// recall takes the goal back at a handover, a pause or a fault, and reports whether there was one.
func (n *nav2Handover) recall(here geometry.Pose) bool {
	if !n.busy {
		return false
	}
	n.busy = false
	n.Cancel(here)
	return true
}

// OnNav2Failure stops the robot until the next start. The driver does not go on
// by itself, for what stopped Nav2 may be something that only Nav2 sees.
func (d *Driver) OnNav2Failure(now time.Duration, why string) {
	d.giveUp(now, msgs.ReasonNav2Failed, why)
	d.Tick(now)
}
