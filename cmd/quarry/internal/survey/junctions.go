package survey

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// complete adds places until every way round a large obstacle is an edge, and
// edges part only at places. It returns the graph.
func (l *layout) complete() *graph {
	const mostRounds = 20
	for round := 0; ; round++ {
		g := l.connect(len(l.places))
		// Once a region has changed, what was found about its place is out of date.
		changed := map[int]bool{}
		mend := func(w *way, where func() int) {
			if round < mostRounds && !changed[w.from] && !changed[w.to] && l.add(where()) {
				changed[w.from], changed[w.to] = true, true
			}
		}
		for _, w := range g.missing {
			mend(w, func() int { return l.midway(w) })
		}
		for place, edges := range g.at {
			for i, e := range edges {
				mend(e, func() int { return l.fork(place, e, edges[:i]) })
			}
		}
		if len(changed) == 0 {
			return g
		}
	}
}

// cellsAlong returns the floor's cells that a way runs over.
func (f *floor) cellsAlong(w *way) (cells []int) {
	for _, p := range f.pointsAlong(w) {
		cells = append(cells, f.near(p, f.pitch)...)
	}
	return cells
}

// midway returns a roomy cell on a way, far from the places, or -1.
func (l *layout) midway(w *way) int {
	return l.choose(l.cellsAlong(w), -1, func(cell int) float64 {
		return l.metres(l.routes[cell].cost) * math.Pow(l.roominess(cell), 3)
	})
}

// fork returns a cell to stand on where an edge parts from others that leave
// the same place, or -1 if they do not share much of their way.
func (l *layout) fork(place int, e *way, others []*way) int {
	points := l.pointsAlong(e)
	if e.from == place {
		slices.Reverse(points)
	}
	i := slices.IndexFunc(points, func(p r2.Vec) bool { return l.distanceToEdges(p, others) < l.radius })
	if i < 0 || r2.Norm(r2.Sub(points[i], l.centre(l.places[place]))) < max(1.5*l.apart(), e.length/3) {
		return -1
	}
	return l.choose(l.near(points[i], l.passing()), -1, func(cell int) float64 {
		if float64(l.clearance[cell]) < l.passing() {
			return math.Inf(-1)
		}
		return l.roominess(cell) - 0.5*r2.Norm(r2.Sub(l.centre(cell), points[i]))
	})
}
