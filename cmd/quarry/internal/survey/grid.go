package survey

import (
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"quarry/internal/input/navmap"
)

// A grid is the part of a map that is surveyed. Cells are numbered row by row
// from the bottom. Those on its rim are solid, so a free cell has all its neighbours.
type grid struct {
	width, height int
	pitch         float64 // metres to a cell
	origin        r2.Vec  // the centre of cell 0
	solid         []bool  // not known to be free
	unknown       []bool  // solid, yet with no occupied pixel
	blocks        [][]int // the connected groups of solid cells; the first holds the rim
	clearance     []float32
}

// newGrid covers the given pixels. On a large map a cell is several pixels
// wide, and is free only if they all are.
func newGrid(m *navmap.Map, pixels image.Rectangle) *grid {
	const mostCells, coarsest = 600_000, 0.1001
	step := 1
	for pixels.Dx()*pixels.Dy() > mostCells*step*step && float64(step+1)*m.Resolution <= coarsest {
		step++
	}
	g := &grid{width: pixels.Dx()/step + 2, height: pixels.Dy()/step + 2, pitch: float64(step) * m.Resolution}
	g.origin = r2.Vec{
		X: m.OriginX + float64(pixels.Min.X)*m.Resolution - g.pitch/2,
		Y: m.OriginY + float64(pixels.Min.Y)*m.Resolution - g.pitch/2,
	}
	g.solid, g.unknown = make([]bool, g.width*g.height), make([]bool, g.width*g.height)
	for cell := range g.solid {
		if g.onRim(cell, 0) {
			g.solid[cell] = true
			continue
		}
		corner, occupied := pixels.Min.Add(g.index(cell).Sub(image.Pt(1, 1)).Mul(step)), false
		for i := range step * step {
			if column, row := corner.X+i%step, corner.Y+i/step; !m.Free(column, row) {
				g.solid[cell], occupied = true, occupied || !m.Unknown(column, row)
			}
		}
		g.unknown[cell] = g.solid[cell] && !occupied
	}
	g.blocks = g.components(g.sidesAndCorners(), func(cell int) bool { return g.solid[cell] })
	g.clearance = g.distanceTo(g.solid)
	return g
}

func (g *grid) index(cell int) image.Point { return image.Pt(cell%g.width, cell/g.width) }

func (g *grid) centre(cell int) r2.Vec {
	at := g.index(cell)
	return r2.Add(g.origin, r2.Vec{X: float64(at.X) * g.pitch, Y: float64(at.Y) * g.pitch})
}

func (g *grid) distance(a, b int) float64 { return r2.Norm(r2.Sub(g.centre(a), g.centre(b))) }

func (g *grid) area(cells int) float64 { return float64(cells) * g.pitch * g.pitch }

// onRim reports whether at most depth cells lie between a cell and the grid's edge.
func (g *grid) onRim(cell, depth int) bool {
	at := g.index(cell)
	return min(at.X, at.Y, g.width-1-at.X, g.height-1-at.Y) <= depth
}

func (g *grid) sides() []int { return []int{1, -1, g.width, -g.width} }

func (g *grid) sidesAndCorners() []int {
	return append(g.sides(), g.width+1, g.width-1, 1-g.width, -1-g.width)
}

// components groups the cells that belong, by steps to the given neighbours.
func (g *grid) components(neighbours []int, belongs func(cell int) bool) (groups [][]int) {
	met := make([]bool, len(g.solid))
	for first := range met {
		if met[first] || !belongs(first) {
			continue
		}
		met[first] = true
		group := []int{first}
		for i := 0; i < len(group); i++ {
			for _, step := range neighbours {
				if next := group[i] + step; next >= 0 && next < len(met) && !met[next] && belongs(next) {
					met[next], group = true, append(group, next)
				}
			}
		}
		groups = append(groups, group)
	}
	return groups
}

func (g *grid) mask(cells []int) []bool {
	in := make([]bool, len(g.solid))
	for _, cell := range cells {
		in[cell] = true
	}
	return in
}

// best returns the cell with the highest score, or -1 if all score minus infinity.
func best(cells []int, score func(cell int) float64) int {
	chosen, highest := -1, math.Inf(-1)
	for _, cell := range cells {
		if s := score(cell); s > highest {
			chosen, highest = cell, s
		}
	}
	return chosen
}

// middleOf returns a cell by which to name a piece of floor: a clear one, near its centroid.
func (g *grid) middleOf(cells []int) int {
	var sum r2.Vec
	for _, cell := range cells {
		sum = r2.Add(sum, g.centre(cell))
	}
	centroid := r2.Scale(1/float64(len(cells)), sum)
	return best(cells, func(cell int) float64 {
		return min(float64(g.clearance[cell]), 0.5) - 0.01*r2.Norm(r2.Sub(g.centre(cell), centroid))
	})
}
