package geometry

import (
	"iter"
	"math"
)

// Ray returns how far a beam goes before it meets a wall or an obstacle, up to a limit.
func (f *Floor) Ray(from Vec, angle, limit float64) float64 {
	return f.RayAlong(from, Polar(1, angle), limit)
}

// RayAlong is [Floor.Ray] for a direction of length 1.
func (f *Floor) RayAlong(from, direction Vec, limit float64) float64 {
	if !f.bounds.Contains(from) {
		return 0
	}
	b := beamOf(from, direction)
	_, length := b.crossing(&f.bounds)
	length = min(length, limit)
	// The beam goes from square to square, and leaves each by the side that it comes to first.
	column, row := f.bucket(from)
	square := f.square(column, row)
	_, toColumn := slab(square.Min.X-from.X, square.Max.X-from.X, b.slowness.X)
	_, toRow := slab(square.Min.Y-from.Y, square.Max.Y-from.Y, b.slowness.Y)
	columnStep, rowStep := int(math.Copysign(1, direction.X)), int(math.Copysign(1, direction.Y))
	for along := 0.0; along < length && uint(column) < uint(f.columns) && uint(row) < uint(f.rows); {
		bucket := f.buckets[row*f.columns+column]
		for i := range bucket {
			length = b.meet(&bucket[i], length)
		}
		if toColumn < toRow {
			along, column, toColumn = toColumn, column+columnStep, toColumn+f.side*math.Abs(b.slowness.X)
		} else {
			along, row, toRow = toRow, row+rowStep, toRow+f.side*math.Abs(b.slowness.Y)
		}
	}
	return length
}

// A beam's slowness is how far it goes for each metre along an axis. That is never infinite.
type beam struct{ from, slowness Vec }

func beamOf(from, direction Vec) beam {
	inverse := func(rate float64) float64 {
		if math.Abs(rate) < Rounding*Rounding {
			rate = math.Copysign(Rounding*Rounding, rate)
		}
		return 1 / rate
	}
	return beam{from, Vec{inverse(direction.X), inverse(direction.Y)}}
}

func slab(low, high, slowness float64) (enter, leave float64) {
	if slowness < 0 {
		return high * slowness, low * slowness
	}
	return low * slowness, high * slowness
}

// crossing returns how far along its line a beam enters and leaves a rectangle. If it misses, it leaves first.
func (b *beam) crossing(r *Rect) (enter, leave float64) {
	enter, leave = slab(r.Min.X-b.from.X, r.Max.X-b.from.X, b.slowness.X)
	enterY, leaveY := slab(r.Min.Y-b.from.Y, r.Max.Y-b.from.Y, b.slowness.Y)
	if enterY > enter {
		enter = enterY
	}
	if leaveY < leave {
		leave = leaveY
	}
	return enter, leave
}

func (b *beam) meet(r *Rect, limit float64) float64 {
	enter, leave := b.crossing(r)
	if enter > leave || leave < 0 || enter >= limit {
		return limit
	}
	return max(enter, 0)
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
	ray := beamOf(from, Polar(1, angle))
	return ray.meet((*Rect)(&b), limit)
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
