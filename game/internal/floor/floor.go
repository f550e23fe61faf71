// Package floor lays a game's cells and a Nav2 map over the floor's geometry.
package floor

import (
	"quarry/internal/geometry"
	"quarry/perception"
)

type (
	point = geometry.Vec
	rect  = geometry.Rect
)

// A Floor is the walls, obstacles and cells of an arena.
type Floor struct {
	*geometry.Floor // what stops a robot's body
	Grid            perception.Grid

	Solid   *geometry.Floor // what stops sight and lasers: the same, less the keep-out zones
	Keepout []rect
}

// New returns the floor with the given obstacles, which must not overlap.
func New(grid perception.Grid, obstacles []rect) *Floor {
	f := geometry.NewFloor(grid.Bounds, obstacles)
	return &Floor{Floor: f, Grid: grid, Solid: f}
}

func area(r rect) float64 { return r.Size().X * r.Size().Y }

// Blocked reports whether a cell has no free floor. On a map, other cells may
// be partly covered by obstacles.
func (f *Floor) Blocked(column, row int) bool {
	if column < 0 || column >= f.Grid.Columns() || row < 0 || row >= f.Grid.Rows() {
		return true
	}
	const roundingShare = 1e-6
	cell := f.Grid.CellBounds(column, row)
	return f.freeArea(cell, area) <= roundingShare*area(cell)
}

// freeArea measures the part of a rectangle that no obstacle covers.
func (f *Floor) freeArea(r rect, measure func(rect) float64) float64 {
	free := measure(r)
	for part := range f.Parts(r) {
		free -= measure(part)
	}
	return free
}

// Covered reports whether an obstacle covers a point.
func (f *Floor) Covered(p point) bool {
	for part := range f.Parts(geometry.Around(geometry.Segment{From: p, To: p}, geometry.Rounding)) {
		if part.Contains(p) {
			return true
		}
	}
	return false
}

// FreeArea is the area within the walls that no obstacle covers.
func (f *Floor) FreeArea() float64 { return f.freeArea(f.Grid.Bounds, area) }

// FreeAreaOf is the area of a region that no obstacle covers, in all cells but
// the one with the given number, which may be -1.
func (f *Floor) FreeAreaOf(region perception.Region, except int) (free float64) {
	if len(region.Polygon) == 0 {
		return 0
	}
	left, bottom := f.Grid.CellAt(region.Bounds().Min)
	right, top := f.Grid.CellAt(region.Bounds().Max)
	for row := bottom; row <= top; row++ {
		for column := left; column <= right; column++ {
			if row*f.Grid.Columns()+column != except {
				free += f.freeArea(f.Grid.CellBounds(column, row), region.AreaWithin)
			}
		}
	}
	return max(free, 0)
}

// Contact returns, to about a millimetre, where a disc first touches something
// on a way that is not [Floor.Clear].
func (f *Floor) Contact(from, to perception.Point, radius float64) perception.Point {
	for from.Distance(to) > 0.001 {
		if middle := (point{X: (from.X + to.X) / 2, Y: (from.Y + to.Y) / 2}); f.Clear(from, middle, radius) {
			from = middle
		} else {
			to = middle
		}
	}
	return from
}
