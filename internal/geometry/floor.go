package geometry

import (
	"iter"
	"math"
)

// Hair is the distance within which two things count as touching. It is half
// of what a game's coordinates keep, so that rounding error decides no rule.
const Hair = Rounding / 2

// A Floor is a walled rectangle with obstacles in it. It never changes.
type Floor struct {
	bounds    Rect
	obstacles []Rect

	side          float64 // of the squares by which obstacles are looked up
	columns, rows int
	buckets       [][]Rect // the obstacles that touch each square, row by row
}

// NewFloor indexes the obstacles, of which a map from SLAM has thousands. It keeps the slice.
func NewFloor(bounds Rect, obstacles []Rect) *Floor {
	const finest, mostAcross = 0.5, 1024
	size := bounds.Size()
	f := &Floor{bounds: bounds, obstacles: obstacles, side: max(finest, size.X/mostAcross, size.Y/mostAcross)}
	if len(obstacles) == 0 {
		f.side = max(f.side, size.X, size.Y)
	}
	f.columns, f.rows = int(size.X/f.side)+1, int(size.Y/f.side)+1
	f.buckets = make([][]Rect, f.columns*f.rows)
	for _, o := range obstacles {
		for i := range f.bucketsUnder(o) {
			f.buckets[i] = append(f.buckets[i], o)
		}
	}
	return f
}

// Bounds returns the rectangle that holds the floor.
func (f *Floor) Bounds() Rect { return f.bounds }

// Obstacles returns what [NewFloor] was given. It is shared: do not change it.
func (f *Floor) Obstacles() []Rect { return f.obstacles }

// bucket returns the square that holds p, or the nearest one.
func (f *Floor) bucket(p Vec) (column, row int) {
	p = p.Sub(f.bounds.Min).Scale(1 / f.side)
	return min(max(int(p.X), 0), f.columns-1), min(max(int(p.Y), 0), f.rows-1)
}

func (f *Floor) square(column, row int) Rect {
	corner := f.bounds.Min.Add(Vec{float64(column), float64(row)}.Scale(f.side))
	return Rect{corner, corner.Add(Vec{f.side, f.side})}
}

func (f *Floor) bucketsUnder(r Rect) iter.Seq[int] {
	return func(yield func(int) bool) {
		left, bottom := f.bucket(r.Min)
		right, top := f.bucket(r.Max)
		for row := bottom; row <= top; row++ {
			for column := left; column <= right; column++ {
				if !yield(row*f.columns + column) {
					return
				}
			}
		}
	}
}

// Parts yields pieces of the obstacles that together are all of them within r. They overlap only if the obstacles do.
func (f *Floor) Parts(r Rect) iter.Seq[Rect] {
	return func(yield func(Rect) bool) {
		for i := range f.bucketsUnder(r) {
			window, _ := Overlap(r, f.square(i%f.columns, i/f.columns))
			for _, o := range f.buckets[i] {
				if part, ok := Overlap(o, window); ok && !yield(part) {
					return
				}
			}
		}
	}
}

// Clearance is the distance from p to the nearest wall or obstacle: 0 or less if p is not in free space.
func (f *Floor) Clearance(p Vec) float64 {
	distance, _ := f.Nearest(p, math.Inf(1))
	return distance
}

// Nearest returns the clearance at p, or reach if that is less, and the point that gives it.
func (f *Floor) Nearest(p Vec, reach float64) (distance float64, nearest Vec) {
	low, high := f.bounds.Min, f.bounds.Max
	distance, nearest = reach, p
	for _, wall := range [...]struct {
		distance float64
		at       Vec
	}{
		{p.X - low.X, Vec{low.X, p.Y}}, {high.X - p.X, Vec{high.X, p.Y}},
		{p.Y - low.Y, Vec{p.X, low.Y}}, {high.Y - p.Y, Vec{p.X, high.Y}},
	} {
		if wall.distance < distance {
			distance, nearest = wall.distance, wall.at
		}
	}
	column, row := f.bucket(p)
	for ring := 0; distance > 0 && float64(ring-1)*f.side < distance; ring++ {
		for y := max(row-ring, 0); y <= min(row+ring, f.rows-1); y++ {
			stride := 2 * ring
			if y == row-ring || y == row+ring {
				stride = 1
			}
			for x := column - ring; x <= column+ring; x += stride {
				if x < 0 || x >= f.columns {
					continue
				}
				for _, o := range f.buckets[y*f.columns+x] {
					q := o.nearest(p)
					if away := p.Sub(q); away.Dot(away) < distance*distance {
						distance, nearest = away.Len(), q
					}
				}
			}
		}
	}
	return distance, nearest
}

// Clear reports whether a disc can go straight from one position to another and touch
// neither a wall nor an obstacle. With a radius of 0, that is whether each sees the other.
func (f *Floor) Clear(from, to Vec, radius float64) bool {
	s, reach := Segment{from, to}, radius+Hair
	swept := Around(s, reach)
	if !f.bounds.Contains(swept.Min) || !f.bounds.Contains(swept.Max) {
		return false
	}
	left, bottom := f.bucket(swept.Min)
	right, top := f.bucket(swept.Max)
	first, last := left, right
	for row := bottom; row <= top; row++ {
		if top-bottom > 2 && right-left > 2 {
			first, last = f.columnsNear(s, reach+Rounding, row)
		}
		for _, bucket := range f.buckets[row*f.columns+first : row*f.columns+last+1] {
			for _, o := range bucket {
				if o.meets(swept) && o.within(s, reach) {
					return false
				}
			}
		}
	}
	return true
}

// columnsNear returns the squares of a row that may be within reach of a segment.
// It spares a long slanting line most of its bounding box.
func (f *Floor) columnsNear(s Segment, reach float64, row int) (first, last int) {
	band, step := f.square(0, row), s.To.Sub(s.From)
	xAt := func(y float64) float64 { return s.From.X + step.X*min(max((y-s.From.Y)/step.Y, 0), 1) }
	enters, leaves := s.From.X, s.To.X
	if step.Y != 0 {
		enters, leaves = xAt(band.Min.Y-reach), xAt(band.Max.Y+reach)
	}
	first, _ = f.bucket(Vec{X: min(enters, leaves) - reach})
	last, _ = f.bucket(Vec{X: max(enters, leaves) + reach})
	return first, last
}

// Keeps reports whether all of s is in free space, and at least the given distance from every wall and obstacle.
// Unlike with [Floor.Clear], exactly that distance will do, so a robot keeps the clearance that it has.
func (f *Floor) Keeps(s Segment, distance float64) bool {
	return f.Clear(s.From, s.To, max(distance-2*Rounding, 0))
}

// Fits reports whether p is at least the given distance from every wall and obstacle.
func (f *Floor) Fits(p Vec, distance float64) bool { return f.Keeps(Segment{p, p}, distance) }
