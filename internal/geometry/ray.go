package geometry

import (
	"iter"
	"math"
)

// Ray returns how far a beam goes before it meets a wall or an obstacle, up to a limit.
func (f *Floor) Ray(from Vec, angle, limit float64) float64 {
	if !f.bounds.Contains(from) {
		return 0
	}
	direction := Polar(1, angle)
	_, length := f.bounds.crossing(from, direction)
	length = min(length, limit)
	for along := 0.0; along < length; {
		column, row := f.bucket(from.Add(direction.Scale(along)))
		for _, o := range f.buckets[row*f.columns+column] {
			if enter, leave := o.crossing(from, direction); enter <= leave && leave >= 0 {
				length = min(length, max(enter, 0))
			}
		}
		// The square is taken a little wide, or a beam along its side would never be seen to leave it.
		square := f.square(column, row)
		_, leave := Around(Segment{square.Min, square.Max}, Hair).crossing(from, direction)
		along = max(leave, along) + Rounding
	}
	return length
}

// A Disc is a round body, such as a robot or a leg.
type Disc struct {
	At     Vec
	Radius float64
}

// Ray returns how far a beam from outside goes before it meets the disc, up to a limit.
func (d Disc) Ray(from Vec, angle, limit float64) float64 {
	centre := d.At.Sub(from).Rotate(-angle)
	if centre.X <= 0 || math.Abs(centre.Y) > d.Radius {
		return limit
	}
	return min(max(centre.X-math.Sqrt(d.Radius*d.Radius-centre.Y*centre.Y), 0), limit)
}

// A Box is a rectangular body, such as a crate.
type Box Rect

// Ray returns how far a beam from outside goes before it meets the box, up to a limit.
func (b Box) Ray(from Vec, angle, limit float64) float64 {
	enter, leave := Rect(b).crossing(from, Polar(1, angle))
	if enter > leave || leave < 0 {
		return limit
	}
	return min(max(enter, 0), limit)
}

// Fan yields the directions of some evenly spaced beams. It turns each into the next, which is far cheaper than a sine.
func Fan(first, step float64, beams int) iter.Seq2[int, Vec] {
	return func(yield func(int, Vec) bool) {
		direction, turn := Polar(1, first), Polar(1, step)
		for i := 0; i < beams && yield(i, direction); i++ {
			direction = Vec{direction.X*turn.X - direction.Y*turn.Y, direction.X*turn.Y + direction.Y*turn.X}
		}
	}
}
