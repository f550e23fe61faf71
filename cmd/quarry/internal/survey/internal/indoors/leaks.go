package indoors

import (
	"slices"

	"quarry/cmd/quarry/internal/survey/internal/notes"
	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/internal/geometry"
)

// A leak is floor that a laser saw from afar, through glass or a door, and that nobody drove into. It ends at the
// unknown, where a room ends at walls. So it is a pocket of the floor's outline with much frontier, little wall and a short mouth.

// shutLeaks puts a wall across the mouth of each leak, and tells of the pockets that are in doubt.
func (f *finder) shutLeaks() {
	const mostRounds = 3 // a cut can open the way to another, where two leaks have met
	g, whole, before := f.grid, f.piece, len(f.walls)
	kind := f.borders()
	if kind == nil {
		return
	}
	rims := f.rims(kind)
	if seen, open := bordersOf(rims); open > 3*seen {
		f.notes.Sayf("Most of the floor ends at unknown space, and not at walls, so leaks cannot be told from rooms: shut any with --wall=X0,Y0,X1,Y1.")
		return
	}
	leaks := f.leaks(rims)
	for round := 0; round < mostRounds && f.cut(leaks); round++ {
		rims = f.rims(kind)
		leaks = f.pockets(rims, surely)
	}
	kept := f.grid.Mask(f.piece)
	f.walls = append(f.walls[:before], slices.DeleteFunc(f.walls[before:], func(w geometry.Segment) bool { return !f.touches(w, kept) })...)
	if len(f.walls) > before {
		lost := slices.DeleteFunc(whole, func(cell int) bool { return kept[f.grid.At(g.Centre(cell))] })
		f.noteLeaks(g, g.Pieces(0, g.Mask(lost)))
	}
	for _, p := range f.pockets(rims, perhaps) {
		if p.area >= 2*notes.NotableArea {
			f.notes.Addf("perhaps a leak", []geometry.Vec{p.middle()}, "The floor at SPOTS ends largely at unknown space, and is kept. If the scan leaked there, shut it with %s.",
				notes.Flag("wall", p.mouth.From, p.mouth.To))
		}
	}
}

// leaks returns the pockets to shut. The more floor one holds, the more evidence it takes.
func (f *finder) leaks(rims []rim) []pocket {
	const small, middling = 4.0, 8.0 // square metres
	return slices.Concat(
		f.pockets(rims, surely),
		slices.DeleteFunc(f.pockets(rims, likely), func(p pocket) bool { return p.area > middling }),
		slices.DeleteFunc(f.pockets(rims, perhaps), func(p pocket) bool { return p.area > small || p.area < notes.NotableArea }),
	)
}

func (f *finder) noteLeaks(g *raster.Grid, lost [][]int) {
	const slightest = 0.1 // square metres
	var at []geometry.Vec
	area := 0.0
	for _, piece := range lost {
		if g.Area(len(piece)) >= slightest {
			at, area = append(at, g.Centre(g.Middle(piece))), area+g.Area(len(piece))
		}
	}
	f.notes.Addf("a leak, shut off", at, "Shut off %.0f m² at SPOTS, where the scan leaked through glass or an open door: that floor ends at unknown space, and not at walls. "+
		"If it is meant, map it, or give --keep-leaks.", max(area, 1))
}

// cut walls the pockets off, and reports whether there were any.
func (f *finder) cut(pockets []pocket) bool {
	rest := slices.DeleteFunc(slices.Clone(f.piece), func(cell int) bool {
		return slices.ContainsFunc(pockets, func(p pocket) bool { return p.bounds.Contains(f.grid.Centre(cell)) })
	})
	if len(pockets) == 0 || len(rest) == 0 {
		return false
	}
	inside := f.grid.Centre(f.grid.Middle(rest))
	if named := f.named(); len(named) > 0 {
		inside = named[0]
	}
	was := *f
	for _, p := range pockets {
		// Of two mouths of one leak, the outer is enough.
		if !slices.ContainsFunc(pockets, func(other pocket) bool { return other.area > p.area && other.holds(p) }) {
			f.addWall(p.mouth)
		}
	}
	pieces := f.cover(f.surroundings())
	if len(pieces) == 0 {
		*f = was
		return false
	}
	f.settleOn(pieces, inside)
	return true
}

// touches reports whether a wall bounds the floor anywhere.
func (f *finder) touches(w geometry.Segment, floor []bool) bool {
	g, line := f.grid, geometry.Path{w.From, w.To}
	for along := 0.0; along <= w.Length(); along += g.Pitch {
		if g.Nearest(line.At(along), f.Slimmest+3*g.Pitch, floor) >= 0 {
			return true
		}
	}
	return false
}
