package perception

import "math"

// An affine is the function x·X + y·Y + c of a position.
type affine struct{ x, y, c float64 }

func (f affine) at(p Point) float64    { return f.x*p.X + f.y*p.Y + f.c }
func (f affine) minus(g affine) affine { return affine{f.x - g.x, f.y - g.y, f.c - g.c} }

// A polygon is convex, with its corners in anticlockwise order.
type polygon []Point

func polygonOf(r Rect) polygon {
	return polygon{r.Min, {X: r.Max.X, Y: r.Min.Y}, r.Max, {X: r.Min.X, Y: r.Max.Y}}
}

// signs reports whether f is anywhere above zero on the polygon, and anywhere below.
func (poly polygon) signs(f affine) (above, below bool) {
	for _, p := range poly {
		v := f.at(p)
		above, below = above || v > 0, below || v < 0
	}
	return above, below
}

// where returns the part in which f is not negative, or nil if that is only
// an edge or a corner. Both sides of a cut get the very same new corners.
func (poly polygon) where(f affine) (part polygon) {
	switch above, below := poly.signs(f); {
	case !below:
		return poly
	case !above:
		return nil
	}
	for i, p := range poly {
		q := poly[(i+1)%len(poly)]
		here, there := f.at(p), f.at(q)
		if here >= 0 {
			part = append(part, p)
		}
		if here > 0 && there < 0 || here < 0 && there > 0 {
			share := here / (here - there)
			part = append(part, Point{X: p.X + share*(q.X-p.X), Y: p.Y + share*(q.Y-p.Y)})
		}
	}
	return part
}

func (poly polygon) area() (area float64) {
	for i := 2; i < len(poly); i++ {
		a, b := poly[i-1].Sub(poly[0]), poly[i].Sub(poly[0])
		area += (a.X*b.Y - a.Y*b.X) / 2
	}
	return area
}

func (poly polygon) bounds() Rect {
	r := Rect{Min: poly[0], Max: poly[0]}
	for _, p := range poly {
		r = widened(r, Rect{Min: p, Max: p})
	}
	return r
}

// distance is how far p is from the polygon: 0 if it is inside.
func (poly polygon) distance(p Point) float64 {
	least, outside := math.Inf(1), false
	for i, a := range poly {
		b := poly[(i+1)%len(poly)]
		along, offset := b.Sub(a), p.Sub(a)
		// An edge of next to no length has no direction that can be trusted.
		outside = outside || along.X*offset.Y-along.Y*offset.X < 0 && a.Distance(b) > roundingMargin/100
		least = min(least, p.DistanceToSegment(a, b))
	}
	if !outside && poly.bounds().Contains(p) {
		return 0
	}
	return least
}

// with returns the smallest rectangle that holds both.
func widened(r, s Rect) Rect {
	return Rect{Min: Point{X: min(r.Min.X, s.Min.X), Y: min(r.Min.Y, s.Min.Y)}, Max: Point{X: max(r.Max.X, s.Max.X), Y: max(r.Max.Y, s.Max.Y)}}
}
