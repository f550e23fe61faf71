package game

import (
	"fmt"
	"slices"

	"quarry/game/internal/floor"
	"quarry/game/internal/routegraph"
	"quarry/internal/input/mapsite"
	"quarry/internal/input/yamlfile"
	"quarry/perception"
)

// A routeSite is a graph on a Nav2 map.
type routeSite struct {
	floor.Map
	graph    *routegraph.File
	fields   map[string]yamlfile.Value
	warnings *[]string
}

func (a *Arena) readRouteSite(fields map[string]yamlfile.Value, name string) site {
	m, named := a.readMap(fields, name), fields["graph"].Text()
	if fields["graph"].Err() != nil {
		return nil
	}
	name, data, err := a.opener().Open(graphFile, mapsite.Beside(name, named), routegraph.MaxBytes)
	var file *routegraph.File
	if err == nil {
		file, err = routegraph.Parse(name, data, snapped)
	}
	if err != nil {
		fields["graph"].Failf("%w", err)
		return nil
	}
	a.graph = &Graph{Places: file.Places, Edges: file.Edges}
	a.warnings = append(a.warnings, file.Warnings...)
	return routeSite{m, file, fields, &a.warnings}
}

func (s routeSite) start(v yamlfile.Value, p Point, _ float64) Point {
	place := s.graph.Places[s.graph.Nearest(p)]
	if err := s.CheckOnMap(p); err != nil && s.CheckOnMap(place.At) == nil {
		v.Failf("%w", err)
	} else if len(place.Edges) == 0 {
		v.Failf("[%g, %g] leads nowhere: the nearest place is %s, and no edge leaves it", p.X, p.Y, describe(place))
	}
	const far, mostWarnings = 0.5, 10
	if moved := p.Distance(place.At); moved > far && len(*s.warnings) < mostWarnings {
		*s.warnings = append(*s.warnings, fmt.Sprintf("the start [%g, %g] is %.1f m from any place, so the robot starts at %s: "+
			"add a place there, as quarry survey --dock=%g,%g does", p.X, p.Y, moved, describe(place), p.X, p.Y))
	}
	return place.At
}

func describe(place Place) string {
	return fmt.Sprintf("place %d at [%.2f, %.2f]", place.ID, place.At.X, place.At.Y)
}

func (routeSite) moves(v yamlfile.Value) []Point {
	if v.Written() {
		v.Failf("a robot on a graph takes no moves: it waits, or drives along an edge")
	}
	return nil
}

// anywhere returns every place at which no pursuer starts.
func (a *Arena) anywhere(v yamlfile.Value, evader bool) (starts []Point) {
	switch {
	case a.graph == nil:
		v.Failf("anywhere needs an arena with a graph: give a list of [x, y]")
		return nil
	case !evader:
		v.Failf("only the evader can start anywhere: give a list of [x, y]")
		return nil
	}
	var stuck []Place
	for _, place := range a.graph.Places {
		if slices.ContainsFunc(a.robots, func(r Robot) bool { return slices.Contains(r.Starts, place.At) }) {
			continue
		}
		if starts = append(starts, place.At); len(place.Edges) == 0 {
			stuck = append(stuck, place)
		}
	}
	if len(starts) == 0 {
		v.Failf("a pursuer starts at every place, which leaves none for the evader")
	}
	if len(stuck) > 0 {
		a.warnings = append(a.warnings, fmt.Sprintf("the evader may start at %s, which leads nowhere: no edge leaves %d of its %d starts",
			describe(stuck[0]), len(stuck), len(starts)))
	}
	return starts
}

// layFloor keeps the floor that the graph stands on, and checks that every robot fits along it.
func (s routeSite) layFloor(a *Arena) error {
	const (
		rim            = 0.25 // metres beyond the free space, so that the outer walls are obstacles too
		mostCellsAlong = 128
	)
	fail := func(err error) error {
		if err != nil {
			s.fields["graph"].Failf("%w", err)
		}
		return s.fields["graph"].Err()
	}
	busiest := slices.MaxFunc(a.graph.Places, func(p, q Place) int { return len(p.Edges) - len(q.Edges) })
	actions := 1
	for range a.Pursuers() {
		actions *= 1 + len(busiest.Edges)
	}
	if actions > maxJointMoves {
		return fail(fmt.Errorf("the game is too large: %s has %d edges, so the pursuers' moves there combine in %d ways, and the limit is %d",
			describe(busiest), len(busiest.Edges), actions, maxJointMoves))
	}
	least, greatest := a.radii()
	if err := fail(s.graph.CheckPlaces(s.Map, greatest)); err != nil {
		return err
	}
	bounds := s.Around(nearGraph(a.graph, s.Reachable(a.places(), least, greatest)), rim)
	grid := perception.Grid{Bounds: bounds, Cell: max(1, max(bounds.Size().X, bounds.Size().Y)/mostCellsAlong)}
	if err := a.layMap(s.Map, grid, maxRouteObstacles, s.fields["map"]); err != nil {
		return err
	}
	return fail(s.graph.CheckEdges(a.floor, greatest))
}

// nearGraph cuts a rectangle down to the graph's surroundings, for on some maps
// the floor goes on through a doorway to all of the outdoors.
func nearGraph(g *Graph, r Rect) Rect {
	const reach = 6.0 // metres
	low, high := g.Places[0].At, g.Places[0].At
	cover := func(p Point) {
		low, high = Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	for _, place := range g.Places {
		cover(place.At)
	}
	for _, edge := range g.Edges {
		for _, p := range edge.Path {
			cover(p)
		}
	}
	return Rect{
		Min: Point{X: max(r.Min.X, low.X-reach), Y: max(r.Min.Y, low.Y-reach)},
		Max: Point{X: min(r.Max.X, high.X+reach), Y: min(r.Max.Y, high.Y+reach)},
	}
}
