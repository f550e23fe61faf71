package perception

import "math"

// A Point is a position on the floor, or a step across it, in metres.
type Point struct{ X, Y float64 }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p − q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Distance is how far p is from q.
func (p Point) Distance(q Point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }

// DistanceToSegment is how far p is from the nearest point between a and b.
func (p Point) DistanceToSegment(a, b Point) float64 {
	along, offset := b.Sub(a), p.Sub(a)
	share := 0.0
	if squared := along.X*along.X + along.Y*along.Y; squared > 0 {
		share = min(max((offset.X*along.X+offset.Y*along.Y)/squared, 0), 1)
	}
	return offset.Distance(Point{share * along.X, share * along.Y})
}

// A Rect is a rectangle with sides along the axes.
type Rect struct{ Min, Max Point }

// Size returns the width and the height.
func (r Rect) Size() Point { return r.Max.Sub(r.Min) }

// Contains reports whether p is inside r or on its edge.
func (r Rect) Contains(p Point) bool {
	return p.X >= r.Min.X && p.X <= r.Max.X && p.Y >= r.Min.Y && p.Y <= r.Max.Y
}

// Distance is how far p is from r: 0 if it is inside.
func (r Rect) Distance(p Point) float64 {
	return p.Distance(Point{min(max(p.X, r.Min.X), r.Max.X), min(max(p.Y, r.Min.Y), r.Max.Y)})
}
