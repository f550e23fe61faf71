package roadmap

import (
	"math"
	"slices"

	"quarry/internal/geometry"
)

// pad divides the longest edges until there are so many places, or no more fit.
func (g *graph) pad(places int) {
	edges := slices.Clone(g.edges)
	parts := map[*edge]int{}
	share := func(e *edge) float64 { return e.Path.Length() / float64(parts[e]+2) }
	for count := len(g.places); count < places && len(edges) > 0; count++ {
		longest := slices.MaxFunc(edges, func(a, b *edge) int { return int(math.Copysign(1, share(a)-share(b))) })
		if share(longest) < g.passing()+spare {
			break
		}
		parts[longest]++
	}
	for _, e := range edges {
		g.divide(e, parts[e]+1)
	}
}

// shrink removes places until there are at most so many, those that matter least first.
func (g *graph) shrink(places int) {
	var rooms, ends, loops []geometry.Vec
	for len(g.places) > places {
		p := g.leastNeeded()
		if p == nil {
			cut := g.cutShortestCycle()
			if cut == nil {
				break
			}
			loops = append(loops, cut.Path.At(cut.Path.Length()/2))
			continue
		}
		if g.isLastInRoom(p) {
			rooms = append(rooms, g.at(p))
		} else if len(p.edges) == 1 {
			ends = append(ends, g.at(p))
		}
		if len(p.edges) == 2 {
			g.dissolve(p)
		} else {
			g.removePlace(p)
		}
	}
	const cure = "raise --places, or crop with --region."
	g.notes.Addf("a room with no place", rooms, "Left out the room at SPOTS: "+cure)
	g.notes.Addf("a dead end with no place", ends, "Left out the dead end at SPOTS: "+cure)
	g.notes.Addf("a way with no edge", loops, "Left out the way round an obstacle through SPOTS: "+cure)
}

// leastNeeded returns a place that can go with no cycle cut, or nil.
func (g *graph) leastNeeded() (chosen *place) {
	const ofADeadEnd, ofARoom = 1e3, 1e4 // what each weighs, beside the metres of its edges
	least := math.Inf(1)
	for _, p := range g.places {
		if p.purpose == dock || len(p.edges) == 0 || len(p.edges) > 2 {
			continue
		}
		need := p.edges[0].Path.Length()
		if len(p.edges) == 1 {
			need += ofADeadEnd
		} else if _, triangle := g.detour(p.edges[0], 2); triangle {
			continue
		} else {
			need += p.edges[1].Path.Length()
		}
		if g.isLastInRoom(p) {
			need += ofARoom + g.Area(len(g.rooms[g.roomServed(p)-1].heart))
		}
		if need < least {
			chosen, least = p, need
		}
	}
	return chosen
}

// cutShortestCycle removes the tightest edge of it, and returns that edge, or nil if there is no cycle.
func (g *graph) cutShortestCycle() (cut *edge) {
	least := math.Inf(1)
	for _, e := range g.edges {
		others, onCycle := g.detour(e, len(g.edges))
		length := e.Path.Length() + min(e.clearance, 1)
		for _, other := range others {
			length += other.Path.Length()
		}
		if onCycle && length < least {
			cut, least = e, length
		}
	}
	if cut != nil {
		g.remove(cut)
	}
	return cut
}
