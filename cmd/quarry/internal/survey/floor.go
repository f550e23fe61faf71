package survey

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"quarry/internal/input/badinput"
)

const (
	// spare is the room that an edge leaves on each side of the robot, in metres.
	spare = 0.05
	// leastSpare takes its place where spare would cut off much of the floor.
	leastSpare = 0.005
	// notableArea is the least floor that is worth a note when it is left out, in m².
	notableArea = 1.0
)

// A floor is the connected cells on which a robot's centre may be.
type floor struct {
	*grid
	radius    float64
	reachable []int // where the robot fits at all
	cells     []int // those of them where it has room to spare
	has       []bool
}

// pieces returns the connected parts in which the clearance is above a limit, the largest first.
func (g *grid) pieces(limit float64, within []bool) [][]int {
	pieces := g.components(g.sides(), func(cell int) bool {
		return float64(g.clearance[cell]) > limit && (within == nil || within[cell])
	})
	slices.SortStableFunc(pieces, func(a, b []int) int { return len(b) - len(a) })
	return pieces
}

// chooseFloor takes the piece that from is on, or else the largest.
func (s *surveyor) chooseFloor(g *grid, walls hull) (*floor, error) {
	radius, from := s.options.Radius, s.options.From
	pieces := g.pieces(radius+leastSpare, nil)
	if len(pieces) == 0 {
		return nil, badinput.Errorf("a robot of radius %g m fits nowhere: check --radius, and the map's resolution", radius)
	}
	chosen := 0
	if from != nil {
		var err error
		if chosen, err = g.pieceAt(pieces, *from, radius); err != nil {
			return nil, err
		}
	}
	if walls.leavesOutside(g, pieces[chosen]) {
		indoors := g.pieces(radius+leastSpare, walls.indoors(g))
		if from == nil {
			return nil, g.needsFrom(indoors)
		}
		if i, err := g.pieceAt(indoors, *from, radius); err == nil {
			pieces, chosen = indoors, i
			s.notef("Left out the space outside the walls, which reads as free. Any doorway to it counts as shut.")
		}
	}
	f := &floor{grid: g, radius: radius, reachable: pieces[chosen]}
	s.noteFloor(g, slices.Delete(pieces, chosen, chosen+1), "that a robot cannot reach from the rest; --from chooses another floor")

	roomy := g.pieces(radius+spare, g.mask(f.reachable))
	const greatestShareLost = 0.05
	if len(roomy) == 0 || float64(count(roomy[1:])) > greatestShareLost*float64(len(roomy[0])) {
		f.cells = f.reachable
	} else {
		f.cells = roomy[0]
		s.noteFloor(g, roomy[1:], fmt.Sprintf("behind gaps that leave the robot under %g m on each side", spare))
	}
	slices.Sort(f.cells)
	f.has = g.mask(f.cells)
	return f, nil
}

func count(pieces [][]int) (cells int) {
	for _, piece := range pieces {
		cells += len(piece)
	}
	return cells
}

func (g *grid) pieceAt(pieces [][]int, at r2.Vec, radius float64) (int, error) {
	chosen, nearest, gap := 0, 0, math.Inf(1)
	for i, piece := range pieces {
		for _, cell := range piece {
			if d := r2.Norm(r2.Sub(g.centre(cell), at)); d < gap {
				chosen, nearest, gap = i, cell, d
			}
		}
	}
	if gap > radius+2*g.pitch {
		return 0, badinput.Errorf("--from=%g,%g is not on free floor that the robot fits on; the nearest is at %s", at.X, at.Y, coordinates(g.centre(nearest)))
	}
	return chosen, nil
}

func (s *surveyor) noteFloor(g *grid, pieces [][]int, why string) {
	var at []r2.Vec
	cells := 0
	for _, piece := range pieces {
		if g.area(len(piece)) >= notableArea {
			at, cells = append(at, g.centre(g.middleOf(piece))), cells+len(piece)
		}
	}
	if at != nil {
		s.notef("Left out %.0f m² of floor, at %s, %s.", g.area(cells), listed(at), why)
	}
}
