// Package raster is a map as square cells, with the distances, pieces, outlines and rooms that a survey works on.
package raster

import (
	"image"
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/input/navmap"
)

// A Grid is a part of a map. Cells are numbered row by row from the bottom.
// Those on its rim are solid, so a free cell has all its neighbours.
type Grid struct {
	Width, Height int
	Pitch         float64      // metres to a cell
	Origin        geometry.Vec // the centre of cell 0
	Solid         []bool       // not known to be free
	Occupied      []bool       // solid, and not merely unknown
	Clearance     []float32    // from a cell's centre to the nearest solid one, in metres
}

// New covers a rectangle of a map. On a large or fine map a cell is several pixels wide, and is free only if they all are.
func New(m *navmap.Map, area geometry.Rect) *Grid {
	pixels := m.Under(area)
	step := pixelsToACell(pixels, m.Resolution)
	g := &Grid{Width: pixels.Dx()/step + 2, Height: pixels.Dy()/step + 2, Pitch: float64(step) * m.Resolution}
	g.Origin = geometry.Vec{
		X: m.OriginX + float64(pixels.Min.X)*m.Resolution - g.Pitch/2,
		Y: m.OriginY + float64(pixels.Min.Y)*m.Resolution - g.Pitch/2,
	}
	g.Solid, g.Occupied = slices.Repeat([]bool{true}, g.Width*g.Height), make([]bool, g.Width*g.Height)
	for y := 1; y < g.Height-1; y++ {
		for x := 1; x < g.Width-1; x++ {
			cell := y*g.Width + x
			g.Solid[cell], g.Occupied[cell] = judge(m, pixels.Min.X+(x-1)*step, pixels.Min.Y+(y-1)*step, step)
		}
	}
	g.Clearance = g.DistanceTo(g.Solid)
	return g
}

// pixelsToACell keeps cells fine enough for a narrow aisle, unless they would fill the memory.
func pixelsToACell(pixels image.Rectangle, resolution float64) int {
	step := 1
	for _, limit := range []struct {
		cells int
		pitch float64
	}{{600_000, 0.0601}, {3_000_000, 0.1001}} {
		for pixels.Dx()*pixels.Dy() > limit.cells*step*step && float64(step+1)*resolution <= limit.pitch {
			step++
		}
	}
	return step
}

func judge(m *navmap.Map, left, bottom, side int) (solid, occupied bool) {
	for row := bottom; row < bottom+side; row++ {
		for column := left; column < left+side; column++ {
			if !m.Free(column, row) {
				solid, occupied = true, occupied || !m.Unknown(column, row)
			}
		}
	}
	return solid, occupied
}

// Index returns a cell's column and row.
func (g *Grid) Index(cell int) image.Point { return image.Pt(cell%g.Width, cell/g.Width) }

// Centre returns the middle of a cell.
func (g *Grid) Centre(cell int) geometry.Vec {
	at := g.Index(cell)
	return g.Origin.Add(geometry.Vec{X: float64(at.X) * g.Pitch, Y: float64(at.Y) * g.Pitch})
}

// Centres returns the middles of cells, rounded as they are written in files.
func (g *Grid) Centres(cells ...int) []geometry.Vec {
	points := make([]geometry.Vec, len(cells))
	for i, cell := range cells {
		p := g.Centre(cell)
		points[i] = geometry.Vec{X: math.Round(p.X*1e4)/1e4 + 0, Y: math.Round(p.Y*1e4)/1e4 + 0}
	}
	return points
}

// At returns the cell that holds a point, or the nearest on the rim.
func (g *Grid) At(p geometry.Vec) int {
	index := func(offset float64, count int) int {
		return int(min(max(math.Round(offset/g.Pitch), 0), float64(count-1)))
	}
	return index(p.Y-g.Origin.Y, g.Height)*g.Width + index(p.X-g.Origin.X, g.Width)
}

// Near returns the cells whose centres are within a distance of a point.
func (g *Grid) Near(p geometry.Vec, distance float64) (cells []int) {
	corner := geometry.Vec{X: distance, Y: distance}
	low, high := g.Index(g.At(p.Sub(corner))), g.Index(g.At(p.Add(corner)))
	for y := low.Y; y <= high.Y; y++ {
		for cell := y*g.Width + low.X; cell <= y*g.Width+high.X; cell++ {
			if g.Centre(cell).Sub(p).Len() <= distance {
				cells = append(cells, cell)
			}
		}
	}
	return cells
}

// Nearest returns the cell nearest to a point, of those within a distance that belong, or -1.
func (g *Grid) Nearest(p geometry.Vec, distance float64, belongs []bool) int {
	cells := slices.DeleteFunc(g.Near(p, distance), func(cell int) bool { return !belongs[cell] })
	return Best(cells, func(cell int) float64 { return -g.Centre(cell).Sub(p).Len() })
}

// Distance is between two cells' centres.
func (g *Grid) Distance(a, b int) float64 { return g.Centre(a).Sub(g.Centre(b)).Len() }

// Area is that of so many cells, in square metres.
func (g *Grid) Area(cells int) float64 { return float64(cells) * g.Pitch * g.Pitch }

// OnRim reports whether at most depth cells lie between a cell and the grid's edge.
func (g *Grid) OnRim(cell, depth int) bool {
	at := g.Index(cell)
	return min(at.X, at.Y, g.Width-1-at.X, g.Height-1-at.Y) <= depth
}

// Sides are the steps to a cell's four neighbours, anticlockwise from the east.
func (g *Grid) Sides() []int { return []int{1, g.Width, -1, -g.Width} }

// Ring is the steps to a cell's eight neighbours, anticlockwise from the east.
func (g *Grid) Ring() []int {
	return []int{1, g.Width + 1, g.Width, g.Width - 1, -1, -g.Width - 1, -g.Width, 1 - g.Width}
}
