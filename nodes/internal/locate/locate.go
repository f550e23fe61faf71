// Package locate turns ROS's several ways of saying where a robot is into poses on the floor.
// Stamps are times since the epoch of the robot's clock.
package locate

import (
	"math"
	"path"
	"time"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"

	"quarry/internal/geometry"
	"quarry/msgs"
)

// Stamp returns a header's time.
func Stamp(t msgs.Time) time.Duration {
	return time.Duration(t.Sec)*time.Second + time.Duration(t.Nanosec)
}

// TimeOf undoes [Stamp].
func TimeOf(stamp time.Duration) msgs.Time {
	return msgs.Time{Sec: int32(stamp / time.Second), Nanosec: uint32(stamp % time.Second)}
}

// Flatten projects a pose on to the floor. If its quaternion is no rotation, the heading is NaN.
func Flatten(p *msgs.Pose) geometry.Pose {
	return newMotion(r3.Vec(p.Position), p.Orientation).flat()
}

// Raise undoes [Flatten].
func Raise(p geometry.Pose) msgs.Pose {
	sin, cos := math.Sincos(p.Yaw / 2)
	return msgs.Pose{Position: msgs.Point{X: p.At.X, Y: p.At.Y}, Orientation: msgs.Quaternion{Z: sin, W: cos}}
}

// A motion is a rigid transform in space: frames between the map and the base need not be level.
type motion struct {
	shift r3.Vec
	spin  quat.Number
}

var identity = motion{spin: quat.Number{Real: 1}}

func newMotion(shift r3.Vec, q msgs.Quaternion) motion {
	const leastNorm = 0.5
	spin := quat.Number{Real: q.W, Imag: q.X, Jmag: q.Y, Kmag: q.Z}
	norm := quat.Abs(spin)
	if norm < leastNorm {
		norm = math.NaN()
	}
	return motion{shift, quat.Scale(1/norm, spin)}
}

func (m motion) compose(n motion) motion {
	return motion{r3.Add(m.shift, r3.Rotation(m.spin).Rotate(n.shift)), quat.Mul(m.spin, n.spin)}
}

func (m motion) inverse() motion {
	back := quat.Conj(m.spin)
	return motion{r3.Rotation(back).Rotate(r3.Scale(-1, m.shift)), back}
}

func (m motion) flat() geometry.Pose {
	ahead := r3.Rotation(m.spin).Rotate(r3.Vec{X: 1})
	return geometry.Pose{At: geometry.Vec{X: m.shift.X, Y: m.shift.Y}, Yaw: math.Atan2(ahead.Y, ahead.X)}
}

// Spread returns so many standard deviations of a pose: of its position in the worst direction, and of its heading.
// A covariance that is not a number says that nothing is known.
func Spread(covariance *[36]float64, deviations float64) Error {
	const unknown = 1e6
	deviation := func(variance float64) float64 {
		if math.IsNaN(variance) {
			return unknown
		}
		return min(deviations*math.Sqrt(max(variance, 0)), unknown)
	}
	xx, xy, yy, yaw := covariance[0], covariance[1], covariance[7], covariance[35]
	return Error{deviation((xx+yy)/2 + math.Hypot((xx-yy)/2, xy)), min(deviation(yaw), math.Pi)}
}

// InWorld reports whether a header's frame is the one that is expected, or the one that motion capture and simulators use.
func InWorld(frame, expected string) bool {
	frame = frameName(frame)
	return frame == frameName(expected) || frame == "world" && expected == DefaultFrame
}

// IsOdometryFrame reports whether a frame has the name that REP 105 gives to one that drifts.
func IsOdometryFrame(frame string) bool { return path.Base(frame) == "odom" }

// DefaultFrame is the frame that REP 105 gives a localiser's poses.
const DefaultFrame = "map"
