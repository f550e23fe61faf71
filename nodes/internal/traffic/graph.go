package traffic

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"quarry/internal/geometry"
	"quarry/internal/layout"
)

// A graph is the edges that robots keep to.
type graph struct {
	edges    []weighted
	backward *simple.WeightedDirectedGraph // so that one search gives the cost from everywhere to a place
}

type weighted struct {
	from, to   int
	path       geometry.Path
	toll, cost float64 // of a metre, and of all
}

// newGraph returns a graph in which a robot may take an edge backwards, if it has to; or nil if there are no edges.
func newGraph(edges []layout.Edge) *graph {
	const wrongWay = 100
	if len(edges) == 0 {
		return nil
	}
	g := &graph{backward: simple.NewWeightedDirectedGraph(0, math.Inf(1))}
	add := func(from, to int, line geometry.Path, toll float64) {
		if !g.backward.HasEdgeFromTo(int64(to), int64(from)) {
			e := weighted{from, to, line, toll, toll * line.Length()}
			g.backward.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(to), T: simple.Node(from), W: e.cost})
			g.edges = append(g.edges, e)
		}
	}
	for _, e := range edges {
		add(e.From, e.To, e.Path, 1)
	}
	for _, e := range edges {
		add(e.To, e.From, geometry.Path(e.Path).Reversed(), wrongWay)
	}
	return g
}

// way returns the shortest way along edges, from the edge beside a point to the place nearest another; or nil.
func (g *graph) way(room *geometry.Floor, from, to geometry.Vec) geometry.Path {
	const offEdge = 5 // the cost of a metre
	end := slices.MinFunc(g.edges, func(a, b weighted) int { return cmp.Compare(a.path[0].Distance(to), b.path[0].Distance(to)) }).from
	costs := path.DijkstraFrom(simple.Node(end), g.backward)
	var way geometry.Path
	place, least := -1, math.Inf(1)
	for _, e := range g.edges {
		along, off := e.path.Project(from, 0, math.Inf(1))
		cost := offEdge*off + e.cost - e.toll*along + costs.WeightTo(int64(e.to))
		if cost < least && room.Keeps(geometry.Segment{From: from, To: e.path.At(along)}, 0) {
			way, place, least = e.path.Between(along, math.Inf(1)), e.to, cost
		}
	}
	for place >= 0 && place != end {
		var next weighted
		least = math.Inf(1)
		for _, e := range g.edges {
			if e.from == place && e.cost+costs.WeightTo(int64(e.to)) < least {
				next, least = e, e.cost+costs.WeightTo(int64(e.to))
			}
		}
		way, place = append(way, next.path...), next.to
	}
	return slices.Compact(way)
}
