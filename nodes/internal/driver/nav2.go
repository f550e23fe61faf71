package driver

import (
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
)

// A nav2Handover hands each leg to Nav2, and takes it back for the last stretch.
type nav2Handover struct {
	*robot
	goal  *geometry.Vec
	asked time.Duration
	busy  bool // Nav2 has been given a goal, which has not been taken back
}

// delegate reports whether Nav2 steers now.
func (n *nav2Handover) delegate(now time.Duration, p *pilot, pose *localisation, in *velocityInput) bool {
	const askAgain = 2 * time.Second
	here, end := pose.tracker.pose, p.end()
	far := here.At.Distance(end) > n.Handover
	fresh := n.goal == nil || *n.goal != end
	if fresh {
		n.goal, p.byNav2, in.velocity = &end, far, still
	}
	if p.byNav2 && !far {
		p.rejoin(here.At)
	}
	if p.byNav2 && (fresh || !n.busy || now-max(n.asked, in.arrived) > askAgain) {
		n.asked, n.busy = now, true
		n.Goal(pose.frame.Inverse().Compose(geometry.Pose{At: end, Yaw: p.heading(p.to)}))
	}
	// Nav2 backs away from a goal only in a recovery, which nobody has asked for.
	if v := in.velocity.Linear; v.X < 0 && v.Rotate(here.Yaw).Dot(here.At.Sub(end)) > 0 {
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
