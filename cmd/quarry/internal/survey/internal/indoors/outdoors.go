package indoors

import (
	"slices"
)

const (
	// widestDoorway is the widest gap in an outer wall that is taken for a door, in metres.
	widestDoorway = 3.0
	// leastShareBeyond is how much of a piece must lie beyond all the walls for it to be the outdoors.
	leastShareBeyond = 0.3
)

// outdoors marks the cells that are outside a building, if the piece has any. It is nil otherwise.
func (f *finder) outdoors(walls hull) []bool {
	if f.runsOffThePage() && walls.shareBeyond(f.grid, f.piece) > leastShareBeyond {
		return f.beyond(walls)
	}
	// The narrower a way round a building is, the more it is like a corridor, and so the fewer doors it may have.
	for _, yard := range []struct {
		width     float64
		mostDoors int
	}{{widestDoorway, 4}, {widestDoorway / 2, 1}, {2 * (f.Slimmest + LeastSpare), 0}} {
		if outside := f.yard(yard.width, yard.mostDoors); outside != nil {
			return outside
		}
	}
	return nil
}

// runsOffThePage reports whether the piece runs along much of the free space's edge, with no wall there.
func (f *finder) runsOffThePage() bool {
	const leastShare = 0.1
	g, open := f.grid, 0
	depth := int((f.Slimmest+margin)/g.Pitch) + 3
	for _, cell := range g.Outlines(g.Mask(f.piece))[0] {
		if g.OnRim(cell, depth) && g.Nearest(g.Centre(cell), f.Slimmest+3*g.Pitch, g.Occupied) < 0 {
			open++
		}
	}
	return float64(open) > leastShare*2*float64(g.Width+g.Height)
}

// beyond marks what is not within the hull, and what a wide disc can touch from there.
func (f *finder) beyond(walls hull) []bool {
	g := f.grid
	outside := walls.outside(g)
	wide := slices.DeleteFunc(g.Pieces(widestDoorway/2, nil), func(piece []int) bool {
		return !slices.ContainsFunc(piece, func(cell int) bool { return outside[cell] })
	})
	touched := g.Widen(g.Mask(slices.Concat(wide...)), widestDoorway/2-g.Pitch/2)
	return g.Where(func(cell int) bool { return outside[cell] || touched[cell] })
}

// yard marks a space of some width that runs along all of a fence or a page's frame, and round one building
// of several rooms. It is nil if the piece has none.
func (f *finder) yard(width float64, mostDoors int) []bool {
	const leastOfFence, leastRooms, leastOfYard, leastOfIndoors = 0.85, 3, 0.04, 0.6
	g := f.grid
	onPiece := g.Mask(f.piece)
	wide := g.Pieces(width/2, onPiece)
	size := g.Bounds(f.piece, 0).Size()
	ring := slices.IndexFunc(wide, func(piece []int) bool { return g.Bounds(piece, width/2).Size().Len() > leastOfFence*size.Len() })
	if ring < 0 {
		return nil
	}
	outside := g.Widen(g.Mask(wide[ring]), width/2-g.Pitch/2)
	fence := g.Outlines(onPiece)[0]
	if share(fence, outside) < leastOfFence {
		return nil
	}
	pieces := f.indoors(outside)
	if len(pieces) == 0 {
		return nil
	}
	building, floor := pieces[0], float64(len(pieces[0]))
	freeStanding := share(fence, g.Mask(building)) == 0 && encloses(g.Centres(fence...), g.Centre(building[0]))
	dominant := floor > leastOfYard*float64(len(wide[ring])) && floor > leastOfIndoors*float64(len(slices.Concat(pieces...)))
	if !freeStanding || !dominant || len(f.doors(building, outside)) > mostDoors || !f.isBuilding(building, leastRooms) {
		return nil
	}
	return outside
}

// share returns how many of some cells are marked, from 0 to 1.
func share(cells []int, marked []bool) float64 {
	count := 0
	for _, cell := range cells {
		if marked[cell] {
			count++
		}
	}
	return float64(count) / float64(len(cells))
}
