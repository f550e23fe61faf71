package schedule

import (
	"image"
	"math"

	"quarry/game"
	"quarry/internal/geometry"
)

// A Grid cuts a search's map into the square cells in which a plan speaks of the floor. Rows count from the bottom.
type Grid struct {
	Origin        geometry.Vec
	Side          float64
	Columns, Rows int
}

// GridOf returns a search's grid. A small intruder gets small cells, so that none reaches from its floor into a wall.
func GridOf(search *game.Search) Grid {
	const coarsest, finest, sidesToARadius = 0.1, 0.025, 1.5
	side := coarsest
	for side > finest && side*sidesToARadius > search.Intruder.Radius+geometry.Rounding {
		side /= 2
	}
	size := search.Map.Bounds().Size()
	return Grid{search.Map.Origin, side, int(size.X/side) + 1, int(size.Y/side) + 1}
}

// Centre returns the middle of a cell.
func (g Grid) Centre(cell image.Point) geometry.Vec {
	return g.Origin.Add(geometry.Vec{X: float64(cell.X) + 0.5, Y: float64(cell.Y) + 0.5}.Scale(g.Side))
}

// CellAt returns the cell that holds a point. It may be off the grid.
func (g Grid) CellAt(p geometry.Vec) image.Point {
	p = p.Sub(g.Origin).Scale(1 / g.Side)
	return image.Pt(int(math.Floor(p.X)), int(math.Floor(p.Y)))
}

// A Region is a set of a grid's cells, such as the floor that is still unseen.
type Region interface {
	Has(cell image.Point) bool
	Count() int
}

// Blind is the floor that a plan leaves out because no robot can see it.
type Blind struct {
	Cells []image.Point
	Tried []geometry.Vec // the poses that show it: one in each square of [TrialSquare] within sight of the cells
}

// TrialSquare is the side of the squares, counted from the grid's origin, in each of which one pose is tried.
const TrialSquare = 0.4

// Area is that of the blind cells, in square metres.
func (b Blind) Area(g Grid) float64 { return float64(len(b.Cells)) * g.Side * g.Side }

// Spots covers the blind cells with discs: one for each block of four that is all blind, and one for each other cell.
func (b Blind) Spots(g Grid) (spots []geometry.Disc) {
	left := map[image.Point]bool{}
	for _, cell := range b.Cells {
		left[cell] = true
	}
	for _, cell := range b.Cells {
		if !left[cell] {
			continue
		}
		block := [...]image.Point{cell, cell.Add(image.Pt(1, 0)), cell.Add(image.Pt(0, 1)), cell.Add(image.Pt(1, 1))}
		spot, covered := geometry.Disc{At: g.Centre(cell), Radius: g.Side / math.Sqrt2}, block[:1]
		if left[block[1]] && left[block[2]] && left[block[3]] {
			spot.At, spot.Radius = spot.At.Add(geometry.Vec{X: g.Side / 2, Y: g.Side / 2}), 2*spot.Radius
			covered = block[:]
		}
		for _, c := range covered {
			delete(left, c)
		}
		spots = append(spots, spot)
	}
	return spots
}
