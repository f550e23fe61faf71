// Package nav is the geometry of round robots in an arena: poses, paths and distances to walls.
// Lengths are in metres and angles in radians.
package nav

import (
	"fmt"
	"math"
)

// A Vec is a point or a displacement.
type Vec struct{ X, Y float64 }

// Polar returns the vector of the given length and direction.
func Polar(length, angle float64) Vec {
	sin, cos := math.Sincos(angle)
	return Vec{length * cos, length * sin}
}

// Add returns v + w.
func (v Vec) Add(w Vec) Vec { return Vec{v.X + w.X, v.Y + w.Y} }

// Sub returns v − w.
func (v Vec) Sub(w Vec) Vec { return Vec{v.X - w.X, v.Y - w.Y} }

// Scale returns k times v.
func (v Vec) Scale(k float64) Vec { return Vec{k * v.X, k * v.Y} }

// Dot returns the scalar product.
func (v Vec) Dot(w Vec) float64 { return v.X*w.X + v.Y*w.Y }

// Cross is positive if w points to the left of v.
func (v Vec) Cross(w Vec) float64 { return v.X*w.Y - v.Y*w.X }

// Len returns the length of v.
func (v Vec) Len() float64 { return math.Sqrt(v.Dot(v)) }

// Dist returns the distance between two points.
func (v Vec) Dist(w Vec) float64 { return v.Sub(w).Len() }

// Angle returns the direction of v.
func (v Vec) Angle() float64 { return math.Atan2(v.Y, v.X) }

// Rotate turns v anticlockwise.
func (v Vec) Rotate(angle float64) Vec {
	sin, cos := math.Sincos(angle)
	return Vec{cos*v.X - sin*v.Y, sin*v.X + cos*v.Y}
}

// Limit shortens v to the given length, if it is longer.
func (v Vec) Limit(length float64) Vec {
	if l := v.Len(); l > length {
		return v.Scale(length / l)
	}
	return v
}

func (v Vec) String() string {
	tidy := func(x float64) float64 { return math.Round(100*x)/100 + 0 } // adding 0 turns -0 into 0
	return fmt.Sprintf("(%.2f, %.2f)", tidy(v.X), tidy(v.Y))
}

// Wrap brings an angle into [−π, π].
func Wrap(angle float64) float64 { return math.Remainder(angle, 2*math.Pi) }

// Finite reports whether no value is NaN or infinite.
func Finite(values ...float64) bool {
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return false
		}
	}
	return true
}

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

// A Segment is the straight line between two points.
type Segment struct{ From, To Vec }

// Length returns the distance between the ends.
func (s Segment) Length() float64 { return s.From.Dist(s.To) }

// DistTo returns the distance from s to a point.
func (s Segment) DistTo(p Vec) float64 {
	along := s.To.Sub(s.From)
	t := 0.0
	if squared := along.Dot(along); squared > 0 {
		t = min(max(p.Sub(s.From).Dot(along)/squared, 0), 1)
	}
	return p.Dist(s.From.Add(along.Scale(t)))
}

// Dist returns the least distance between two segments.
func (s Segment) Dist(t Segment) float64 {
	if s.splits(t) && t.splits(s) {
		return 0
	}
	return min(s.DistTo(t.From), s.DistTo(t.To), t.DistTo(s.From), t.DistTo(s.To))
}

// splits reports whether the ends of t lie on opposite sides of the line through s.
func (s Segment) splits(t Segment) bool {
	along := s.To.Sub(s.From)
	return along.Cross(t.From.Sub(s.From))*along.Cross(t.To.Sub(s.From)) < 0
}
