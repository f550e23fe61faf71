package driver

import (
	"math"

	"quarry/internal/geometry"
	"quarry/msgs"
)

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
	switch {
	case p.byLegs:
		p.rejoin(at, p.to)
	case p.onWay():
		p.resume()
	default:
		p.rejoin(at, p.route.Length())
	}
	p.course.rolling = !p.byLegs
}

// borrow takes a whole way from Nav2 for a stretch, and reports whether it has. Nav2 cuts
// corners, which may break a rule beside a wall or a robot; that is no reason to stop the others.
func (p *pilot) borrow(broken msgs.Reason) bool {
	const stretch = 1.0
	if !p.byNav2 || p.byLegs || !p.onWay() || broken.Code != msgs.ReasonFence && broken.Code != msgs.ReasonTooClose {
		return false
	}
	p.resume()
	p.ownUntil, p.course.rolling = p.along+stretch, false
	return true
}

// onWay reports whether the robot is near enough to its way not to count as pushed off it.
func (p *pilot) onWay() bool { return p.off < 0.85*pushDistance }

func (p *pilot) resume() {
	p.byNav2, p.from = false, p.along
	p.survey()
}
