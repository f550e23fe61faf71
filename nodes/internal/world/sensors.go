package world

import (
	"math"

	"quarry/internal/geometry"
	"quarry/nodes/internal/locate"
)

// senses is what a base believes of its pose.
type senses struct {
	mark     geometry.Pose
	odometry geometry.Pose
	drift    locate.Error // signed, for each metre

	fixed   bool
	fixedAt geometry.Pose // by the odometry
}

// upTo draws a number between -most and most.
func (w *World) upTo(most float64) float64 { return most * (2*w.random.Float64() - 1) }

func (w *World) anyHeading() float64 { return w.upTo(math.Pi) }

func (w *World) fitSensors(b *Base) {
	b.mark, b.odometry = b.Pose, b.Pose
	if w.cfg.OdometryZero != nil {
		b.odometry = *w.cfg.OdometryZero
	}
	if w.cfg.Drift != (locate.Error{}) {
		b.drift = locate.Error{Metres: w.upTo(w.cfg.Drift.Metres), Radians: w.upTo(w.cfg.Drift.Radians)}
	}
}

// roll adds a small true motion to the odometry.
func (s *senses) roll(v geometry.Velocity, seconds float64) {
	v.Linear = v.Linear.Scale(1 + s.drift.Metres)
	v.Turn += s.drift.Radians * v.Linear.Len()
	s.odometry = s.odometry.After(v, seconds)
}

// PutBack carries each robot to where it began, as a person would: not quite exactly, and unseen by its odometry.
func (w *World) PutBack() {
	for _, b := range w.Bases {
		if b.Pose = b.mark; w.cfg.Placement != (locate.Error{}) {
			off := geometry.Polar(w.cfg.Placement.Metres*math.Sqrt(w.random.Float64()), w.anyHeading())
			b.Pose = b.mark.Compose(geometry.Pose{At: off, Yaw: w.upTo(w.cfg.Placement.Radians)})
		}
	}
}

func (w *World) noisy(p geometry.Pose) geometry.Pose {
	noise := func() float64 { return w.cfg.PoseNoise * w.random.NormFloat64() }
	return geometry.Pose{At: p.At.Add(geometry.Vec{X: noise(), Y: noise()}), Yaw: geometry.Wrap(p.Yaw + noise())}
}

// Measure returns a robot's true pose with fresh noise.
func (w *World) Measure(robot int) geometry.Pose { return w.noisy(w.Bases[robot].Pose) }

// Odometry returns what a robot's wheels make of its pose, with fresh noise.
func (w *World) Odometry(robot int) geometry.Pose { return w.noisy(w.Bases[robot].odometry) }

// Localise returns a new fix of a robot's pose if it has moved far enough since the last, as AMCL does.
// Each is wrong by the whole of the localiser's error, in a direction of its own.
func (w *World) Localise(robot int) (fix geometry.Pose, ok bool) {
	const distance, angle, arm = 0.25, 0.2, 2 // m; rad; m at which the heading's error equals the position's
	b := w.Bases[robot]
	if b.fixed && b.odometry.At.Distance(b.fixedAt.At) < distance && math.Abs(geometry.Wrap(b.odometry.Yaw-b.fixedAt.Yaw)) < angle {
		return fix, false
	}
	b.fixed, b.fixedAt = true, b.odometry
	off := geometry.Pose{At: geometry.Polar(w.cfg.LocaliserError, w.anyHeading()), Yaw: w.upTo(w.cfg.LocaliserError / arm)}
	if w.cfg.LocaliserTurn > 0 {
		off.Yaw = math.Copysign(w.cfg.LocaliserTurn, off.Yaw)
	}
	return b.Pose.Compose(off), true
}
