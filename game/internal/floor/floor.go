// Package floor is the geometry of an arena: where a disc can stand and drive,
// among rectangles or on a Nav2 map.
package floor

import (
	"slices"

	"quarry/perception"
)

type (
	point = perception.Point
	rect  = perception.Rect
)

// Hair is the distance within which two things count as touching. It is half
// of what a state's coordinates keep, so that rounding error decides no rule.
const Hair = 5e-10

// A Floor is the walls, cells and obstacles of an arena.
type Floor struct {
	Grid      perception.Grid
	Obstacles []rect
	byCell    [][]rect // the parts of the obstacles in each cell, row by row
}

// New returns the floor with the given obstacles, which must not overlap.
func New(grid perception.Grid, obstacles []rect) *Floor {
	f := &Floor{Grid: grid, Obstacles: obstacles, byCell: make([][]rect, grid.Columns()*grid.Rows())}
	for _, obstacle := range obstacles {
		left, bottom := grid.CellAt(obstacle.Min)
		right, top := grid.CellAt(obstacle.Max)
		for row := bottom; row <= top; row++ {
			for column := left; column <= right; column++ {
				if part, ok := overlap(obstacle, grid.CellBounds(column, row)); ok {
					i := row*grid.Columns() + column
					f.byCell[i] = append(f.byCell[i], part)
				}
			}
		}
	}
	return f
}

func overlap(a, b rect) (rect, bool) {
	both := rect{
		Min: point{X: max(a.Min.X, b.Min.X), Y: max(a.Min.Y, b.Min.Y)},
		Max: point{X: min(a.Max.X, b.Max.X), Y: min(a.Max.Y, b.Max.Y)},
	}
	return both, both.Size().X > Hair && both.Size().Y > Hair
}

func area(r rect) float64 { return r.Size().X * r.Size().Y }

// Blocked reports whether a cell has no free floor. On a map, other cells may
// be partly covered by obstacles.
func (f *Floor) Blocked(column, row int) bool {
	if column < 0 || column >= f.Grid.Columns() || row < 0 || row >= f.Grid.Rows() {
		return true
	}
	whole := area(f.Grid.CellBounds(column, row))
	free := whole
	for _, part := range f.byCell[row*f.Grid.Columns()+column] {
		free -= area(part)
	}
	const roundingShare = 1e-6
	return free <= roundingShare*whole
}

// Covered reports whether an obstacle covers a point.
func (f *Floor) Covered(p point) bool {
	column, row := f.Grid.CellAt(p)
	return slices.ContainsFunc(f.byCell[row*f.Grid.Columns()+column], func(r rect) bool { return r.Contains(p) })
}

// FreeArea is the area within the walls that no obstacle covers.
func (f *Floor) FreeArea() float64 {
	free := area(f.Grid.Bounds)
	for _, obstacle := range f.Obstacles {
		free -= area(obstacle)
	}
	return free
}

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
			cell := row*f.Grid.Columns() + column
			if cell == except {
				continue
			}
			free += region.AreaWithin(f.Grid.CellBounds(column, row))
			for _, part := range f.byCell[cell] {
				free -= region.AreaWithin(part)
			}
		}
	}
	return max(free, 0)
}

// Clear reports whether a disc can go straight from one position to another
// and touch neither a wall nor an obstacle.
func (f *Floor) Clear(from, to point, radius float64) bool {
	reach := radius + Hair
	swept := rect{
		Min: point{X: min(from.X, to.X) - reach, Y: min(from.Y, to.Y) - reach},
		Max: point{X: max(from.X, to.X) + reach, Y: max(from.Y, to.Y) + reach},
	}
	if !f.Grid.Bounds.Contains(swept.Min) || !f.Grid.Bounds.Contains(swept.Max) {
		return false
	}
	if len(f.Obstacles) == 0 {
		return true
	}
	// A position on a line belongs to the cell above it, but touches the one below too.
	lower := 2 * Hair * max(1, 2*f.Grid.Cell)
	left, bottom := f.Grid.CellAt(swept.Min.Sub(point{X: lower, Y: lower}))
	right, top := f.Grid.CellAt(swept.Max)
	columns := f.Grid.Columns()
	first, last := left, right
	for row := bottom; row <= top; row++ {
		if top-bottom > 2 && right-left > 2 {
			first, last = f.columnsNear(from, to, reach+lower, row)
		}
		for _, parts := range f.byCell[row*columns+first : row*columns+last+1] {
			for _, part := range parts {
				if meet(swept, part) && touches(from, to, reach, part) {
					return false
				}
			}
		}
	}
	return true
}

// columnsNear returns the cells of a row that may be within reach of a segment.
// It spares a long slanting line most of its bounding box.
func (f *Floor) columnsNear(from, to point, reach float64, row int) (first, last int) {
	band, step := f.Grid.CellBounds(0, row), to.Sub(from)
	enters, leaves := from.X, to.X
	if step.Y != 0 {
		xAt := func(y float64) float64 { return from.X + step.X*min(max((y-from.Y)/step.Y, 0), 1) }
		enters, leaves = xAt(band.Min.Y-reach), xAt(band.Max.Y+reach)
	}
	first, _ = f.Grid.CellAt(point{X: min(enters, leaves) - reach})
	last, _ = f.Grid.CellAt(point{X: max(enters, leaves) + reach})
	return first, last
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

func meet(a, b rect) bool {
	return a.Min.X <= b.Max.X && b.Min.X <= a.Max.X && a.Min.Y <= b.Max.Y && b.Min.Y <= a.Max.Y
}

// touches reports whether a segment comes within reach of a rectangle.
func touches(from, to point, reach float64, r rect) bool {
	step := to.Sub(from)
	var toLeft, toRight bool
	for _, corner := range [...]point{r.Min, r.Max, {X: r.Min.X, Y: r.Max.Y}, {X: r.Max.X, Y: r.Min.Y}} {
		if corner.DistanceToSegment(from, to) <= reach {
			return true
		}
		side := step.X*(corner.Y-from.Y) - step.Y*(corner.X-from.X)
		toLeft, toRight = toLeft || side > 0, toRight || side < 0
	}
	if min(r.Distance(from), r.Distance(to)) <= reach {
		return true
	}
	// What is left is a segment that goes in by one side and out by another.
	return toLeft && toRight && meet(r, rect{
		Min: point{X: min(from.X, to.X), Y: min(from.Y, to.Y)},
		Max: point{X: max(from.X, to.X), Y: max(from.Y, to.Y)},
	})
}
