// Package floorplan turns the pixels of a map into shapes that draw well at
// any size: the outline of the floor, and what can be seen from a point of it.
package floorplan

import (
	"slices"

	"quarry/game"
)

// A Plan is the free floor that joins some given points. It is a grid with a
// line along each side of each obstacle, so its cells are of uneven size.
type Plan struct {
	xs, ys []float64
	floor  []bool // row by row
}

// A cell is a column and a row of a plan, or a step between two.
type cell struct{ column, row int }

func (c cell) plus(step cell) cell { return cell{c.column + step.column, c.row + step.row} }

// steps goes anticlockwise from east.
var steps = [4]cell{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}

// New returns the floor within the bounds that no obstacle cuts off from all of the points.
func New(bounds game.Rect, obstacles []game.Rect, points []game.Point) *Plan {
	lines := func(coordinate func(game.Point) float64) []float64 {
		low, high := coordinate(bounds.Min), coordinate(bounds.Max)
		list := []float64{low, high}
		for _, r := range obstacles {
			list = append(list, min(max(coordinate(r.Min), low), high), min(max(coordinate(r.Max), low), high))
		}
		slices.Sort(list)
		return slices.Clone(slices.Compact(list))
	}
	p := &Plan{xs: lines(func(p game.Point) float64 { return p.X }), ys: lines(func(p game.Point) float64 { return p.Y })}
	p.floor = make([]bool, p.columns()*p.rows())
	solid := make([]bool, len(p.floor))
	for _, r := range obstacles {
		low, high := p.cellAt(r.Min), p.cellAt(r.Max)
		for row := max(low.row, 0); row < high.row; row++ {
			for column := max(low.column, 0); column < high.column; column++ {
				solid[p.index(cell{column, row})] = true
			}
		}
	}
	var reached []cell
	reach := func(c cell) {
		if p.holds(c) && !solid[p.index(c)] && !p.floor[p.index(c)] {
			p.floor[p.index(c)], reached = true, append(reached, c)
		}
	}
	for _, point := range points {
		reach(p.cellAt(point))
	}
	for ; len(reached) > 0; reached = reached[1:] {
		for _, step := range steps {
			reach(reached[0].plus(step))
		}
	}
	return p
}

func (p *Plan) columns() int { return len(p.xs) - 1 }

func (p *Plan) rows() int { return len(p.ys) - 1 }

func (p *Plan) index(c cell) int { return c.row*p.columns() + c.column }

func (p *Plan) holds(c cell) bool {
	return c.column >= 0 && c.column < p.columns() && c.row >= 0 && c.row < p.rows()
}

func (p *Plan) isFloor(c cell) bool { return p.holds(c) && p.floor[p.index(c)] }

// cellAt gives a point on a line to the cell above it or to its right.
func (p *Plan) cellAt(at game.Point) cell {
	before := func(lines []float64, x float64) int {
		i, on := slices.BinarySearch(lines, x)
		if on {
			return i
		}
		return i - 1
	}
	return cell{before(p.xs, at.X), before(p.ys, at.Y)}
}

// Pixel guesses the map's resolution from the closest pair of lines.
func (p *Plan) Pixel() float64 {
	size := 0.05 // the usual; a map that was drawn with a ruler may show nothing so fine
	for _, lines := range [][]float64{p.xs, p.ys} {
		for i := 2; i < len(lines)-1; i++ {
			size = min(size, lines[i]-lines[i-1])
		}
	}
	return size
}
