package nav

import (
	"math"
	"slices"
)

const (
	// Gap is the least distance between the rims of two robots.
	Gap = 0.08
	// laneGap is what planned paths keep: the rest is for errors of steering.
	laneGap = Gap + 0.06
	// turnCost is the detour worth making to save one stop and turn.
	turnCost = 0.2
	slack    = 1e-9
)

// wallGaps are the distances from rim to wall that paths try for, in order.
// The last leaves so little for errors of steering that the fence may stop the robot.
var (
	wallGaps  = []float64{0.07, 0.035, 0.015}
	roomyGaps = wallGaps[:2]
)

// A Path is a chain of straight legs, its first point included.
type Path []Vec

// Dist returns the least distance between two paths.
func (p Path) Dist(q Path) float64 {
	least := math.Inf(1)
	for i := range p {
		for j := range q {
			least = min(least, Segment{p[max(i-1, 0)], p[i]}.Dist(Segment{q[max(j-1, 0)], q[j]}))
		}
	}
	return least
}

// A keepOut is a circle that a robot's centre must not enter.
type keepOut struct {
	centre Vec
	radius float64
}

// path finds a short way for a robot, or returns nil.
func (r *Room) path(from, to Vec, radius float64, gaps []float64, others []keepOut) Path {
	for _, o := range others {
		if o.centre.Dist(to) < o.radius-slack {
			return nil
		}
	}
	for _, gap := range gaps {
		if p := r.shortest(from, to, radius+gap, others); p != nil {
			return p
		}
	}
	return nil
}

// shortest runs A* over the points where a path may bend.
func (r *Room) shortest(from, to Vec, wall float64, others []keepOut) Path {
	const start, goal, firstRoad = 0, 1, 2
	roads := r.roadmap(wall)
	onRoad := func(i int) bool { return i >= firstRoad && i < firstRoad+len(roads.points) }
	ends := [...]float64{start: min(wall, r.Clearance(from)), goal: min(wall, r.Clearance(to))}
	points := []Vec{from, to}
	passable := func(i, j int) bool {
		// A robot may leave, or come to, a place that is tighter than a path should be.
		leg, needed := Segment{points[i], points[j]}, wall
		if i == start {
			needed = ends[start]
		}
		if j == goal {
			needed = min(needed, ends[goal])
		}
		for _, o := range others {
			if leg.DistTo(o.centre) < min(o.radius, leg.From.Dist(o.centre))-slack {
				return false
			}
		}
		if onRoad(i) && onRoad(j) {
			return roads.joins(i-firstRoad, j-firstRoad)
		}
		return r.Clear(leg, needed)
	}
	if passable(start, goal) {
		return points
	}
	points = slices.Concat(points, roads.points, r.rings(wall, others))

	cost := slices.Repeat([]float64{math.Inf(1)}, len(points))
	before, settled := make([]int, len(points)), make([]bool, len(points))
	cost[start] = 0
	for !settled[goal] {
		next, least := -1, math.Inf(1)
		for i, p := range points {
			if estimate := cost[i] + p.Dist(to); !settled[i] && estimate < least {
				next, least = i, estimate
			}
		}
		if next < 0 {
			return nil
		}
		settled[next] = true
		for i, p := range points {
			if c := cost[next] + points[next].Dist(p) + turnCost; !settled[i] && c < cost[i] && passable(next, i) {
				cost[i], before[i] = c, next
			}
		}
	}
	path := Path{to}
	for i := goal; i != start; i = before[i] {
		path = append(path, points[before[i]])
	}
	slices.Reverse(path)
	return path
}

// rings lists the free points on two rings round each robot.
func (r *Room) rings(wall float64, others []keepOut) []Vec {
	var points []Vec
	for _, o := range others {
		const tight, wide = 16, 8
		for i := range tight {
			points = append(points, o.centre.Add(Polar(o.radius/math.Cos(math.Pi/tight), 2*math.Pi*float64(i)/tight)))
		}
		for i := range wide {
			points = append(points, o.centre.Add(Polar(o.radius*math.Sqrt2, 2*math.Pi*float64(i)/wide)))
		}
	}
	return slices.DeleteFunc(points, func(p Vec) bool { return !r.fits(p, wall) || inAny(others, p) })
}

func inAny(circles []keepOut, p Vec) bool {
	return slices.ContainsFunc(circles, func(c keepOut) bool { return c.centre.Dist(p) < c.radius-slack })
}
