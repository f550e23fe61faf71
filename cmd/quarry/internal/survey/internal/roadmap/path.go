package roadmap

import (
	"math"
	"slices"

	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/internal/geometry"
)

// A stretch is what a robot meets along a path.
type stretch struct {
	cost      float64 // in metres of open floor
	clearance float64 // the least
	signature signature
}

// along follows the straight line between two cells' centres, and reports
// whether it stays on the floor. No point between four neighbouring centres is
// nearer to an obstacle than the nearest of them, so it looks at those.
func (t *terrain) along(from, to int) (stretch, bool) {
	a, b := t.Index(from), t.Index(to)
	dx, dy := b.X-a.X, b.Y-a.Y
	s := stretch{clearance: float64(t.Clearance[from])}
	steps := max(dx, -dx, dy, -dy)
	// between returns the lines of centres on each side of a step's ends.
	between := func(start, change, step int) (low, high int) {
		p, q := start*steps+change*(step-1), start*steps+change*step
		return min(p, q) / steps, (max(p, q) + steps - 1) / steps
	}
	previous, weights := a, 0
	for step := 1; step <= steps; step++ {
		left, right := between(a.X, dx, step)
		bottom, top := between(a.Y, dy, step)
		for y := bottom; y <= top; y++ {
			for cell := y*t.Width + left; cell <= y*t.Width+right; cell++ {
				if !t.has[cell] {
					return s, false
				}
				s.clearance = min(s.clearance, float64(t.Clearance[cell]))
			}
		}
		x, y := (a.X*steps+dx*step+steps/2)/steps, (a.Y*steps+dy*step+steps/2)/steps
		s.signature ^= t.rays.crossed(previous.Y*t.Width+previous.X, x-previous.X)
		weights += int(t.weight[previous.Y*t.Width+previous.X]) + int(t.weight[y*t.Width+x])
		previous.X, previous.Y = x, y
	}
	s.cost = t.Distance(from, to) * float64(weights) / float64(2*openWeight*max(steps, 1))
	return s, true
}

// cellsAlong returns the chain of neighbouring cells that is nearest to a path.
func (t *terrain) cellsAlong(corners []int) []int {
	cells := []int{corners[0]}
	for _, corner := range corners[1:] {
		a, b := t.Index(cells[len(cells)-1]), t.Index(corner)
		dx, dy := b.X-a.X, b.Y-a.Y
		steps := max(dx, -dx, dy, -dy)
		for step := 1; step <= steps; step++ {
			cells = append(cells, (a.Y*steps+dy*step+steps/2)/steps*t.Width+(a.X*steps+dx*step+steps/2)/steps)
		}
	}
	return cells
}

// through follows a path from corner to corner.
func (t *terrain) through(corners []int) stretch {
	s := stretch{clearance: math.Inf(1)}
	for i := 1; i < len(corners); i++ {
		next, _ := t.along(corners[i-1], corners[i])
		s = stretch{s.cost + next.cost, min(s.clearance, next.clearance), s.signature ^ next.signature}
	}
	return s
}

// canCut reports whether the straight line between a trail's ends is about as good as the trail, and strays no farther from it.
func (t *terrain) canCut(trail []int, stray float64) bool {
	const dearer, tighter, enough = 1.02, 0.85, 0.3
	line, ok := t.along(trail[0], trail[len(trail)-1])
	if !ok {
		return false
	}
	_, farthest := t.farthest(trail)
	path := t.through(trail)
	room, had := line.clearance-t.radius, path.clearance-t.radius
	return farthest <= stray && line.signature == path.signature && line.cost <= dearer*path.cost &&
		room+t.Pitch/2 >= tighter*min(had, enough) && room >= min(had, spare)
}

// farthest returns the index of the cell between a trail's ends that is farthest from the line that joins them, and how far.
func (t *terrain) farthest(trail []int) (index int, distance float64) {
	line := geometry.Segment{From: t.Centre(trail[0]), To: t.Centre(trail[len(trail)-1])}
	inner := trail[1 : len(trail)-1]
	cell := raster.Best(inner, func(cell int) float64 { return line.DistanceTo(t.Centre(cell)) })
	return 1 + slices.Index(inner, cell), line.DistanceTo(t.Centre(cell))
}

// straighten turns a chain of neighbouring cells into a few corners.
func (t *terrain) straighten(trail []int, stray float64) []int {
	kept := append([]int{0}, t.split(trail, 0, len(trail)-1, stray)...)
	for i := 1; i+1 < len(kept); i++ {
		if t.canCut(trail[kept[i-1]:kept[i+1]+1], stray) {
			kept = slices.Delete(kept, i, i+1)
			i--
		}
	}
	for i, index := range kept {
		kept[i] = trail[index]
	}
	return kept
}

// split returns the indices of the corners after first, as Douglas and Peucker would.
func (t *terrain) split(trail []int, first, last int, stray float64) []int {
	if last-first < 2 || t.canCut(trail[first:last+1], stray) {
		return []int{last}
	}
	middle, _ := t.farthest(trail[first : last+1])
	return append(t.split(trail, first, first+middle, stray), t.split(trail, first+middle, last, stray)...)
}

// clearanceOf is the least clearance along a line whose ends need not be cells' centres, or a little less.
func (t *terrain) clearanceOf(from, to geometry.Vec) float64 {
	const stride = 0.005
	line, least := geometry.Path{from, to}, t.radius+ample
	for along := 0.0; along < line.Length()+stride; along += stride {
		least = t.floor.Site.Drivable.Clearance(line.At(along), least)
	}
	return math.Sqrt(max(least*least-stride*stride/4, 0))
}
