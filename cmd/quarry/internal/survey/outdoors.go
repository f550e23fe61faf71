package survey

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"quarry/internal/input/badinput"
	"quarry/internal/input/navmap"
)

// A hull is a convex polygon round a map's occupied pixels. It is empty if there are none.
type hull []halfPlane

type halfPlane struct {
	normal r2.Vec
	offset float64
}

func hullOfWalls(m *navmap.Map) hull {
	const sides = 180
	var ends []r2.Vec // of each row's occupied pixels
	for row := range m.Height {
		for _, scan := range [][2]int{{0, 1}, {m.Width - 1, -1}} {
			for column := scan[0]; column >= 0 && column < m.Width; column += scan[1] {
				if !m.Free(column, row) && !m.Unknown(column, row) {
					ends = append(ends, r2.Vec{X: m.OriginX + (float64(column)+0.5)*m.Resolution, Y: m.OriginY + (float64(row)+0.5)*m.Resolution})
					break
				}
			}
		}
	}
	if ends == nil {
		return nil
	}
	h := make(hull, sides)
	for i := range h {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		h[i] = halfPlane{r2.Vec{X: cos, Y: sin}, math.Inf(-1)}
		for _, p := range ends {
			h[i].offset = max(h[i].offset, r2.Dot(p, h[i].normal))
		}
	}
	return h
}

func (h hull) contains(p r2.Vec) bool {
	for _, side := range h {
		if r2.Dot(p, side.normal) > side.offset {
			return false
		}
	}
	return true
}

// leavesOutside reports whether a piece of floor is the outdoors: it runs along
// much of the image's edge, and much of it lies beyond all the walls.
func (h hull) leavesOutside(g *grid, piece []int) bool {
	const samples, leastShareBeyond, leastShareOfEdge = 2000, 0.3, 0.1
	least := g.clearance[piece[0]]
	for _, cell := range piece {
		least = min(least, g.clearance[cell])
	}
	alongEdge, beyond, tried := 0, 0, 0
	for i, cell := range piece {
		if g.onRim(cell, int(float64(least)/g.pitch)+2) {
			alongEdge++
		}
		if i%(len(piece)/samples+1) == 0 {
			if tried++; !h.contains(g.centre(cell)) {
				beyond++
			}
		}
	}
	return float64(alongEdge) > leastShareOfEdge*2*float64(g.width+g.height) && float64(beyond) > leastShareBeyond*float64(tried)
}

// indoors marks the cells that are within the hull, and that a wide disc
// cannot touch from beyond it. So a floor ends at a doorway to the outside.
func (h hull) indoors(g *grid) []bool {
	const widestDoorway = 3.0
	outside := func(cell int) bool { return !h.contains(g.centre(cell)) }
	centres := make([]bool, len(g.solid))
	for _, piece := range g.pieces(widestDoorway/2, nil) {
		if slices.ContainsFunc(piece, outside) {
			for _, cell := range piece {
				centres[cell] = true
			}
		}
	}
	indoors := make([]bool, len(g.solid))
	for cell, distance := range g.distanceTo(centres) {
		indoors[cell] = distance > widestDoorway/2 && !outside(cell)
	}
	return indoors
}

func (g *grid) needsFrom(indoors [][]int) error {
	const mostChoices = 3
	var choices []string
	for _, piece := range indoors[:min(len(indoors), mostChoices)] {
		if g.area(len(piece)) >= notableArea {
			choices = append(choices, fmt.Sprintf("--from=%s (%.0f m²)", coordinates(g.centre(g.middleOf(piece))), g.area(len(piece))))
		}
	}
	hint := ""
	if choices != nil {
		hint = "; the largest floors within the walls are " + strings.Join(choices, ", ")
	}
	return badinput.Errorf("the space outside the walls reads as free, so --from=X,Y is needed, to name a point on the floor that is meant%s", hint)
}
