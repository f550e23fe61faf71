package indoors

import (
	"slices"

	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/internal/geometry"
)

// A border says what the floor ends at.
type border uint8

const (
	clutter  border = iota // something short that was seen, or something thin or small that was not: a shadow, a grey line
	wall                   // something long that was seen
	frontier               // the unknown at large, with at most a lone return at the end of a beam
)

// thinnestVoid is the least width of the unknown at large, in metres.
const thinnestVoid = 0.6

// borders returns what the solid at a point is. It is nil if the map has no frontier.
func (f *finder) borders() func(geometry.Vec) border {
	const blur = 0.08 // of a wall's edge into grey, in metres
	g := f.grid
	voids := voids(g)
	if len(voids) == 0 {
		return nil
	}
	nearVoid, seen := g.Widen(g.Mask(voids), 2*thinnestVoid), seenThings(g)
	return func(p geometry.Vec) border {
		cell, hit := g.At(p), g.Nearest(p, max(blur, 1.1*g.Pitch), g.Occupied)
		switch {
		case !g.Solid[cell]: // the mouth of a leak that is shut already
			return frontier
		case hit >= 0 && seen[hit] != frontier:
			return seen[hit]
		case nearVoid[cell]:
			return frontier
		}
		return clutter
	}
}

// voids returns the cells deep within unknown space that is large, or that runs off the grid.
func voids(g *raster.Grid) []int {
	const leastArea = 6.0
	unknown := g.Where(func(cell int) bool { return g.Solid[cell] && !g.Occupied[cell] })
	depth := g.DistanceTo(g.Where(func(cell int) bool { return !unknown[cell] }))
	parts := g.Components(g.Sides(), func(cell int) bool { return depth[cell] > thinnestVoid/2 && !g.OnRim(cell, 0) })
	return slices.Concat(slices.DeleteFunc(parts, func(void []int) bool {
		return g.Area(len(void)) < leastArea && !slices.ContainsFunc(void, func(cell int) bool { return g.OnRim(cell, 1) })
	})...)
}

// seenThings says what each occupied cell is part of. A far wall is a dotted line, so near dots count as one thing.
func seenThings(g *raster.Grid) []border {
	const halfGap, loneReturn, shortestWall = 0.12, 0.8, 3.0
	near, seen := g.Widen(g.Occupied, halfGap), make([]border, len(g.Solid))
	for _, thing := range g.Components(g.Ring(), func(cell int) bool { return near[cell] }) {
		kind := clutter
		if length := g.Diagonal(thing) - 2*halfGap; length >= shortestWall {
			kind = wall
		} else if length < loneReturn {
			kind = frontier
		}
		for _, cell := range thing {
			seen[cell] = kind
		}
	}
	return seen
}
