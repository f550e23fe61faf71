package traffic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"quarry/internal/geometry"
)

// A Graph is the places and edges of a route game.
type Graph struct {
	places   []geometry.Vec
	edges    []weighted
	leaving  [][]int                       // the edges from each place
	backward *simple.WeightedDirectedGraph // so that one search gives the cost from everywhere to a place
}

// An Edge leads one way, from one place to another.
type Edge struct {
	From, To int
	Path     geometry.Path
}

type weighted struct {
	Edge
	toll, cost float64 // of a metre, and of all
}

// NewGraph returns a graph in which a robot on its way to a start may take an edge backwards, if it has to.
func NewGraph(places []geometry.Vec, edges []Edge) *Graph {
	const wrongWay = 100
	g := &Graph{places: places, leaving: make([][]int, len(places)), backward: simple.NewWeightedDirectedGraph(0, math.Inf(1))}
	for i := range places {
		g.backward.AddNode(simple.Node(i))
	}
	add := func(e Edge, toll float64) {
		if !g.backward.HasEdgeFromTo(int64(e.To), int64(e.From)) {
			w := weighted{e, toll, toll * e.Path.Length()}
			g.backward.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(e.To), T: simple.Node(e.From), W: w.cost})
			g.leaving[e.From], g.edges = append(g.leaving[e.From], len(g.edges)), append(g.edges, w)
		}
	}
	for _, e := range edges {
		add(e, 1)
	}
	for _, e := range edges {
		add(Edge{e.To, e.From, e.Path.Reversed()}, wrongWay)
	}
	return g
}

// way returns the shortest way along edges, from the edge beside a point to the place nearest another; or nil.
func (g *Graph) way(room *geometry.Floor, from, to geometry.Vec) geometry.Path {
	const offEdge = 5 // the cost of a metre
	end := 0
	for i, place := range g.places {
		if place.Distance(to) < g.places[end].Distance(to) {
			end = i
		}
	}
	costs := path.DijkstraFrom(simple.Node(end), g.backward)
	var way geometry.Path
	place, least := -1, math.Inf(1)
	for _, e := range g.edges {
		along, off := e.Path.Project(from, 0, math.Inf(1))
		cost := offEdge*off + e.cost - e.toll*along + costs.WeightTo(int64(e.To))
		if cost < least && room.Keeps(geometry.Segment{From: from, To: e.Path.At(along)}, 0) {
			way, place, least = e.Path.Between(along, math.Inf(1)), e.To, cost
		}
	}
	for place >= 0 && place != end {
		var next *weighted
		least = math.Inf(1)
		for _, i := range g.leaving[place] {
			if cost := g.edges[i].cost + costs.WeightTo(int64(g.edges[i].To)); cost < least {
				next, least = &g.edges[i], cost
			}
		}
		way, place = append(way, next.Path...), next.To
	}
	return slices.Compact(way)
}
