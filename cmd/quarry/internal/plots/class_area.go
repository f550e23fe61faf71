package plots

import (
	"cmp"
	"maps"
	"slices"

	"quarry/game"
	"quarry/internal/scene"
	"quarry/perception"
)

// A classArea is all the floor of one class.
type classArea struct {
	class      int
	regions    []perception.Region
	edges      []edge
	neighbours map[int]bool
	area       float64
	colour     int // among the pastels
}

// An edge is a side of a region, inside the arena.
type edge struct {
	ends   [2]game.Point
	border bool // another class lies beyond it
}

// gather sorts regions into areas, and colours those so that neighbours
// differ. With sight, a colour is a glimpse.
func gather(arena *game.Arena, regions []perception.Region, evader game.Point) []*classArea {
	byClass := map[int]*classArea{}
	for _, region := range regions {
		t := byClass[region.Class]
		if t == nil {
			t = &classArea{class: region.Class, neighbours: map[int]bool{}}
			byClass[region.Class] = t
		}
		t.add(arena, region, evader)
	}
	areas := slices.SortedFunc(maps.Values(byClass), func(a, b *classArea) int { return cmp.Compare(a.class, b.class) })
	const hues = 7 // the pastels from 1 on that are easiest to tell apart
	for i, t := range areas {
		if _, glimpse, ok := scene.SplitClass(arena, t.class); ok && arena.Grid().Sight > 0 {
			t.colour = glimpse
			continue
		}
		for try := range hues {
			t.colour = 1 + (i+try)%hues
			if !slices.ContainsFunc(areas[:i], func(u *classArea) bool { return u.colour == t.colour && t.neighbours[u.class] }) {
				break
			}
		}
	}
	return areas
}

// add asks the network what lies just beyond each side of the region.
func (t *classArea) add(arena *game.Arena, region perception.Region, evader game.Point) {
	const step = 1e-6 // metres
	t.regions, t.area = append(t.regions, region), t.area+region.Area()
	for i, from := range region.Polygon {
		to := region.Polygon[(i+1)%len(region.Polygon)]
		length := from.Distance(to)
		if length < step {
			continue
		}
		beyond := scene.Between(from, to, 0.5).Add(game.Point{X: step * (to.Y - from.Y) / length, Y: step * (from.X - to.X) / length})
		if !arena.Grid().Bounds.Contains(beyond) {
			continue
		}
		class := arena.Classify(beyond, evader)
		if arena.Graph() != nil {
			class, _ = arena.SplitClass(class)
		}
		t.neighbours[class] = true
		// The region beyond has the same side, the other way round: keep one of the two.
		if class > t.class || class == t.class && cmp.Or(cmp.Compare(from.X, to.X), cmp.Compare(from.Y, to.Y)) < 0 {
			t.edges = append(t.edges, edge{[2]game.Point{from, to}, class != t.class})
		}
	}
}

// interior returns a point of free floor well inside the area, if it has one.
func (t *classArea) interior(arena *game.Arena) (best game.Point, found bool) {
	var middle game.Point
	var candidates []game.Point
	for _, region := range t.regions {
		centre, share := centroid(region.Polygon), region.Area()/t.area
		middle = middle.Add(game.Point{X: share * centre.X, Y: share * centre.Y})
		if share >= 0.5/float64(len(t.regions)) {
			candidates = append(candidates, centre)
		}
	}
	if slices.ContainsFunc(t.regions, func(r perception.Region) bool { return holds(r.Polygon, middle) }) {
		candidates = append(candidates, middle)
	}
	for _, p := range candidates {
		if arena.Clear(p, p, arena.Grid().Cell/20) && (!found || p.Distance(middle) < best.Distance(middle)) {
			best, found = p, true
		}
	}
	return best, found
}

func cross(a, b game.Point) float64 { return a.X*b.Y - a.Y*b.X }

func centroid(polygon []game.Point) game.Point {
	centre, area := polygon[0], 0.0
	for i := 2; i < len(polygon); i++ {
		a, b, c := polygon[0], polygon[i-1], polygon[i]
		if triangle := cross(b.Sub(a), c.Sub(a)); triangle > 0 {
			area += triangle
			centre = scene.Between(centre, scene.Between(a, scene.Between(b, c, 0.5), 2.0/3), triangle/area)
		}
	}
	return centre
}

// holds reports whether p lies in a convex, anticlockwise polygon.
func holds(polygon []game.Point, p game.Point) bool {
	for i, from := range polygon {
		if cross(polygon[(i+1)%len(polygon)].Sub(from), p.Sub(from)) < 0 {
			return false
		}
	}
	return true
}
