package roadmap

import (
	"slices"

	"quarry/cmd/quarry/internal/survey/internal/raster"
)

// mostEdges is how many a merged place may have. The pursuers' joint moves grow as a power of it.
const mostEdges = 5

// mergeAny offers each edge to be merged, the shortest first, and reports whether any was.
func (g *graph) mergeAny(merge func(*edge) bool) (merged bool) {
	for _, e := range slices.SortedStableFunc(slices.Values(g.edges), byLength) {
		if e.from != e.to && slices.Contains(g.edges, e) && merge(e) {
			merged = true
		}
	}
	return merged
}

// mergeTouching makes one place of two that are so near that robots on them would all but touch.
func (g *graph) mergeTouching(e *edge) bool {
	if e.Path.Length() >= g.passing() || e.from.purpose == dock && e.to.purpose == dock {
		return false
	}
	sites := g.sites(e)
	if len(sites) == 0 {
		sites = []int{0}
	}
	p, fresh := g.merged(e, sites[0], g.traced)
	g.replace(e, p, fresh)
	return true
}

// mergeJunctions makes one place of two neighbours with no door between them, if their edges then keep apart.
func (g *graph) mergeJunctions(e *edge) bool {
	const door = 0.8 // of the clearance at the ends
	a, b := e.from, e.to
	if e.Path.Length() > max(g.grain.junction, g.apart()) || len(a.edges)+len(b.edges)-2 > mostEdges {
		return false
	}
	crowded := e.Path.Length() < g.apart()
	hasDoor := g.through(e.trail).clearance < door*float64(min(g.Clearance[a.cell], g.Clearance[b.cell]))
	isSpur := min(len(a.edges), len(b.edges)) < 2
	isStub := isSpur && e.Path.Length() < g.grain.junction/2 && max(a.purpose, b.purpose) == passage
	if !crowded && (hasDoor || isSpur && !isStub) {
		return false
	}
	// A cycle that this leaves too short gets another place, which is worth it only to part a crowded pair.
	shortest := leastCycle
	if crowded {
		shortest--
	}
	if _, short := g.detour(e, shortest-1); short {
		return false
	}
	for _, site := range g.sites(e) {
		p, fresh := g.merged(e, site, g.rerouted)
		if g.keepApart(fresh, slices.Concat(a.edges, b.edges)) {
			g.replace(e, p, fresh)
			return true
		}
	}
	return false
}

// sites returns the indices on an edge's trail at which one place could serve for both its ends, the best first.
func (g *graph) sites(e *edge) (sites []int) {
	last := len(e.trail) - 1
	switch {
	case e.from.purpose == dock && e.to.purpose == dock:
		return nil
	case e.from.purpose == dock && e.Path.Length() < g.passing():
		return []int{0}
	case e.to.purpose == dock && e.Path.Length() < g.passing():
		return []int{last}
	}
	serves := func(p *place, cell int) bool {
		stays := p.purpose <= deadEnd || cell == p.cell
		return stays && (g.roomOf[cell] == g.roomOf[p.cell] || !g.isLastInRoom(p, e.otherEnd(p)))
	}
	for _, i := range []int{last / 2, last / 4, last - last/4, 0, last} {
		if !slices.Contains(sites, i) && serves(e.from, e.trail[i]) && serves(e.to, e.trail[i]) {
			sites = append(sites, i)
		}
	}
	// Robots wait on places, so a much roomier site comes first.
	roomiest := raster.Best(sites, func(i int) float64 { return g.roominess(e.trail[i]) })
	if len(sites) > 0 && g.roominess(e.trail[sites[0]]) < 0.7*g.roominess(e.trail[roomiest]) {
		sites = append([]int{roomiest}, without(sites, roomiest)...)
	}
	return sites
}

// merged returns the place that would stand for an edge's ends, and its edges. It changes nothing.
func (g *graph) merged(e *edge, site int, draw func(from, to *place, trail []int) *edge) (*place, []*edge) {
	p := &place{cell: e.trail[site], mark: e.from.mark}
	if e.to.purpose > p.purpose {
		p.mark = e.to.mark
	}
	lead := map[*place][]int{e.from: reversed(e.trail[:site+1]), e.to: e.trail[site:]}
	var old, fresh []*edge
	for _, other := range slices.Concat(e.from.edges, e.to.edges) {
		if other == e || slices.Contains(old, other) {
			continue
		}
		from, to, trail := other.from, other.to, other.trail
		if lead[from] != nil {
			from, trail = p, joined(lead[from], trail)
		}
		if lead[to] != nil {
			to, trail = p, joined(trail, reversed(lead[to]))
		}
		old = append(old, other)
		if len(trail) > 1 {
			fresh = append(fresh, draw(from, to, trail))
		}
	}
	return p, fresh
}

func (g *graph) replace(e *edge, p *place, edges []*edge) {
	g.removePlace(e.from)
	g.removePlace(e.to)
	g.places = append(g.places, p)
	g.add(edges...)
}
