package sight

import (
	"math"

	"quarry/internal/geometry"
	"quarry/internal/tiles"
)

// An eye is every place within a radius of a leg. Here and in shadows, lengths are in cells.
type eye struct {
	geometry.Segment
	radius float64
}

// A halfPlane holds the points p with normal·p ≥ least.
type halfPlane struct {
	normal geometry.Vec
	least  float64
}

// holds reports whether all of a rectangle is in the half-plane.
func (h halfPlane) holds(r geometry.Rect) bool {
	x, y := r.Min.X, r.Min.Y
	if h.normal.X < 0 {
		x = r.Max.X
	}
	if h.normal.Y < 0 {
		y = r.Max.Y
	}
	return h.normal.X*x+h.normal.Y*y >= h.least
}

func (h halfPlane) misses(r geometry.Rect) bool {
	return halfPlane{h.normal.Scale(-1), -h.least}.holds(r)
}

// span narrows the stretch from first to last, along a row, to the part that is in the half-plane.
func (h halfPlane) span(row, first, last float64) (float64, float64) {
	rest := h.least - h.normal.Y*row
	switch {
	case h.normal.X > 0:
		if x := rest / h.normal.X; x > first {
			first = x
		}
	case h.normal.X < 0:
		if x := rest / h.normal.X; x < last {
			last = x
		}
	case rest > 0:
		last = first - 1
	}
	return first, last
}

// A shadow is what a wall hides from some place of an eye: the part of a box between two lines.
type shadow struct {
	left, right halfPlane
	box         geometry.Rect
}

func (s *shadow) holds(r geometry.Rect) bool {
	return s.left.holds(r) && s.right.holds(r) && s.box.Contains(r.Min) && s.box.Contains(r.Max)
}

// edges returns the outermost directions in which an eye looks at the discs round some points, unless it touches them.
func edges(e eye, points []geometry.Vec, radius float64) (left, right geometry.Vec, apart bool) {
	radius += e.radius
	ends := []geometry.Vec{e.From, e.To}
	if e.From == e.To {
		ends = ends[:1]
	}
	left = points[0].Sub(e.From)
	right = left
	for _, end := range ends {
		for _, p := range points {
			to := p.Sub(end)
			along := to.Dot(to) - radius*radius
			if along <= 0 {
				return left, right, false
			}
			ahead, aside := to.Scale(math.Sqrt(along)), geometry.Vec{X: -to.Y, Y: to.X}.Scale(radius)
			if d := ahead.Add(aside); left.Cross(d) > 0 {
				left = d
			}
			if d := ahead.Sub(aside); right.Cross(d) < 0 {
				right = d
			}
		}
	}
	return left, right, right.Cross(left) > 0
}

// facing returns the half-plane that just holds the discs round some points.
func facing(normal geometry.Vec, points []geometry.Vec, radius float64) halfPlane {
	least := normal.Dot(points[0])
	for _, p := range points[1:] {
		if d := normal.Dot(p); d < least {
			least = d
		}
	}
	if radius > 0 {
		least -= radius * normal.Len()
	}
	return halfPlane{normal, least}
}

func wallShadow(e eye, wall geometry.Rect) (s shadow, apart bool) {
	corners := []geometry.Vec{wall.Min, {X: wall.Max.X, Y: wall.Min.Y}, wall.Max, {X: wall.Min.X, Y: wall.Max.Y}}
	left, right, apart := edges(e, corners, 0)
	s.left, s.right = facing(geometry.Vec{X: left.Y, Y: -left.X}, corners, 0), facing(geometry.Vec{X: -right.Y, Y: right.X}, corners, 0)
	const far = 1e9
	s.box = wall
	if left.X < 0 || right.X < 0 {
		s.box.Min.X = -far
	}
	if left.X > 0 || right.X > 0 {
		s.box.Max.X = far
	}
	if left.Y < 0 || right.Y < 0 {
		s.box.Min.Y = -far
	}
	if left.Y > 0 || right.Y > 0 {
		s.box.Max.Y = far
	}
	return s, apart
}

// InRange reports whether a robot on one leg can hide anything from a robot on another.
func (o *Optics) InRange(viewer, body geometry.Segment) bool {
	return viewer.From.Sub(body.From).Len() <= o.reach+o.doubt+o.bulk+viewer.Length()+body.Length()
}

// Hide takes out of a view, in place, what another robot may hide. If the view was narrowed, so is the rest of it.
func (o *Optics) Hide(view tiles.Patch, narrowed bool, viewer, body geometry.Segment) {
	e, ends, bulk := o.eyeOf(viewer), []geometry.Vec{o.toCells(body.From), o.toCells(body.To)}, o.bulk/o.grid.Side
	left, right, apart := edges(e, ends, bulk)
	var planes []halfPlane
	if apart && viewer.Distance(body) > o.bulk+o.doubt {
		planes = append(planes, facing(geometry.Vec{X: left.Y, Y: -left.X}, ends, bulk), facing(geometry.Vec{X: -right.Y, Y: right.X}, ends, bulk))
		if ahead := ends[0].Add(ends[1]).Sub(e.From).Sub(e.To); ahead.Dot(left) > 0 && ahead.Dot(right) > 0 {
			planes = append(planes, facing(ahead, ends, bulk))
		}
	}
	for i, plane := range planes {
		if narrowed {
			planes[i].least -= float64(o.stride) * (math.Abs(plane.normal.X) + math.Abs(plane.normal.Y))
		}
	}
	for i, piece := range view {
		view[i].Bits &^= covered(planes, o.board, piece.Tile)
	}
}

// covered returns the cells of a tile that are in all of some half-planes.
func covered(planes []halfPlane, board tiles.Board, tile int32) (cells uint64) {
	corner := board.Corner(tile)
	low := geometry.Vec{X: float64(corner.X), Y: float64(corner.Y)}
	square, whole := geometry.Rect{Min: low, Max: low.Add(geometry.Vec{X: tiles.Side - 1, Y: tiles.Side - 1})}, true
	for _, plane := range planes {
		if plane.misses(square) {
			return 0
		}
		whole = whole && plane.holds(square)
	}
	if whole {
		return ^uint64(0)
	}
	for row := range tiles.Side {
		first, last := square.Min.X, square.Max.X
		for _, plane := range planes {
			first, last = plane.span(low.Y+float64(row), first, last)
		}
		if first <= last {
			cells |= between(int(math.Ceil(first-low.X)), int(last-low.X)) << (tiles.Side * row)
		}
	}
	return cells
}

// between returns the bits from first to last, of which either may lie beyond the word.
func between(first, last int) uint64 {
	return (^uint64(0) << max(first, 0)) & (^uint64(0) >> max(63-last, 0))
}
