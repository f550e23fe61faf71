// Package geometry is the plane that the robots move in: one vector type, poses, paths, and a floor with its
// clearances, lines of sight and rays. Lengths are in metres and angles in radians.
package geometry

import (
	"fmt"
	"math"
)

// Rounding is the distance below which arithmetic decides nothing.
const Rounding = 1e-9

// A Vec is a point or a displacement. The exported packages call it Point, so every method here is kept for ever.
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

// Distance returns the distance between two points.
func (v Vec) Distance(w Vec) float64 { return math.Hypot(v.X-w.X, v.Y-w.Y) }

// DistanceToSegment returns the distance to the nearest point between a and b.
func (v Vec) DistanceToSegment(a, b Vec) float64 { return v.Distance(Segment{a, b}.Nearest(v)) }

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

// Format writes a point for people, to the centimetre.
func Format(v Vec) string {
	tidy := func(x float64) float64 { return math.Round(100*x)/100 + 0 } // adding 0 turns -0 into 0
	return fmt.Sprintf("(%.2f, %.2f)", tidy(v.X), tidy(v.Y))
}

// Wrap brings an angle into [−π, π].
func Wrap(angle float64) float64 {
	switch size := math.Abs(angle); { // the remainder is slow, and most angles are within a turn
	case size <= math.Pi:
		return angle
	case size < 3*math.Pi:
		return angle - math.Copysign(2*math.Pi, angle)
	}
	return math.Remainder(angle, 2*math.Pi)
}

// Finite reports whether no value is NaN or infinite.
func Finite(values ...float64) bool {
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return false
		}
	}
	return true
}
