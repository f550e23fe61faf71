package watch

import (
	"math"

	"quarry/internal/geometry"
)

// A stretch is echoes that lie one after another on the same surface.
type stretch struct {
	first, last int // its beams; the last may have gone round
	echoes      []geometry.Vec
	shown       float64 // the width of its beams together
}

// mostFailed is how many beams in a row may fail without ending a stretch.
const mostFailed = 2

// next returns the first beam on one side of another that has not failed, or the last that was tried.
func (v *view) next(i, way int) int {
	i += way
	for range mostFailed {
		if b := v.beam(i); b.echoed() || b.free > 0 {
			break
		}
		i += way
	}
	return i
}

// joined reports whether two beams' echoes are near enough to be of one surface.
func (v *view) joined(i, j int) bool {
	a, b := v.beam(i), v.beam(j)
	apart := math.Abs(float64(j-i)) * v.step * a.length
	return a.echoed() && b.echoed() && length(a.echo.Sub(b.echo)) <= max(2*apart, v.noise()+0.02)
}

// stretches returns the foreign echoes.
func (v *view) stretches() (all []stretch) {
	for i := range v.beams {
		if v.beams[i].kind != foreign {
			continue
		}
		before := v.next(i, -1)
		if v.beam(before).kind == foreign && v.joined(before, i) {
			continue
		}
		s := stretch{first: i, last: i, echoes: []geometry.Vec{v.beams[i].echo}}
		for j := v.next(i, 1); j < i+len(v.beams) && v.beam(j).kind == foreign && v.joined(s.last, j); j = v.next(j, 1) {
			s.last, s.echoes = j, append(s.echoes, v.beam(j).echo)
		}
		s.shown = float64(len(s.echoes)) * v.step * v.beams[i].length
		all = append(all, s)
	}
	return all
}

// passesBy reports whether the beam on one side of another went on past its echo.
func (v *view) passesBy(i, way int) bool {
	j := v.next(i, way)
	b := v.beam(j)
	return !v.joined(i, j) && max(b.length, b.free) > v.beam(i).length
}

// detached reports whether a stretch stands in front of whatever is on both sides of it.
func (v *view) detached(s stretch) bool { return v.passesBy(s.first, -1) && v.passesBy(s.last, 1) }

// grazed reports whether a stretch may be only beams that an edge has split, which read between the near and the far surface.
// A beam is about a degree wide.
func (v *view) grazed(s stretch) bool {
	const beamWidth, step = 1.1 * math.Pi / 180, 0.5
	near, far, between := v.beam(v.next(s.first, -1)), v.beam(v.next(s.last, 1)), v.beam(s.first).length
	if len(s.echoes) == 1 {
		return near.echoed() && !v.passesBy(s.first, -1) || far.echoed() && !v.passesBy(s.last, 1)
	}
	if near.length > far.length {
		near, far = far, near
	}
	return float64(s.last-s.first)*v.step <= beamWidth && near.kind == mapped && near.length < between-step && far.length > between+step
}

func (s stretch) chord() geometry.Segment {
	return geometry.Segment{From: s.echoes[0], To: s.echoes[len(s.echoes)-1]}
}

func (s stretch) width() float64 { return s.chord().Length() }

func mean(points []geometry.Vec) (sum geometry.Vec) {
	for _, p := range points {
		sum = sum.Add(p)
	}
	return sum.Scale(1 / float64(len(points)))
}

// lineThrough returns the line that fits some points best, and the root mean square of their distances from it.
func lineThrough(points []geometry.Vec) (middle, along geometry.Vec, scatter float64) {
	middle = mean(points)
	var xx, xy, yy float64
	for _, p := range points {
		d := p.Sub(middle)
		xx, xy, yy = xx+d.X*d.X, xy+d.X*d.Y, yy+d.Y*d.Y
	}
	least := (xx+yy)/2 - math.Hypot((xx-yy)/2, xy)
	return middle, geometry.Polar(1, math.Atan2(2*xy, xx-yy)/2), math.Sqrt(max(least, 0) / float64(len(points)))
}

// flat reports whether some echoes lie on a line, as nearly as those of the walls do.
func (v *view) flat(echoes []geometry.Vec) bool {
	_, _, scatter := lineThrough(echoes)
	return scatter <= 0.003+1.3*v.scatter
}

// hollow is the least depth of a hollow that is not noise.
func (v *view) hollow() float64 { return 0.01 + 4*v.scatter }

// widestConvex returns the longest run of echoes that is convex.
func widestConvex(echoes []geometry.Vec, hollow float64) (widest []geometry.Vec) {
	for first, end := 0, 1; end <= len(echoes); end++ {
		for !convex(echoes[first:end], hollow) {
			first++
		}
		if end-first > len(widest) {
			widest = echoes[first:end]
		}
	}
	return widest
}

// convex reports whether echoes in the order of their beams have no hollow between them, as two legs have, or a leg and a crate.
func convex(echoes []geometry.Vec, hollow float64) bool {
	var front []int // the side of their hull that faces the laser
	behind := func(a, b, p int) float64 {
		edge := echoes[b].Sub(echoes[a])
		return -edge.Cross(echoes[p].Sub(echoes[a])) / max(length(edge), geometry.Rounding)
	}
	for i := range echoes {
		for len(front) > 1 && behind(front[len(front)-2], i, front[len(front)-1]) >= 0 {
			front = front[:len(front)-1]
		}
		front = append(front, i)
	}
	for k := 1; k < len(front); k++ {
		for i := front[k-1] + 1; i < front[k]; i++ {
			if behind(front[k-1], front[k], i) > hollow {
				return false
			}
		}
	}
	return true
}
