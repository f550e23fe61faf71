package scene

import (
	"cmp"
	"slices"

	"quarry/internal/geometry"
)

// A side of a polygon may be the left side of a trapezium.
type side struct {
	low, high geometry.Vec
	right     *side
	foot      float64 // the height at which the trapezium begins
}

func (s *side) at(y float64) geometry.Vec {
	return XY(s.low.X+(s.high.X-s.low.X)*(y-s.low.Y)/(s.high.Y-s.low.Y), y)
}

// Triangles cuts polygons, which may have holes but must not cross, into anticlockwise triangles, for a renderer in 3D.
// It sweeps upwards, and ends a trapezium wherever one of its two sides changes.
func Triangles(polygons ...geometry.Path) (triangles []geometry.Path) {
	var levels []float64
	rising := map[float64][]*side{}
	for _, polygon := range polygons {
		for i, low := range polygon {
			levels = append(levels, low.Y)
			high := polygon[(i+1)%len(polygon)]
			if high.Y < low.Y {
				low, high = high, low
			}
			rising[low.Y] = append(rising[low.Y], &side{low: low, high: high})
		}
	}
	slices.Sort(levels)
	levels = slices.Compact(levels)
	var below []*side
	for i, y := range levels {
		above := slices.DeleteFunc(slices.Concat(below, rising[y]), func(s *side) bool { return s.high.Y <= y })
		middle := (y + levels[min(i+1, len(levels)-1)]) / 2
		slices.SortFunc(above, func(a, b *side) int { return cmp.Compare(a.at(middle).X, b.at(middle).X) })
		rights := map[*side]*side{}
		for pair := range slices.Chunk(above, 2) {
			rights[pair[0]] = pair[len(pair)-1]
		}
		for _, s := range slices.Concat(below, above) {
			if s.right != rights[s] {
				triangles = append(triangles, s.trapezium(y)...)
				s.right, s.foot = rights[s], y
			}
		}
		below = above
	}
	return triangles
}

// trapezium returns the triangles between a side and the one to its right, up to a height.
func (s *side) trapezium(top float64) []geometry.Path {
	if s.right == nil {
		return nil
	}
	a, b, c, d := s.at(s.foot), s.right.at(s.foot), s.right.at(top), s.at(top)
	flat := func(t geometry.Path) bool { return t[1].Sub(t[0]).Cross(t[2].Sub(t[0])) < geometry.Rounding }
	return slices.DeleteFunc([]geometry.Path{{a, b, c}, {a, c, d}}, flat)
}
