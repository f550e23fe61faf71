package survey

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// A way is a path between two places whose regions touch.
type way struct {
	from, to int
	corners  []int
	stretch
}

// ways returns the cheapest path across each border between regions, and
// another for each other side of a large obstacle. The cheapest come first.
func (v *regions) ways() []*way {
	type border struct {
		from, to  int32
		signature signature
	}
	type crossing struct {
		near, far int
		cost      int32
	}
	cheapest := map[border]crossing{}
	for _, cell := range v.cells {
		for dx, next := range [2]int{cell + v.width, cell + 1} {
			a, b := v.routes[cell], v.routes[next]
			key := border{a.place, b.place, a.signature ^ b.signature ^ v.rays.crossed(cell, dx)}
			if !v.has[next] || key.from == key.to && key.signature == 0 {
				continue
			}
			c := crossing{cell, next, a.cost + b.cost}
			if key.from > key.to {
				key.from, key.to, c.near, c.far = key.to, key.from, c.far, c.near
			}
			if old, met := cheapest[key]; !met || c.cost < old.cost {
				cheapest[key] = c
			}
		}
	}
	var ways []*way
	for _, c := range slices.SortedFunc(maps.Values(cheapest), func(a, b crossing) int { return cmp.Or(a.near-b.near, a.far-b.far) }) {
		cells := v.home(c.near)
		slices.Reverse(cells)
		corners := v.straighten(append(cells, v.home(c.far)...))
		ways = append(ways, &way{int(v.routes[c.near].place), int(v.routes[c.far].place), corners, v.through(corners)})
	}
	slices.SortStableFunc(ways, func(a, b *way) int { return cmp.Compare(a.cost, b.cost) })
	return ways
}

func (w *way) otherEnd(place int) int { return w.from + w.to - place }

// A graph is the ways that were taken for edges.
type graph struct {
	edges []*way
	at    [][]*way // by place
	// missing go round a large obstacle, but need another place to be edges:
	// they end where they begin, or where an edge ends too.
	missing []*way
}

// connect takes each way for an edge, unless the edges so far do its job.
func (v *regions) connect(places int) *graph {
	g := &graph{at: make([][]*way, places)}
	for _, w := range v.ways() {
		detour := g.detour(w)
		repeats := w.from == w.to || slices.ContainsFunc(g.at[w.from], func(e *way) bool { return e.otherEnd(w.from) == w.to })
		switch {
		case detour != nil && (repeats || !v.improves(g, w, detour)):
		case repeats:
			g.missing = append(g.missing, w)
		default:
			g.edges, g.at[w.from], g.at[w.to] = append(g.edges, w), append(g.at[w.from], w), append(g.at[w.to], w)
		}
	}
	return g
}

// detour returns the cheapest few edges that join a way's ends, with no large obstacle between them and it.
func (g *graph) detour(w *way) (cheapest []*way) {
	const mostEdges = 4
	least := math.Inf(1)
	var extend func(path []*way, place int, so stretch)
	extend = func(path []*way, place int, so stretch) {
		switch {
		case so.cost >= least:
		case place == w.to && so.signature == w.signature:
			cheapest, least = slices.Clone(path), so.cost
		case len(path) < mostEdges:
			for _, e := range g.at[place] {
				extend(append(path, e), e.otherEnd(place), so.then(e.stretch))
			}
		}
	}
	extend(nil, w.from, stretch{})
	return cheapest
}

// improves reports whether a way is worth an edge although it has a detour. Each
// edge makes the game harder to solve, and one that shares a door with another
// would let the evader pass a pursuer where no robot could.
func (v *regions) improves(g *graph, w *way, detour []*way) bool {
	const busy, tight = 5, 2 * spare
	longer := 1 + 1.1/float64(len(detour)) // so a square has no diagonal
	var around stretch
	for _, e := range detour {
		around = around.then(e.stretch)
	}
	if around.length <= longer*w.length || max(len(g.at[w.from]), len(g.at[w.to])) >= busy || w.clearance < v.radius+tight {
		return false
	}
	start, end := v.centre(w.corners[0]), v.centre(w.corners[len(w.corners)-1])
	nearEnd := max(2*v.passing(), w.length/5)
	for _, p := range v.pointsAlong(w) {
		if min(r2.Norm(r2.Sub(p, start)), r2.Norm(r2.Sub(p, end))) > nearEnd && v.distanceToEdges(p, detour) < v.passing() {
			return false
		}
	}
	return true
}

// pointsAlong returns points of a way, about a cell apart.
func (g *grid) pointsAlong(w *way) (points []r2.Vec) {
	for i := 1; i < len(w.corners); i++ {
		a, b := g.centre(w.corners[i-1]), g.centre(w.corners[i])
		for share, step := 0.0, g.pitch/r2.Norm(r2.Sub(b, a)); share < 1; share += step {
			points = append(points, r2.Add(a, r2.Scale(share, r2.Sub(b, a))))
		}
	}
	return points
}

func (g *grid) distanceToEdges(p r2.Vec, edges []*way) float64 {
	least := math.Inf(1)
	for _, e := range edges {
		for i := 1; i < len(e.corners); i++ {
			least = min(least, distanceToSegment(p, g.centre(e.corners[i-1]), g.centre(e.corners[i])))
		}
	}
	return least
}
