package plots

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/perception"
)

// A classArea is all the floor of one class.
type classArea struct {
	class                    int
	regions                  []perception.Region
	polygons, borders, folds []geometry.Path // beyond a border lies another class, and beyond a fold the same
	neighbours               map[int]bool
	area                     float64
	colour                   int // among the pastels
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
		if hasGlimpses(arena) {
			t.colour = t.class / (arena.Grid().Columns() * arena.Grid().Rows())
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
	t.polygons = append(t.polygons, region.Polygon)
	for i, from := range region.Polygon {
		to := region.Polygon[(i+1)%len(region.Polygon)]
		if from.Distance(to) < step {
			continue
		}
		beyond := from.Add(to).Scale(0.5).Add(to.Sub(from).Limit(step).Rotate(-math.Pi / 2))
		if !arena.Grid().Bounds.Contains(beyond) {
			continue
		}
		class, _ := arena.SplitClass(arena.Classify(beyond, evader))
		t.neighbours[class] = true
		// The region beyond has the same side, the other way round: keep one of the two.
		if class > t.class {
			t.borders = append(t.borders, geometry.Path{from, to})
		} else if class == t.class && cmp.Or(cmp.Compare(from.X, to.X), cmp.Compare(from.Y, to.Y)) < 0 {
			t.folds = append(t.folds, geometry.Path{from, to})
		}
	}
}

// interior returns a point of free floor well inside the area, if it has one.
func (t *classArea) interior(arena *game.Arena) (best game.Point, found bool) {
	var middle game.Point
	var candidates []game.Point
	for _, region := range t.regions {
		centre, share := centroid(region.Polygon), region.Area()/t.area
		middle = middle.Add(centre.Scale(share))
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

func centroid(polygon []game.Point) game.Point {
	centre, area := polygon[0], 0.0
	for i := 2; i < len(polygon); i++ {
		a, b, c := polygon[0], polygon[i-1], polygon[i]
		if triangle := b.Sub(a).Cross(c.Sub(a)); triangle > 0 {
			area += triangle
			centre = centre.Add(a.Add(b).Add(c).Scale(1.0 / 3).Sub(centre).Scale(triangle / area))
		}
	}
	return centre
}

// holds reports whether p lies in a convex, anticlockwise polygon.
func holds(polygon []game.Point, p game.Point) bool {
	for i, from := range polygon {
		if polygon[(i+1)%len(polygon)].Sub(from).Cross(p.Sub(from)) < 0 {
			return false
		}
	}
	return true
}
