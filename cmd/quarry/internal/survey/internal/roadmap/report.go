package roadmap

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/internal/geometry"
)

func (g *graph) report() *Roadmap {
	slices.SortFunc(g.places, func(a, b *place) int {
		return cmp.Or(cmp.Compare(g.at(a).X, g.at(b).X), cmp.Compare(g.at(a).Y, g.at(b).Y))
	})
	r := &Roadmap{Clearance: math.Inf(1)}
	for _, p := range g.places {
		r.Places = append(r.Places, g.at(p))
	}
	for _, e := range g.edges {
		edge := Edge{slices.Index(g.places, e.from), slices.Index(g.places, e.to), e.Path}
		if edge.From > edge.To {
			edge = Edge{edge.To, edge.From, e.Path.Reversed()}
		}
		r.Edges, r.Clearance = append(r.Edges, edge), min(r.Clearance, e.clearance-g.radius)
	}
	slices.SortFunc(r.Edges, func(a, b Edge) int { return cmp.Or(a.From-b.From, a.To-b.To) })
	g.noteTightSpots()
	r.Notes = g.notes
	return r
}

func (g *graph) noteTightSpots() {
	behind := g.Where(func(cell int) bool { return g.has[cell] && math.IsInf(float64(g.routes[cell].depth), -1) })
	g.notes.LeftOut("behind a tight gap", g.Grid, g.Pieces(g.radius+spare, behind), fmt.Sprintf("behind gaps that leave the robot under %g m on each side", spare))
	g.notes.Addf("too tight for an edge", g.tightLoops, "Left out a way round an obstacle at SPOTS: it leaves the robot under %g m on each side.", spare)
	var tight []geometry.Vec
	for _, e := range g.edges {
		if e.clearance < g.radius+2*spare {
			tight = append(tight, g.Centre(raster.Best(e.trail, func(cell int) float64 { return -g.room(cell) })))
		}
	}
	g.notes.Addf("a tight edge", tight, "An edge leaves the robot under %g m on each side at SPOTS: it needs good localisation there.", 2*spare)
}
