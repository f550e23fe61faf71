// Package roadmap builds a route graph from the shape of a floor.
//
// The floor is thinned to one loop round each large obstacle. Spurs then join those loops to every room, dock
// and dead end. A spur ends where it first meets the others, so no two ways share a stretch of floor. Places go
// where ways part or end, and those that are near each other become one wherever their edges still keep apart.
package roadmap

import (
	"math"

	"quarry/cmd/quarry/internal/survey/internal/indoors"
	"quarry/cmd/quarry/internal/survey/internal/notes"
	"quarry/internal/geometry"
)

// Options say what graph is wanted.
type Options struct {
	Radius      float64
	Docks       []geometry.Vec // each gets a place
	Places      int            // how many, or 0 for as few as stand for the floor
	LeastPlaces int            // if Places is 0
	MostPlaces  int
}

// A Roadmap is places, numbered from west to east, and the edges between them.
type Roadmap struct {
	Places    []geometry.Vec
	Edges     []Edge
	Clearance float64 // no edge takes a robot's rim nearer to an obstacle
	Notes     notes.List
}

// An Edge goes both ways between two places.
type Edge struct {
	From, To int
	Path     geometry.Path
}

// A grain says how finely a graph follows the floor. Its lengths are in metres.
type grain struct {
	obstacle float64 // the least diagonal of one that gets a loop
	hall     float64 // the least openness at which open floor gets a loop
	deadEnd  float64 // the least depth of one that gets a spur
	edge     float64 // the greatest length
	junction float64 // the greatest distance between two that become one place
}

// grainFor suits a floor's area: what is a detail in a warehouse is the whole game in a small arena.
func grainFor(area, fineness float64) grain {
	side := math.Sqrt(area)
	scaled := func(share, least, most float64) float64 { return min(max(share*side, least), most) / fineness }
	return grain{
		obstacle: scaled(0.09, 0.35, 1), hall: scaled(0.33, 1.2, 3), deadEnd: scaled(0.2, 1, 1.5),
		edge: scaled(0.55, 2, 8), junction: scaled(0.2, 0.8, 2.4),
	}
}

// Build returns the graph of a floor. The same floor and options always give the same graph.
func Build(floor *indoors.Floor, o Options) *Roadmap {
	wanted := max(o.Places, o.LeastPlaces)
	g := build(floor, o, 1)
	for _, fineness := range []float64{1.5, 2.2, 3.3} {
		if 4*len(g.places) > 3*wanted {
			break
		}
		finer := build(floor, o, fineness)
		if o.Places > 0 && len(finer.places) > o.Places {
			break
		}
		g = finer
	}
	g.pad(wanted)
	if o.Places > 0 {
		g.shrink(o.Places)
	}
	g.shrink(o.MostPlaces)
	g.untangle()
	return g.report()
}

func build(floor *indoors.Floor, o Options, fineness float64) *graph {
	const rounds = 2 // of looking for what the places do not see
	t := newTerrain(floor, o.Radius, grainFor(floor.Drive.Area(len(floor.Cells)), fineness))
	n := newNetwork(t, t.thin())
	n.reachRooms()
	n.reachDeadEnds()
	n.reachDocks(o.Docks)
	g := n.graph()
	for round := 0; round < rounds && n.reachViewpoints(g.cells()); round++ {
		g = n.graph()
	}
	return g
}
