package driver

import (
	"math"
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
func (n *nav2Handover) delegate(now time.Duration, p *pilot, pose *localisation, in *velocityInput) bool {
	const askAgain = 2 * time.Second
	here, end := pose.tracker.pose, p.goal()
	far := here.At.Distance(end) > n.Handover
	fresh := n.goal == nil || *n.goal != end
	if fresh && !n.busy {
		p.byNav2, in.velocity = far, still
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

// goal is where Nav2 is to take the robot.
func (p *pilot) goal() geometry.Vec {
	if p.byLegs {
		return p.end()
	}
	return p.route[len(p.route)-1]
}

// nextGoal is where Nav2 should be heading now.
func (p *pilot) nextGoal() geometry.Vec {
	const lookahead = 0.5
	if p.byLegs {
		return p.end()
	}
	return p.route.At(p.along + lookahead)
}

// poses returns Nav2's goal in some frame: the end of the leg, or the rest of the route at the spacing of a planner's path.
func (p *pilot) poses(frame geometry.Pose) (poses []geometry.Pose) {
	const spacing = 0.05
	if p.byLegs {
		return append(poses, frame.Compose(geometry.Pose{At: p.end(), Yaw: p.heading(p.to)}))
	}
	rest := p.route.Between(min(p.along, p.route.Length()-spacing), math.Inf(1))
	yaw := 0.0
	for i := 1; i < len(rest); i++ {
		step := rest[i].Sub(rest[i-1])
		yaw = step.Angle()
		count := math.Ceil(step.Len() / spacing)
		for j := range int(count) {
			poses = append(poses, frame.Compose(geometry.Pose{At: rest[i-1].Add(step.Scale(float64(j) / count)), Yaw: yaw}))
		}
	}
	return append(poses, frame.Compose(geometry.Pose{At: p.goal(), Yaw: yaw}))
}

// watch notes how far Nav2 has brought the robot along a whole way. On a detour it may skip a part.
func (p *pilot) watch(at geometry.Vec) {
	const window = 0.3
	if !p.byLegs {
		p.along, p.off = p.route.Project(at, p.along-window, p.along+window+3*p.off)
	}
}

// takeBack goes on along the route if Nav2 has kept to it, and else straight to Nav2's goal.
func (p *pilot) takeBack(at geometry.Vec) {
	const kept = pushDistance / 2
	switch {
	case p.byLegs:
		p.rejoin(at, p.to)
	case p.off > kept:
		p.rejoin(at, p.route.Length())
	default:
		p.byNav2, p.from = false, p.along
		p.survey()
	}
	p.course.rolling = !p.byLegs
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
