package geometry

// A Rect is a rectangle with sides along the axes. The exported packages have it too, so every method here is kept for ever.
type Rect struct{ Min, Max Vec }

// Size returns the width and the height.
func (r Rect) Size() Vec { return r.Max.Sub(r.Min) }

// Contains reports whether p is inside r or on its edge.
func (r Rect) Contains(p Vec) bool {
	return p.X >= r.Min.X && p.X <= r.Max.X && p.Y >= r.Min.Y && p.Y <= r.Max.Y
}

// Distance is how far p is from r: 0 if it is inside.
func (r Rect) Distance(p Vec) float64 { return p.Distance(r.nearest(p)) }

// Overlap returns what two rectangles share, and whether that is more than a [Hair] wide.
func Overlap(a, b Rect) (Rect, bool) {
	both := Rect{Vec{max(a.Min.X, b.Min.X), max(a.Min.Y, b.Min.Y)}, Vec{min(a.Max.X, b.Max.X), min(a.Max.Y, b.Max.Y)}}
	return both, both.Size().X > Hair && both.Size().Y > Hair
}

// Around returns the rectangle that holds a segment and a rim.
func Around(s Segment, rim float64) Rect {
	return Rect{
		Vec{min(s.From.X, s.To.X) - rim, min(s.From.Y, s.To.Y) - rim},
		Vec{max(s.From.X, s.To.X) + rim, max(s.From.Y, s.To.Y) + rim},
	}
}

func (r Rect) meets(q Rect) bool {
	return r.Min.X <= q.Max.X && q.Min.X <= r.Max.X && r.Min.Y <= q.Max.Y && q.Min.Y <= r.Max.Y
}

// nearest compares by hand: min and max, which must pass a NaN on, are much slower.
func (r Rect) nearest(p Vec) Vec {
	if p.X < r.Min.X {
		p.X = r.Min.X
	} else if p.X > r.Max.X {
		p.X = r.Max.X
	}
	if p.Y < r.Min.Y {
		p.Y = r.Min.Y
	} else if p.Y > r.Max.Y {
		p.Y = r.Max.Y
	}
	return p
}

// within reports whether a segment comes within reach of r.
func (r Rect) within(s Segment, reach float64) bool {
	step := s.To.Sub(s.From)
	var toLeft, toRight bool
	for _, corner := range [...]Vec{r.Min, r.Max, {r.Min.X, r.Max.Y}, {r.Max.X, r.Min.Y}} {
		if s.DistanceTo(corner) <= reach {
			return true
		}
		side := step.Cross(corner.Sub(s.From))
		toLeft, toRight = toLeft || side > 0, toRight || side < 0
	}
	if r.Distance(s.From) <= reach || r.Distance(s.To) <= reach {
		return true
	}
	// What is left is a segment that goes in by one side and out by another.
	return toLeft && toRight && r.meets(Around(s, 0))
}

// BoundsOf returns the smallest rectangle that holds one or more points.
func BoundsOf(points ...Vec) Rect {
	r := Rect{points[0], points[0]}
	for _, p := range points {
		r = Rect{Vec{min(r.Min.X, p.X), min(r.Min.Y, p.Y)}, Vec{max(r.Max.X, p.X), max(r.Max.Y, p.Y)}}
	}
	return r
}
