package roadmap

import (
	"cmp"
	"math"
	"slices"

	"quarry/cmd/quarry/internal/survey/internal/raster"
)

// leastCycle is the fewest places round an obstacle. With three, one pursuer would be next to
// both the others, and could catch an evader that in truth keeps to the far side.
const leastCycle = 4

// simplify leaves as few places as stand for the floor.
func (g *graph) simplify() {
	g.tidy(func(*place) bool { return true })
	for g.mergeAny(g.mergeTouching) {
	}
	g.tidy(func(*place) bool { return true })
	g.openCycles()
	g.smooth(g.edges...)
	for g.mergeAny(g.mergeJunctions) {
	}
	g.openCycles()
	g.tidy(g.isOnLongCyclesOnly)
	for _, e := range slices.Clone(g.edges) {
		g.divide(e, int(math.Ceil(e.Path.Length()/max(g.grain.edge, 3*g.apart()))))
	}
	g.hideInRooms()
}

// tidy removes the places that serve nothing: no room, no fork and no purpose of their own.
func (g *graph) tidy(mayDissolve func(*place) bool) {
	for before := 0; before != len(g.places); {
		before = len(g.places)
		for _, p := range slices.Clone(g.places) {
			switch {
			case p.purpose > deadEnd || g.isLastInRoom(p):
			case len(p.edges) == 1 && p.purpose == passage && p.edges[0].Path.Length() < g.grain.deadEnd+g.depthOfOpenFloor(p):
				g.removePlace(p)
			case len(p.edges) == 2 && p.edges[0] != p.edges[1] && mayDissolve(p):
				g.dissolve(p)
			}
		}
	}
}

// depthOfOpenFloor is how much more open the floor is at the foot of a spur than at its tip.
func (g *graph) depthOfOpenFloor(tip *place) float64 {
	return float64(g.withPosts(g.openness, tip.edges[0].otherEnd(tip).cell) - g.withPosts(g.openness, tip.cell))
}

func (g *graph) isOnLongCyclesOnly(p *place) bool {
	_, short := g.detour(p.edges[0], leastCycle-1)
	return !short
}

// dissolve makes one edge of a place's two.
func (g *graph) dissolve(p *place) {
	a, b := p.edges[0], p.edges[1]
	e := g.traced(a.otherEnd(p), b.otherEnd(p), joined(reversed(a.trailFrom(p)), b.trailFrom(p)))
	g.removePlace(p)
	g.add(e)
	g.smooth(e)
}

// openCycles puts more places on the cycles that have too few.
func (g *graph) openCycles() {
	for changed := true; changed; {
		changed = slices.ContainsFunc(g.edges, func(e *edge) bool {
			others, short := g.detour(e, leastCycle-2)
			if !short {
				return false
			}
			longest := slices.MaxFunc(append(others, e), byLength)
			missing := leastCycle - 1 - len(others)
			roomFor := int(longest.Path.Length() / g.apart())
			// A game has no edge that ends where it begins, nor two between the same places.
			return g.divide(longest, max(min(roomFor, 1+missing, 2+2*(missing/3)), missing))
		})
	}
}

func byLength(a, b *edge) int { return cmp.Compare(a.Path.Length(), b.Path.Length()) }

// divide cuts an edge into about equal parts, at roomy cells. It reports whether it did.
func (g *graph) divide(e *edge, parts int) bool {
	if parts < 2 || len(e.trail) <= parts {
		return false
	}
	g.remove(e)
	var fresh []*edge
	from, rest := e.from, e.trail
	for ; parts > 1; parts-- {
		cut := g.cutAt(rest, parts)
		p := &place{cell: rest[cut]}
		g.places, fresh = append(g.places, p), append(fresh, g.traced(from, p, rest[:cut+1]))
		from, rest = p, rest[cut:]
	}
	fresh = append(fresh, g.traced(from, e.to, rest))
	g.add(fresh...)
	g.smooth(fresh...)
	return true
}

// cutAt returns the index at which the first of so many parts of a trail ends.
func (g *graph) cutAt(trail []int, parts int) int {
	share := float64(len(trail)-1) / float64(parts)
	leeway := min(0.3*share, max(0, share-g.apart()/g.Pitch)/2)
	var indices []int
	for i := max(1, int(share-leeway)); i <= min(int(share+leeway), len(trail)-parts); i++ {
		indices = append(indices, i)
	}
	return raster.Best(indices, func(i int) float64 { return g.roominess(trail[i]) - 0.3*math.Abs(float64(i)-share)/share })
}
