package survey

import (
	"math"
	"slices"

	"quarry/cmd/quarry/internal/survey/internal/notes"
	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/cmd/quarry/internal/survey/internal/roadmap"
	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
)

const (
	// MostPlaces is the greatest number of places that a game may have.
	MostPlaces = 1000
	// MostPursuers is the greatest team of a route game.
	MostPursuers = 4
	// stockLaser is how far the laser of a TurtleBot 3 reaches, in metres.
	stockLaser = 8
)

// A Graph is a route game's places and edges.
type Graph struct {
	*roadmap.Roadmap
	Coverage        float64 // the share of the reachable floor that is in a clear line from some place
	CoverageInSight float64 // the share that is within the sight too
}

// Route returns a route game. With places 0, it has as few as stand for the floor.
func (s *Site) Route(pursuers, places int) (*Survey, error) {
	options := roadmap.Options{Radius: s.options.Radius, Docks: s.options.Docks, Places: places, MostPlaces: MostPlaces}
	if places == 0 {
		options.LeastPlaces = 2*pursuers + 2
	}
	graph := &Graph{Roadmap: roadmap.Build(s.floor, options)}
	if len(graph.Places) <= pursuers {
		return nil, badinput.Errorf("%s: the floor of %.1f m² at %s has room for only %d of the %d places that the robots need: %s",
			s.mapFile, s.Area(), notes.Listed(graph.Places[0]), len(graph.Places), pursuers+1, s.whySoSmall())
	}
	found := &Survey{Site: s, Sight: s.sight(stockLaser), Graph: graph, notes: slices.Concat(s.floor.Notes, graph.Notes)}
	found.Starts = found.routeStarts(pursuers)
	found.measureCoverage()
	const slowToSolve = 60
	if places > len(graph.Places) {
		found.notes.Sayf("The floor has room for only %d places.", len(graph.Places))
	}
	if len(graph.Places) > slowToSolve {
		found.notes.Sayf("A game of %d places is slow to solve: --region takes a part of the map, and --search needs no graph.", len(graph.Places))
	}
	return found, nil
}

func (s *Site) whySoSmall() string {
	if why := s.floor.Site.Solid.WhyNoFloor(); why != "" {
		return why
	}
	return "check --radius, --from and the map's resolution"
}

func (s *Survey) measureCoverage() {
	sight, cells := s.floor.Sight, s.floor.Cells
	var places []int
	for _, p := range s.Graph.Places {
		places = append(places, sight.At(p))
	}
	share := func(hidden []int) float64 { return 1 - float64(len(hidden))/float64(len(cells)) }
	hidden := sight.Hidden(cells, places, math.Inf(1))
	s.Graph.Coverage = share(hidden)
	if s.Sight > 0 {
		s.Graph.CoverageInSight = share(sight.Hidden(cells, places, s.Sight))
	}
	const roomy = 0.05 // beside the robot; floor with less has notes of its own
	unseen := slices.DeleteFunc(sight.Pieces(s.options.Radius+roomy, sight.Mask(hidden)), func(piece []int) bool {
		return sight.Area(len(piece)) < 2*notes.NotableArea
	})
	s.notes.LeftOut("in view from no place", sight, unseen, "that no place has in view")
}

// routeStarts returns the docks, and then roomy places from which the pursuers are few moves from
// all the others: both for the nearest of them, and for each, since a capture takes two.
func (s *Survey) routeStarts(pursuers int) (points []geometry.Vec) {
	g, docks := s.Graph, len(s.options.Docks)
	moves, all := g.moves(), make([]int, len(g.Places))
	for place := range all {
		all[place] = place
	}
	var starts []int
	for _, dock := range s.options.Docks {
		starts = append(starts, raster.Best(all, func(place int) float64 { return -g.Places[place].Distance(dock) }))
	}
	starts = append(starts, slices.DeleteFunc(slices.Clone(all), func(place int) bool { return slices.Contains(starts, place) })...)[:pursuers]
	for round := range 3 * (pursuers - docks) {
		i := docks + round%(pursuers-docks)
		others := slices.Delete(slices.Clone(starts), i, i+1)
		starts[i] = raster.Best(all, func(start int) float64 {
			if slices.Contains(others, start) {
				return math.Inf(-1)
			}
			room := float64(s.floor.Drive.Clearance[s.floor.Drive.At(g.Places[start])])
			return -remoteness(moves, start, others) / min(room, 2*s.options.Radius+0.5)
		})
	}
	for _, start := range starts {
		points = append(points, g.Places[start])
	}
	return points
}

func remoteness(moves [][]int, start int, others []int) float64 {
	total := 0
	for place, own := range moves[start] {
		least := own
		for _, other := range others {
			least = min(least, moves[other][place])
		}
		total += least*least + own*own
	}
	return float64(total)
}

// moves returns the fewest from each place to each other.
func (g *Graph) moves() (all [][]int) {
	neighbours := make([][]int, len(g.Places))
	for _, e := range g.Edges {
		neighbours[e.From], neighbours[e.To] = append(neighbours[e.From], e.To), append(neighbours[e.To], e.From)
	}
	for start := range g.Places {
		moves := slices.Repeat([]int{-1}, len(g.Places))
		moves[start] = 0
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			for _, next := range neighbours[queue[0]] {
				if moves[next] < 0 {
					moves[next], queue = moves[queue[0]]+1, append(queue, next)
				}
			}
		}
		all = append(all, moves)
	}
	return all
}
