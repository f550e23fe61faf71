package survey

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// report gives a layout in metres, with its places numbered from west to east.
func (s *surveyor) report(l *layout, g *graph) *Survey {
	cells := slices.SortedFunc(slices.Values(l.places), func(a, b int) int { return cmp.Or(l.index(a).X-l.index(b).X, a-b) })
	number := func(place int) int { return slices.Index(cells, l.places[place]) }
	hidden := l.hidden(l.reachable, cells)
	result := &Survey{Places: l.centres(cells), Radius: l.radius, Coverage: l.coverage(hidden), Clearance: math.Inf(1)}
	for _, e := range g.edges {
		result.Edges = append(result.Edges, Edge{number(e.from), number(e.to), l.centres(e.corners)})
		result.Clearance = min(result.Clearance, e.clearance-l.radius)
	}
	slices.SortFunc(result.Edges, func(a, b Edge) int { return cmp.Or(a.From-b.From, a.To-b.To) })
	for _, place := range l.starts(g, s.options.Pursuers) {
		result.Starts = append(result.Starts, number(place))
	}
	if result.Sight = l.sight(g); s.options.Sight != nil {
		result.Sight = *s.options.Sight
	}
	s.noteFloor(l.grid, l.pieces(0, l.mask(slices.DeleteFunc(hidden, func(cell int) bool { return !l.has[cell] }))), "that no place has in view")
	s.noteDoubts(l, g)
	result.Notes = s.notes
	return result
}

// starts returns roomy places from which the pursuers are few moves from all
// the others: both for the nearest of them, and for each, since a capture takes two.
func (l *layout) starts(g *graph, pursuers int) []int {
	moves, all := make([][]int, len(l.places)), make([]int, len(l.places))
	for place := range all {
		moves[place], all[place] = g.movesFrom(place), place
	}
	starts := slices.Clone(all[:pursuers])
	for round := range 3 * pursuers {
		i := round % pursuers
		others := slices.Delete(slices.Clone(starts), i, i+1)
		starts[i] = best(all, func(start int) float64 {
			if slices.Contains(others, start) {
				return math.Inf(-1)
			}
			total := 0
			for place, own := range moves[start] {
				least := own
				for _, other := range others {
					least = min(least, moves[other][place])
				}
				total += least*least + own*own
			}
			return -float64(total) / l.roominess(l.places[start])
		})
	}
	return starts
}

func (g *graph) movesFrom(start int) []int {
	moves := slices.Repeat([]int{-1}, len(g.at))
	moves[start] = 0
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, e := range g.at[queue[0]] {
			if next := e.otherEnd(queue[0]); moves[next] < 0 {
				moves[next], queue = moves[queue[0]]+1, append(queue, next)
			}
		}
	}
	return moves
}

// sight is that of a small lidar, or more where that would not reach two places on.
func (l *layout) sight(g *graph) float64 {
	const lidar, edges = 8, 2.5
	middling := g.edges[len(g.edges)/2]
	return max(lidar, math.Ceil(edges*l.distance(l.places[middling.from], l.places[middling.to])))
}

func (s *surveyor) noteDoubts(l *layout, g *graph) {
	var missing, tight []r2.Vec
	for _, w := range g.missing {
		points := l.pointsAlong(w)
		missing = append(missing, points[len(points)/2])
	}
	if missing != nil {
		s.notef("Left out the way round an obstacle through %s, for want of a place on it.", listed(missing))
	}
	for _, e := range g.edges {
		if e.clearance < l.radius+2*spare {
			tight = append(tight, l.centre(best(l.cellsAlong(e), func(cell int) float64 { return -float64(l.clearance[cell]) })))
		}
	}
	if tight != nil {
		s.notef("An edge leaves the robot under %g m on each side at %s: it needs good localisation there.", 2*spare, listed(tight))
	}
	// Some maps draw all their walls in the grey of unknown space.
	if at := l.unwalled(); at != nil && 2*len(at) < len(l.places) {
		s.notef("The floor at %s ends at unknown space, and not at walls. If the scan leaked there through a door or a window, crop it with --region.", listed(at))
	}
	if n := s.options.Places; n > len(l.places) {
		s.notef("The floor has room for only %d places.", len(l.places))
	}
	const slowToSolve = 60
	if len(l.places) > slowToSolve {
		s.notef("A game of %d places is slow to solve: --region takes a part of the map.", len(l.places))
	}
}

// unwalled returns the places whose regions end mostly at unknown space.
func (l *layout) unwalled() (at []r2.Vec) {
	const mostly = 0.8
	unknown, ends := make([]float64, len(l.places)), make([]float64, len(l.places))
	reach := int((l.radius+2*spare)/l.pitch) + 2
	for _, cell := range l.cells {
		for _, step := range l.sides() {
			for i := 1; i <= reach && !l.has[cell+step]; i++ {
				if end, place := cell+i*step, l.routes[cell].place; l.solid[end] {
					if ends[place]++; l.unknown[end] {
						unknown[place]++
					}
					break
				}
			}
		}
	}
	for place, cell := range l.places {
		if unknown[place] > mostly*ends[place] && ends[place]*l.pitch > 2*largeLength {
			at = append(at, l.centre(cell))
		}
	}
	return at
}

// Summary gives the survey's figures in two sentences.
func (s *Survey) Summary() string {
	return fmt.Sprintf("%d places and %d two-way edges; the places see %.1f%% of the floor. A robot's rim stays at least %.2f m from obstacles.",
		len(s.Places), len(s.Edges), math.Floor(1000*s.Coverage)/10, math.Floor(100*s.Clearance)/100)
}
