package indoors

import (
	"math"

	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/internal/geometry"
)

// A hull is a convex polygon round a map's walls. It is empty, and holds everything, if there are none.
type hull []halfPlane

type halfPlane struct {
	normal geometry.Vec
	offset float64
}

// hullOfWalls leaves out short marks, such as a page's lettering.
func hullOfWalls(g *raster.Grid) hull {
	const sides, shortestWall = 180, 1.0
	first, last := make([]int, g.Height), make([]int, g.Height) // of each row's walls
	for _, block := range g.Components(g.Ring(), func(cell int) bool { return g.Occupied[cell] }) {
		if g.Diagonal(block) < shortestWall {
			continue
		}
		for _, cell := range block {
			row := cell / g.Width
			if first[row] == 0 || cell < first[row] {
				first[row] = cell
			}
			last[row] = max(last[row], cell)
		}
	}
	var ends []geometry.Vec
	for row, cell := range first {
		if cell > 0 {
			ends = append(ends, g.Centre(cell), g.Centre(last[row]))
		}
	}
	if ends == nil {
		return nil
	}
	h := make(hull, sides)
	for i := range h {
		h[i] = halfPlane{geometry.Polar(1, 2*math.Pi*float64(i)/sides), math.Inf(-1)}
		for _, p := range ends {
			h[i].offset = max(h[i].offset, p.Dot(h[i].normal))
		}
	}
	return h
}

// across returns where the hull begins and ends at some y.
func (h hull) across(y float64) (west, east float64) {
	west, east = math.Inf(-1), math.Inf(1)
	for _, side := range h {
		room := side.offset - y*side.normal.Y
		switch {
		case side.normal.X > geometry.Rounding:
			east = min(east, room/side.normal.X)
		case side.normal.X < -geometry.Rounding:
			west = max(west, room/side.normal.X)
		case room < 0:
			return math.Inf(1), math.Inf(-1)
		}
	}
	return west, east
}

// outside marks the cells that the hull does not hold.
func (h hull) outside(g *raster.Grid) []bool {
	var west, east float64
	return g.Where(func(cell int) bool {
		p := g.Centre(cell)
		if cell%g.Width == 0 {
			west, east = h.across(p.Y)
		}
		return p.X < west || p.X > east
	})
}

// shareBeyond estimates how much of a piece the hull does not hold.
func (h hull) shareBeyond(g *raster.Grid, piece []int) float64 {
	const samples = 500
	beyond, tried := 0.0, 0.0
	for i := 0; i < len(piece); i += len(piece)/samples + 1 {
		p := g.Centre(piece[i])
		west, east := h.across(p.Y)
		if p.X < west || p.X > east {
			beyond++
		}
		tried++
	}
	return beyond / tried
}

// encloses reports whether a point is within a polygon.
func encloses(polygon []geometry.Vec, p geometry.Vec) (within bool) {
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			within = !within
		}
	}
	return within
}
