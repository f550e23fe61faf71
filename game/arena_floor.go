package game

import (
	"slices"

	"quarry/perception"
)

// hair is the distance within which two things count as touching. It is half
// of what [Snap] keeps, so that rounding error decides no rule.
const hair = 5e-10

// A floor is the walls, cells and obstacles of an arena.
type floor struct {
	grid      perception.Grid
	obstacles []Rect
	byCell    [][]Rect // the parts of the obstacles in each cell, row by row
}

func newFloor(grid perception.Grid, obstacles []Rect) *floor {
	f := &floor{grid: grid, obstacles: obstacles, byCell: make([][]Rect, grid.Columns()*grid.Rows())}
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

func overlap(a, b Rect) (Rect, bool) {
	both := Rect{
		Min: Point{X: max(a.Min.X, b.Min.X), Y: max(a.Min.Y, b.Min.Y)},
		Max: Point{X: min(a.Max.X, b.Max.X), Y: min(a.Max.Y, b.Max.Y)},
	}
	return both, both.Size().X > hair && both.Size().Y > hair
}

func area(r Rect) float64 { return r.Size().X * r.Size().Y }

// Grid returns the walls' rectangle, the cells and the sight. The lower left
// corner is (0, 0), except in an arena from a map, which keeps the map's frame.
func (f *floor) Grid() perception.Grid { return f.grid }

// Obstacles returns rectangles that do not overlap and cover what robots must
// not touch: the blocked cells, or whatever is not free on the map.
func (f *floor) Obstacles() []Rect { return slices.Clone(f.obstacles) }

// Blocked reports whether a cell has no free floor. On a map, other cells may
// be partly covered by [Arena.Obstacles].
func (f *floor) Blocked(column, row int) bool {
	if column < 0 || column >= f.grid.Columns() || row < 0 || row >= f.grid.Rows() {
		return true
	}
	whole := area(f.grid.CellBounds(column, row))
	free := whole
	for _, part := range f.byCell[row*f.grid.Columns()+column] {
		free -= area(part)
	}
	const roundingShare = 1e-6
	return free <= roundingShare*whole
}

// Clear reports whether a disc can go straight from one position to another
// and touch neither a wall nor an obstacle.
func (f *floor) Clear(from, to Point, radius float64) bool {
	reach := radius + hair
	swept := Rect{
		Min: Point{X: min(from.X, to.X) - reach, Y: min(from.Y, to.Y) - reach},
		Max: Point{X: max(from.X, to.X) + reach, Y: max(from.Y, to.Y) + reach},
	}
	if !f.grid.Bounds.Contains(swept.Min) || !f.grid.Bounds.Contains(swept.Max) {
		return false
	}
	if len(f.obstacles) == 0 {
		return true
	}
	// A position on a line belongs to the cell above it, but touches the one below too.
	lower := 2 * hair * max(1, 2*f.grid.Cell)
	left, bottom := f.grid.CellAt(swept.Min.Sub(Point{X: lower, Y: lower}))
	right, top := f.grid.CellAt(swept.Max)
	columns := f.grid.Columns()
	for row := bottom; row <= top; row++ {
		for _, parts := range f.byCell[row*columns+left : row*columns+right+1] {
			for _, part := range parts {
				if meet(swept, part) && touches(from, to, reach, part) {
					return false
				}
			}
		}
	}
	return true
}

func meet(a, b Rect) bool {
	return a.Min.X <= b.Max.X && b.Min.X <= a.Max.X && a.Min.Y <= b.Max.Y && b.Min.Y <= a.Max.Y
}

// touches reports whether a segment comes within reach of a rectangle.
func touches(from, to Point, reach float64, r Rect) bool {
	step := to.Sub(from)
	var toLeft, toRight bool
	for _, corner := range [...]Point{r.Min, r.Max, {X: r.Min.X, Y: r.Max.Y}, {X: r.Max.X, Y: r.Min.Y}} {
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
	return toLeft && toRight && meet(r, Rect{
		Min: Point{X: min(from.X, to.X), Y: min(from.Y, to.Y)},
		Max: Point{X: max(from.X, to.X), Y: max(from.Y, to.Y)},
	})
}
