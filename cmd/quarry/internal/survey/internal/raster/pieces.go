package raster

import (
	"image"
	"math"
	"slices"

	"quarry/internal/geometry"
)

// Components groups the cells that belong, by steps to the given neighbours.
func (g *Grid) Components(neighbours []int, belongs func(cell int) bool) (groups [][]int) {
	met := make([]bool, len(g.Solid))
	for first := range met {
		if !met[first] && belongs(first) {
			groups = append(groups, Flood([]int{first}, neighbours, met, belongs))
		}
	}
	return groups
}

// Flood returns some cells and all that belong and can be reached from them, the fewest steps away first.
// It marks them as met, and enters none that is.
func Flood(from, neighbours []int, met []bool, belongs func(cell int) bool) []int {
	group := slices.Clone(from)
	for _, cell := range from {
		met[cell] = true
	}
	for i := 0; i < len(group); i++ {
		for _, step := range neighbours {
			next := group[i] + step
			if next >= 0 && next < len(met) && !met[next] && belongs(next) {
				met[next], group = true, append(group, next)
			}
		}
	}
	return group
}

// Pieces returns the connected parts in which the clearance is above a limit, the largest first. Within may be nil.
func (g *Grid) Pieces(limit float64, within []bool) [][]int {
	pieces := g.Components(g.Sides(), func(cell int) bool {
		return float64(g.Clearance[cell]) > limit && (within == nil || within[cell])
	})
	slices.SortStableFunc(pieces, func(a, b []int) int { return len(b) - len(a) })
	return pieces
}

// Mask marks some cells.
func (g *Grid) Mask(cells []int) []bool {
	in := make([]bool, len(g.Solid))
	for _, cell := range cells {
		in[cell] = true
	}
	return in
}

// Where marks the cells that pass a test.
func (g *Grid) Where(test func(cell int) bool) []bool {
	in := make([]bool, len(g.Solid))
	for cell := range in {
		in[cell] = test(cell)
	}
	return in
}

// Widen marks the cells within a distance of the marked ones, whatever lies between.
func (g *Grid) Widen(marked []bool, by float64) []bool {
	distance := g.DistanceTo(marked)
	return g.Where(func(cell int) bool { return float64(distance[cell]) <= by })
}

// Bounds returns the rectangle that some cells cover, with a margin.
func (g *Grid) Bounds(cells []int, margin float64) geometry.Rect {
	low, high := image.Pt(g.Width, g.Height), image.Point{}
	for _, cell := range cells {
		at := g.Index(cell)
		low, high = image.Pt(min(low.X, at.X), min(low.Y, at.Y)), image.Pt(max(high.X, at.X), max(high.Y, at.Y))
	}
	diagonal := geometry.Segment{From: g.Centre(low.Y*g.Width + low.X), To: g.Centre(high.Y*g.Width + high.X)}
	return geometry.Around(diagonal, margin+g.Pitch/2)
}

// Diagonal is that of the rectangle that some cells cover.
func (g *Grid) Diagonal(cells []int) float64 { return g.Bounds(cells, 0).Size().Len() }

// Best returns the cell with the highest score, or -1 if all score minus infinity.
func Best(cells []int, score func(cell int) float64) int {
	chosen, highest := -1, math.Inf(-1)
	for _, cell := range cells {
		if s := score(cell); s > highest {
			chosen, highest = cell, s
		}
	}
	return chosen
}

// Middle returns a cell by which to name a piece of floor: a clear one, near its centroid.
func (g *Grid) Middle(cells []int) int {
	var sum geometry.Vec
	for _, cell := range cells {
		sum = sum.Add(g.Centre(cell))
	}
	centroid := sum.Scale(1 / float64(len(cells)))
	return Best(cells, func(cell int) float64 {
		return min(float64(g.Clearance[cell]), 0.5) - 0.01*g.Centre(cell).Sub(centroid).Len()
	})
}

// Outlines returns the cells along each border of a piece, in order, with the piece on the left. The outer one is first.
func (g *Grid) Outlines(in []bool) (outlines [][]int) {
	const east = 0
	sides, followed := g.Sides(), make([]bool, len(in))
	for first := g.Width; first < len(in); first++ {
		if !in[first] || in[first-g.Width] || followed[first] {
			continue
		}
		var outline []int
		for cell, heading := first, east; heading != east || !followed[cell]; {
			followed[cell] = followed[cell] || heading == east
			outline = append(outline, cell)
			ahead, right := cell+sides[heading], (heading+3)%4
			switch {
			case !in[ahead]:
				heading = (heading + 1) % 4
			case in[ahead+sides[right]]:
				cell, heading = ahead+sides[right], right
			default:
				cell = ahead
			}
		}
		outlines = append(outlines, slices.Compact(outline))
	}
	return outlines
}

// Descending sorts cells by a value in metres, to the nearest few millimetres, and keeps the order of equals.
func Descending(cells []int, value []float32) []int {
	const levelsToAMetre = 256
	var most float32
	for _, cell := range cells {
		most = max(most, value[cell])
	}
	level := func(cell int) int { return int((most - value[cell]) * levelsToAMetre) }
	next := make([]int, int(most*levelsToAMetre)+2)
	for _, cell := range cells {
		next[level(cell)+1]++
	}
	for i := 1; i < len(next); i++ {
		next[i] += next[i-1]
	}
	sorted := make([]int, len(cells))
	for _, cell := range cells {
		sorted[next[level(cell)]] = cell
		next[level(cell)]++
	}
	return sorted
}

// Sets are disjoint sets of cells, each named by one of its members.
type Sets []int32

// Find returns the name of a cell's set.
func (s Sets) Find(cell int) int {
	for int(s[cell]) != cell {
		s[cell] = s[s[cell]]
		cell = int(s[cell])
	}
	return cell
}
