package roadmap

import (
	"math"
	"slices"

	"quarry/cmd/quarry/internal/overlap"
	"quarry/cmd/quarry/internal/survey/internal/notes"
	"quarry/internal/geometry"
)

// A graph is a network's places and edges, as they are simplified.
type graph struct {
	*network
	places []*place
	edges  []*edge
	notes  notes.List
}

type place struct {
	mark
	cell    int
	edges   []*edge // one that ends where it begins is there twice
	hidesIn int32   // the room that it stands for, if it has left that room's heart
}

// An edge never changes: a new one takes its place.
type edge struct {
	overlap.Way
	from, to  *place
	trail     []int // the network's cells, from the one place to the other
	clearance float64
}

func (e *edge) otherEnd(p *place) *place {
	if p == e.from {
		return e.to
	}
	return e.from
}

// trailFrom returns the trail as it leaves one of its ends.
func (e *edge) trailFrom(p *place) []int {
	if p == e.from {
		return e.trail
	}
	return reversed(e.trail)
}

func reversed(trail []int) []int {
	back := slices.Clone(trail)
	slices.Reverse(back)
	return back
}

// joined returns one trail and then another that begins where it ends, less any stretch that the second only retraces.
func joined(first, second []int) []int {
	for len(first) > 1 && len(second) > 1 && first[len(first)-2] == second[1] {
		first, second = first[:len(first)-1], second[1:]
	}
	return slices.Concat(first, second[1:])
}

func (g *graph) at(p *place) geometry.Vec {
	if p.purpose == dock {
		return p.dock
	}
	return g.Centres(p.cell)[0]
}

func (g *graph) cells() (cells []int) {
	for _, p := range g.places {
		cells = append(cells, p.cell)
	}
	return cells
}

// traced returns an edge that keeps close to its trail.
func (g *graph) traced(from, to *place, trail []int) *edge {
	return g.newEdge(from, to, trail, g.straighten(trail, 1.5*g.Pitch))
}

// rerouted returns an edge that cuts a trail's corners, and has that shorter way for its own trail.
func (g *graph) rerouted(from, to *place, trail []int) *edge {
	corners := g.straighten(trail, math.Inf(1))
	return g.newEdge(from, to, g.cellsAlong(corners), corners)
}

func (g *graph) newEdge(from, to *place, trail, corners []int) *edge {
	e := &edge{from: from, to: to, trail: trail, clearance: g.through(corners).clearance}
	path := g.leadFrom(from, g.Centres(corners...), e)
	e.Way = overlap.NewWay(g.leadFrom(to, path.Reversed(), e).Reversed())
	return e
}

// leadFrom makes an edge's path begin just on a dock, which is no cell's centre.
func (g *graph) leadFrom(p *place, path geometry.Path, e *edge) geometry.Path {
	if p.purpose != dock || p.dock == path[0] {
		return path
	}
	indirect, direct := min(e.clearance, g.clearanceOf(p.dock, path[0])), g.clearanceOf(p.dock, path[1])
	if direct-g.radius > 0.5*(indirect-g.radius) {
		e.clearance = min(e.clearance, direct)
		return append(geometry.Path{p.dock}, path[1:]...)
	}
	e.clearance = indirect
	return append(geometry.Path{p.dock}, path...)
}

func (g *graph) add(edges ...*edge) {
	for _, e := range edges {
		g.edges = append(g.edges, e)
		e.from.edges = append(e.from.edges, e)
		e.to.edges = append(e.to.edges, e)
	}
}

func (g *graph) remove(edges ...*edge) {
	for _, e := range slices.Clone(edges) {
		g.edges = without(g.edges, e)
		e.from.edges = without(e.from.edges, e)
		e.to.edges = without(e.to.edges, e)
	}
}

// removePlace removes its edges too.
func (g *graph) removePlace(p *place) {
	g.remove(p.edges...)
	g.places = without(g.places, p)
}

func without[T comparable](list []T, item T) []T {
	return slices.DeleteFunc(list, func(other T) bool { return other == item })
}

// keepApart reports whether new edges keep well away from each other, and from all but those that they replace.
func (g *graph) keepApart(fresh, replaced []*edge) bool {
	const junction = 1.0 // metres, which is less than is allowed
	for i, e := range fresh {
		meets := func(other *edge) bool {
			_, found := overlap.Find(e.Way, other.Way, max(2*g.radius+spare, doubled), junction)
			return found && !slices.Contains(replaced, other)
		}
		if slices.ContainsFunc(fresh[:i], meets) || slices.ContainsFunc(g.edges, meets) {
			return false
		}
	}
	return true
}

// smooth straightens edges, as far as they then keep away from the others.
func (g *graph) smooth(edges ...*edge) {
	for _, e := range slices.Clone(edges) {
		for _, stray := range []float64{math.Inf(1), 0.5, 0.2} {
			straight := g.newEdge(e.from, e.to, e.trail, g.straighten(e.trail, stray))
			if g.keepApart([]*edge{straight}, []*edge{e}) {
				g.remove(e)
				g.add(straight)
				break
			}
		}
	}
}

// detour returns the fewest other edges that join an edge's ends, if they are at most so many. It reports whether they are.
func (g *graph) detour(e *edge, most int) ([]*edge, bool) {
	ways := map[*place][]*edge{e.from: nil}
	for queue := []*place{e.from}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		if p == e.to {
			return ways[p], true
		}
		for _, next := range p.edges {
			_, met := ways[next.otherEnd(p)]
			if next != e && !met && len(ways[p]) < most {
				ways[next.otherEnd(p)] = append(slices.Clone(ways[p]), next)
				queue = append(queue, next.otherEnd(p))
			}
		}
	}
	return nil, false
}

func (g *graph) roomServed(p *place) int32 { return max(p.hidesIn, g.roomOf[p.cell]) }

// isLastInRoom reports whether some places are all that the room of the first has.
func (g *graph) isLastInRoom(places ...*place) bool {
	room := g.roomServed(places[0])
	return room != 0 && !slices.ContainsFunc(g.places, func(p *place) bool { return g.roomServed(p) == room && !slices.Contains(places, p) })
}
