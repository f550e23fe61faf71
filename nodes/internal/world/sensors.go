package world

import (
	"math"
	"slices"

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
	return b.Pose.Compose(geometry.Pose{At: geometry.Polar(w.cfg.LocaliserError, w.anyHeading()), Yaw: w.upTo(w.cfg.LocaliserError / arm)}), true
}

// ScanRange is how far a simulated laser reaches, in metres.
const ScanRange = 8

// Scan returns the distances to the walls and bodies all round a robot, from straight ahead. A beam that fails reads 0, as an LDS-01's does.
func (w *World) Scan(robot, beams int) []float32 {
	pose, ranges, bodies := w.Bases[robot].Pose, make([]float32, beams), slices.Clip(w.Bodies)
	for _, b := range slices.Concat(w.Bases[:robot], w.Bases[robot+1:]) {
		bodies = append(bodies, geometry.Disc{At: b.Pose.At, Radius: b.radius})
	}
	for i := range ranges {
		if w.random.Float64() < w.cfg.ScanDropout {
			continue
		}
		heading := pose.Yaw + 2*math.Pi*float64(i)/float64(beams)
		distance := w.site.Sight.Ray(pose.At, heading, ScanRange)
		for _, body := range bodies {
			distance = body.Ray(pose.At, heading, distance)
		}
		if distance == ScanRange {
			distance = math.Inf(1)
		}
		ranges[i] = float32(distance)
	}
	return ranges
}
