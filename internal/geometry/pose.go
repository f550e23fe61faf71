package geometry

import "math"

// A Pose is a position and a heading, and so also a change of frame.
type Pose struct {
	At  Vec
	Yaw float64
}

// Compose takes q, given in the frame of p, into the frame that p is given in.
func (p Pose) Compose(q Pose) Pose {
	return Pose{p.At.Add(q.At.Rotate(p.Yaw)), Wrap(p.Yaw + q.Yaw)}
}

// Inverse returns the pose that undoes p.
func (p Pose) Inverse() Pose {
	return Pose{p.At.Scale(-1).Rotate(-p.Yaw), -p.Yaw}
}

// A Velocity is given in the robot's own frame, with x ahead.
type Velocity struct {
	Linear Vec
	Turn   float64
}

// After returns where a robot at p is after holding v for some seconds.
func (p Pose) After(v Velocity, seconds float64) Pose {
	turn := v.Turn * seconds
	return p.Compose(Pose{v.Linear.Scale(seconds).Rotate(turn / 2), turn})
}

// Towards returns v changed by no more than the given steps in the direction of target.
func (v Velocity) Towards(target Velocity, linearStep, turnStep float64) Velocity {
	next := target
	if change := target.Linear.Sub(v.Linear); change.Len() > linearStep {
		next.Linear = v.Linear.Add(change.Limit(linearStep))
	}
	if change := target.Turn - v.Turn; math.Abs(change) > turnStep {
		next.Turn = v.Turn + math.Copysign(turnStep, change)
	}
	return next
}
