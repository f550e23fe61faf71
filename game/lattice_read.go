package game

import (
	"fmt"
	"math"
	"slices"

	"quarry/game/internal/floor"
	"quarry/internal/input/yamlfile"
	"quarry/perception"
)

// A plainSite is a rectangle, some of whose cells are blocked.
type plainSite struct{ floor *floor.Floor }

func readPlainSite(fields map[string]yamlfile.Value, cell float64) site {
	size := fields["size"].Numbers("width", "height")
	if min(size[0], size[1]) < minLength || max(size[0], size[1]) > maxLength {
		fields["size"].Failf("[%g, %g] is out of range: each side must be from %g to %g m", size[0], size[1], minLength, maxLength)
	}
	if fields["size"].Err() != nil {
		return nil
	}
	grid := perception.Grid{Bounds: Rect{Max: Point{X: size[0], Y: size[1]}}, Cell: cell}
	if err := checkCells(grid); err != nil {
		fields["cell"].Failf("%w", err)
		return nil
	}
	return plainSite{floor.New(grid, readBlocked(fields["blocked"], grid))}
}

func (s plainSite) start(v yamlfile.Value, p Point, radius float64) Point {
	switch bounds := s.floor.Grid.Bounds; {
	case !bounds.Contains(p):
		v.Failf("[%g, %g] is outside the arena, which goes from [%g, %g] to [%g, %g]",
			p.X, p.Y, bounds.Min.X, bounds.Min.Y, bounds.Max.X, bounds.Max.Y)
	case s.floor.Clear(p, p, radius):
	case s.floor.Covered(p):
		v.Failf("[%g, %g] is in a blocked cell", p.X, p.Y)
	default:
		v.Failf("at [%g, %g] a robot of radius %g m touches a wall or an obstacle", p.X, p.Y, radius)
	}
	return p
}

func (s plainSite) moves(v yamlfile.Value) []Point { return readMoves(v, s.floor.Grid.Cell) }

func (s plainSite) layFloor(a *Arena) error {
	a.floor = s.floor
	return nil
}

func checkCells(grid perception.Grid) error {
	if columns, rows := grid.Columns(), grid.Rows(); max(columns, rows) > maxCellsAlong || columns*rows > maxCells {
		return fmt.Errorf("the arena is too large: it has %d by %d cells, and the limit is %d along a side and %d in all; use larger cells",
			columns, rows, maxCellsAlong, maxCells)
	}
	return nil
}

func readBlocked(v yamlfile.Value, grid perception.Grid) (blocked []Rect) {
	if !v.Given() {
		return nil
	}
	for _, item := range pairs(v) {
		at := item.Numbers("column", "row")
		switch column, row := at[0], at[1]; {
		case column != math.Trunc(column) || row != math.Trunc(row):
			item.Failf("[%g, %g] is not a cell: columns and rows are whole numbers", column, row)
		case column < 0 || column >= float64(grid.Columns()) || row < 0 || row >= float64(grid.Rows()):
			item.Failf("[%g, %g] is outside the arena, whose cells go from [0, 0] to [%d, %d]", column, row, grid.Columns()-1, grid.Rows()-1)
		default:
			if cell := grid.CellBounds(int(column), int(row)); !slices.Contains(blocked, cell) {
				blocked = append(blocked, cell)
			}
		}
	}
	return blocked
}

// A mapSite is cells laid over a Nav2 map from its origin.
type mapSite struct {
	floor.Map
	cell   float64
	fields map[string]yamlfile.Value
}

func (s mapSite) start(v yamlfile.Value, p Point, radius float64) Point {
	if v.Err() == nil {
		if err := s.CheckFit(p, radius); err != nil {
			v.Failf("%w", err)
		}
	}
	return p
}

func (s mapSite) moves(v yamlfile.Value) []Point { return readMoves(v, s.cell) }

// layFloor keeps the smallest block of cells that holds the floor which the robots can reach.
func (s mapSite) layFloor(a *Arena) error {
	var starts []Point
	for _, r := range a.robots {
		starts = append(starts, r.Starts...)
	}
	least, greatest := a.radii()
	grid := s.cellsOver(s.Reachable(starts, least, greatest))
	if err := checkCells(grid); err != nil {
		s.fields["cell"].Failf("%w, or let quarry survey make a route game of the map", err)
		return s.fields["cell"].Err()
	}
	a.wholeMap = func() (whole *floor.Floor) {
		free, _ := s.FreeSpace()
		if grid := s.cellsOver(free); checkCells(grid) == nil {
			whole, _ = s.Floor(grid, maxObstacles)
		}
		return whole
	}
	return a.layMap(s.Map, grid, maxObstacles, s.fields["map"])
}

func (s mapSite) cellsOver(space Rect) perception.Grid {
	whole := perception.Grid{Bounds: s.Extent(), Cell: s.cell}
	inward := Point{X: s.Resolution / 1000, Y: s.Resolution / 1000}
	return perception.Grid{Cell: s.cell, Bounds: Rect{
		Min: snapped(whole.CellBounds(whole.CellAt(space.Min.Add(inward))).Min),
		Max: snapped(whole.CellBounds(whole.CellAt(space.Max.Sub(inward))).Max),
	}}
}

func readMoves(v yamlfile.Value, cell float64) (moves []Point) {
	if !v.IsList() {
		steps := []Point{
			{X: cell}, {Y: cell}, {X: -cell}, {Y: -cell},
			{X: cell, Y: cell}, {X: -cell, Y: cell}, {X: -cell, Y: -cell}, {X: cell, Y: -cell},
		}
		count := v.Number()
		if count != 4 && count != 8 {
			v.Failf("%g is out of range: give 4, 8 or a list of [dx, dy]", count)
			return nil
		}
		return steps[:int(count)]
	}
	items := pairs(v)
	switch {
	case len(items) == 0:
		v.Failf("the list is empty: a robot that never moves has the one move [0, 0]")
	case len(items) > maxMoves:
		v.Failf("the game is too large: the robot has %d moves, and the limit is %d", len(items), maxMoves)
		return nil
	}
	for _, item := range items {
		step := item.Numbers("dx", "dy")
		if max(math.Abs(step[0]), math.Abs(step[1])) > maxLength {
			item.Failf("[%g, %g] is out of range: a step is at most %g m along each axis", step[0], step[1], maxLength)
		}
		// A step finer than a state's rounding would not be undone by its opposite.
		moves = append(moves, snapped(Point{X: step[0], Y: step[1]}))
	}
	return moves
}
