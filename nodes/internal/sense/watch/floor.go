package watch

import (
	"math"
	"math/bits"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/tiles"
)

// Parts are some of the sixteen squares of a cell. Bit 4y + x is the one in column x and row y.
type parts uint16

const (
	partsAcross       = 4
	wholeCell   parts = 0xffff
)

// partsRound returns those that have a corner at a place.
func partsRound(x, y int) (round parts) {
	for row := max(y-1, 0); row <= min(y, partsAcross-1); row++ {
		for column := max(x-1, 0); column <= min(x, partsAcross-1); column++ {
			round |= 1 << (row*partsAcross + column)
		}
	}
	return round
}

// A floor is where the intruder's centre may be. Beside a wall that is only a part of a cell, and only that part need be seen.
type floor struct {
	cells tiles.Set
	parts []parts // of each cell of the grid
}

// extent returns how far some parts of a cell reach from its centre, back and forth along a direction.
func (g grid) extent(room parts, along geometry.Vec) span {
	half := g.side / 2 * (math.Abs(along.X) + math.Abs(along.Y))
	if room == wholeCell {
		return span{-half, half}
	}
	const middle = (partsAcross - 1) / 2.0
	s := span{math.Inf(1), math.Inf(-1)}
	for row := range partsAcross {
		columns := uint16(room>>(row*partsAcross)) & 0xf
		if columns != 0 {
			up := (float64(row) - middle) * along.Y
			first, last := up+(float64(bits.TrailingZeros16(columns))-middle)*along.X, up+(float64(bits.Len16(columns)-1)-middle)*along.X
			s = span{min(s.low, first, last), max(s.high, first, last)}
		}
	}
	return span{s.low * g.side / partsAcross, s.high * g.side / partsAcross}.grown(half / partsAcross)
}

// floorBetween returns the floor that is left among things that are not on the map.
func (g *Ground) floorBetween(things []geometry.Disc) floor {
	const spare = 0.03 // for the error of an echo
	f := floor{g.floor.cells.NewSet(), slices.Clone(g.floor.parts)}
	for _, thing := range things {
		reach := thing.Radius + g.rules.Radius - spare
		for cell := range g.cellsIn(squareRound(thing.At, reach)) {
			room := &f.parts[g.index(cell)]
			for left := *room; left != 0; left &= left - 1 {
				part := bits.TrailingZeros16(uint16(left))
				away := g.within(cell, float64(part%partsAcross)+0.5, float64(part/partsAcross)+0.5).Sub(thing.At)
				if away.Dot(away) < reach*reach {
					*room &^= 1 << part
				}
			}
		}
	}
	for cell := range g.floor.cells.Cells() {
		if f.parts[g.index(cell)] != 0 {
			f.cells.Add(cell)
		}
	}
	return f
}

// dropInsides takes out the floor inside furniture: a small piece that has no robot on it, and an outline all round.
// A room that a crate shuts off reaches beyond the crate's outline, and so stays.
func (g *Ground) dropInsides(f floor, outline, robots []geometry.Vec) {
	const largest = 4 // m²
	var flooder tiles.Flooder
	for _, piece := range flooder.Parts(f.cells) {
		if float64(piece.Count())*g.side*g.side > largest {
			continue
		}
		box := g.boundsOf(piece, f.cells.Board)
		near := geometry.Around(geometry.Segment{From: box.Min, To: box.Max}, g.rules.Radius+g.side)
		round := slices.DeleteFunc(slices.Clone(outline), func(p geometry.Vec) bool { return !near.Contains(p) })
		if len(round) == 0 || slices.ContainsFunc(robots, box.Contains) {
			continue
		}
		hull := geometry.BoundsOf(round...)
		if hull.Distance(box.Min) < g.side && hull.Distance(box.Max) < g.side {
			f.cells.Subtract(piece)
		}
	}
}

// boundsOf returns the rectangle that holds the centres of a patch's cells.
func (g grid) boundsOf(patch tiles.Patch, board tiles.Board) geometry.Rect {
	set := board.NewSet()
	set.Unite(patch)
	var centres []geometry.Vec
	for cell := range set.Cells() {
		centres = append(centres, g.centre(cell))
	}
	return geometry.BoundsOf(centres...)
}
