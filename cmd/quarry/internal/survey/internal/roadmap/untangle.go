package roadmap

import (
	"slices"

	"quarry/cmd/quarry/internal/overlap"
	"quarry/internal/geometry"
)

// doubled is the distance within which two edges of one place count as the same way, however slim the robots are.
const doubled = 0.31

// untangle is the last guard of the rule that no two edges share a stretch of floor. Clutter can defeat the
// making of the graph, so it takes any two that do back to their trails, or makes them meet, or gives one up.
func (g *graph) untangle() {
	var dropped, stuck []geometry.Vec
	tried := map[[4]*place]int{}
	excused := map[[2]*edge]bool{}
	for {
		a, b, at := g.tangle(excused)
		if a == nil {
			break
		}
		ends := [4]*place{a.from, a.to, b.from, b.to}
		tried[ends]++
		switch {
		case tried[ends] == 1:
			g.remove(a, b)
			g.add(g.traced(a.from, a.to, a.trail), g.traced(b.from, b.to, b.trail))
		case g.makeMeet(a, b):
		case g.giveUp(a) || g.giveUp(b):
			dropped = append(dropped, at)
		default:
			excused[[2]*edge{a, b}], stuck = true, append(stuck, at)
		}
	}
	g.notes.Addf("a way with no edge", dropped, "Left out a way at SPOTS, which runs too near another for two robots to pass.")
	g.notes.Addf("two edges on one way", stuck, "Two edges share the floor at SPOTS, so robots can pass there without meeting in the game: move a place, or a dock.")
}

// tangle returns two edges that share floor, and where. They are nil if none do.
func (g *graph) tangle(excused map[[2]*edge]bool) (a, b *edge, at geometry.Vec) {
	const slack = 0.004
	for i, a := range g.edges {
		for _, b := range g.edges[i+1:] {
			gap := 2*g.radius + slack
			if slices.Contains(a.from.edges, b) || slices.Contains(a.to.edges, b) {
				gap = max(gap, doubled)
			}
			at, found := overlap.Find(a.Way, b.Way, gap, overlap.Junction-spare)
			if found && !excused[[2]*edge{a, b}] {
				return a, b, at
			}
		}
	}
	return nil, nil, at
}

// makeMeet merges the ends of a short edge that joins two others, so that they share a place. It reports whether it did.
func (g *graph) makeMeet(a, b *edge) bool {
	for _, link := range slices.Concat(a.from.edges, a.to.edges) {
		joins := link != a && link != b && (slices.Contains(link.from.edges, b) || slices.Contains(link.to.edges, b))
		_, triangle := g.detour(link, 2)
		sites := g.sites(link)
		if joins && !triangle && len(sites) > 0 && link.Path.Length() < g.apart() {
			p, fresh := g.merged(link, sites[0], g.traced)
			g.replace(link, p, fresh)
			return true
		}
	}
	return false
}

// giveUp removes an edge, if the graph holds together without it and keeps its docks. It reports whether it did.
func (g *graph) giveUp(e *edge) bool {
	for _, end := range []*place{e.from, e.to} {
		if len(end.edges) == 1 && end.purpose != dock {
			g.removePlace(end)
			return true
		}
	}
	_, onCycle := g.detour(e, len(g.edges))
	if onCycle {
		g.remove(e)
	}
	return onCycle
}
