// Package floorplan turns the pixels of a map into outlines, which draw well at any size.
package floorplan

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"quarry/internal/geometry"
)

// A Plan is a part of the floor, as the cells of a grid. They may be of uneven size.
type Plan struct {
	xs, ys []float64
	floor  []bool // row by row
}

// A cell is a column and a row of a plan, or a step between two.
type cell struct{ column, row int }

func (c cell) plus(step cell) cell { return cell{c.column + step.column, c.row + step.row} }

// steps goes anticlockwise from east.
var steps = [4]cell{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}

// OfPixels returns the pixels that are set, of an image that covers the bounds. Rows count from the bottom.
func OfPixels(bounds geometry.Rect, columns, rows int, set func(column, row int) bool) *Plan {
	p := &Plan{floor: make([]bool, columns*rows)}
	p.xs = floats.Span(make([]float64, columns+1), bounds.Min.X, bounds.Max.X)
	p.ys = floats.Span(make([]float64, rows+1), bounds.Min.Y, bounds.Max.Y)
	for i := range p.floor {
		p.floor[i] = set(i%columns, i/columns)
	}
	return p
}

// Under returns the floor within the bounds that the rectangles cover. Its grid has a line along each of their sides.
func Under(bounds geometry.Rect, covers []geometry.Rect) *Plan {
	lines := func(coordinate func(geometry.Vec) float64) []float64 {
		low, high := coordinate(bounds.Min), coordinate(bounds.Max)
		list := []float64{low, high}
		for _, r := range covers {
			list = append(list, min(max(coordinate(r.Min), low), high), min(max(coordinate(r.Max), low), high))
		}
		slices.Sort(list)
		return slices.Clone(slices.Compact(list))
	}
	p := &Plan{xs: lines(func(p geometry.Vec) float64 { return p.X }), ys: lines(func(p geometry.Vec) float64 { return p.Y })}
	p.floor = make([]bool, p.columns()*p.rows())
	for _, r := range covers {
		low, high := p.cellAt(r.Min), p.cellAt(r.Max)
		for row := max(low.row, 0); row < high.row; row++ {
			for column := max(low.column, 0); column < high.column; column++ {
				p.floor[p.index(cell{column, row})] = true
			}
		}
	}
	return p
}

// Reached returns the floor that no obstacle cuts off from all of the points.
func Reached(floor *geometry.Floor, points []geometry.Vec) *Plan {
	p := Under(floor.Bounds(), floor.Obstacles())
	solid := p.floor
	p.floor = make([]bool, len(solid))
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

// Holds reports whether a point is on the plan.
func (p *Plan) Holds(at geometry.Vec) bool { return p.isFloor(p.cellAt(at)) }

// cellAt gives a point on a line to the cell above it or to its right.
func (p *Plan) cellAt(at geometry.Vec) cell {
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
