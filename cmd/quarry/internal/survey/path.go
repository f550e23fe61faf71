package survey

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// A stretch is what a robot meets along a path.
type stretch struct {
	length    float64
	cost      float64 // in metres of open floor
	clearance float64 // the least
	signature signature
}

func (s stretch) then(next stretch) stretch {
	return stretch{s.length + next.length, s.cost + next.cost, min(s.clearance, next.clearance), s.signature ^ next.signature}
}

// along follows the straight line between two cells' centres, and reports
// whether it stays on the floor. No point between four neighbouring centres is
// nearer to an obstacle than the nearest of them, so it looks at those.
func (v *regions) along(from, to int) (stretch, bool) {
	a, b := v.index(from), v.index(to)
	dx, dy := b.X-a.X, b.Y-a.Y
	s := stretch{length: v.distance(from, to), clearance: float64(v.clearance[from])}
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
			for cell := y*v.width + left; cell <= y*v.width+right; cell++ {
				if !v.has[cell] {
					return s, false
				}
				s.clearance = min(s.clearance, float64(v.clearance[cell]))
			}
		}
		x, y := (a.X*steps+dx*step+steps/2)/steps, (a.Y*steps+dy*step+steps/2)/steps
		s.signature ^= v.rays.crossed(previous.Y*v.width+previous.X, x-previous.X)
		weights += int(v.weight[previous.Y*v.width+previous.X]) + int(v.weight[y*v.width+x])
		previous.X, previous.Y = x, y
	}
	s.cost = s.length * float64(weights) / float64(2*openWeight*max(steps, 1))
	return s, true
}

// through follows a path from corner to corner.
func (v *regions) through(corners []int) stretch {
	s := stretch{clearance: math.Inf(1)}
	for i := 1; i < len(corners); i++ {
		next, _ := v.along(corners[i-1], corners[i])
		s = s.then(next)
	}
	return s
}

// canCut reports whether the straight line between a path's ends is about as good as the path.
func (v *regions) canCut(cells []int) bool {
	const dearer, tighter = 1.06, 0.85
	line, ok := v.along(cells[0], cells[len(cells)-1])
	if !ok {
		return false
	}
	path := v.through(cells)
	return line.signature == path.signature && line.cost <= dearer*path.cost &&
		line.clearance+v.pitch/2-v.radius >= tighter*min(path.clearance-v.radius, ample*0.6)
}

// straighten turns a chain of neighbouring cells into a few corners.
func (v *regions) straighten(cells []int) []int {
	kept := append([]int{0}, v.split(cells, 0, len(cells)-1)...)
	for i := 1; i+1 < len(kept); i++ {
		if v.canCut(cells[kept[i-1] : kept[i+1]+1]) {
			kept = slices.Delete(kept, i, i+1)
			i--
		}
	}
	for i, index := range kept {
		kept[i] = cells[index]
	}
	return kept
}

// split returns the indices of the corners after first, as Douglas and Peucker would.
func (v *regions) split(cells []int, first, last int) []int {
	if last-first < 2 || v.canCut(cells[first:last+1]) {
		return []int{last}
	}
	a, b := v.centre(cells[first]), v.centre(cells[last])
	farthest := best(cells[first+1:last], func(cell int) float64 { return distanceToSegment(v.centre(cell), a, b) })
	middle := first + 1 + slices.Index(cells[first+1:last], farthest)
	return append(v.split(cells, first, middle), v.split(cells, middle, last)...)
}

func distanceToSegment(p, a, b r2.Vec) float64 {
	line, offset := r2.Sub(b, a), r2.Sub(p, a)
	if length := r2.Norm2(line); length > 0 {
		offset = r2.Sub(offset, r2.Scale(min(max(r2.Dot(offset, line)/length, 0), 1), line))
	}
	return r2.Norm(offset)
}
