package roadmap

import (
	"image"
	"math"

	"quarry/internal/geometry"
)

// pitch is the spacing of the points at which the floor is tried.
const pitch = 0.05

// roomiest is the clearance beyond which a point is no better. Below it, a junction's middle lies in line with each of its aisles.
const roomiest = 0.8

// A lattice is the fine grid from which a roadmap's nodes are picked, and along which its gaps are bridged.
type lattice struct {
	floor   *geometry.Floor
	girth   float64
	columns int
	room    []float32 // each point's clearance, up to the roomiest; 0 if it was not measured
	reached []bool
}

func newLattice(floor *geometry.Floor, girth float64) *lattice {
	size := floor.Bounds().Size()
	l := &lattice{floor: floor, girth: girth, columns: int(size.X/pitch) + 2}
	l.room = make([]float32, l.columns*(int(size.Y/pitch)+2))
	l.reached = make([]bool, len(l.room))
	return l
}

func (l *lattice) place(i int) image.Point { return image.Pt(i%l.columns, i/l.columns) }

func (l *lattice) at(i int) geometry.Vec {
	// A hair inside its square, so that rounding does not put it into the next.
	const inside = 2e-4
	p := l.place(i)
	return l.floor.Bounds().Min.Add(geometry.Vec{X: float64(p.X)*pitch + inside, Y: float64(p.Y)*pitch + inside})
}

func (l *lattice) clearance(i int) float64 {
	if l.room[i] == 0 {
		distance, _ := l.floor.Nearest(l.at(i), max(roomiest, l.girth+ample))
		l.room[i] = float32(max(distance, geometry.Rounding))
	}
	return float64(l.room[i])
}

// around lists the points within a distance of p on which a robot fits.
func (l *lattice) around(p geometry.Vec, distance float64) (points []int) {
	offset, reach := p.Sub(l.floor.Bounds().Min).Scale(1/pitch), distance/pitch
	for y := max(int(offset.Y-reach), 0); y <= min(int(offset.Y+reach), len(l.room)/l.columns-1); y++ {
		for x := max(int(offset.X-reach), 0); x <= min(int(offset.X+reach), l.columns-1); x++ {
			if i := y*l.columns + x; l.at(i).Distance(p) <= distance && l.clearance(i) > l.girth {
				points = append(points, i)
			}
		}
	}
	return points
}

// neighbours calls visit with each point next to i that is wanted, and that a robot can drive to from there.
// The longer hops find gaps whose middle falls between the points.
func (l *lattice) neighbours(i int, wanted func(int) bool, visit func(int)) {
	const hop = 3
	reach, from, room := 1, l.place(i), l.clearance(i)
	if room < l.girth+pitch/2 {
		reach = hop
	}
	for y := max(from.Y-reach, 0); y <= min(from.Y+reach, len(l.room)/l.columns-1); y++ {
		for x := max(from.X-reach, 0); x <= min(from.X+reach, l.columns-1); x++ {
			next := y*l.columns + x
			if next == i || !wanted(next) || l.clearance(next) <= l.girth {
				continue
			}
			length := pitch * math.Sqrt(float64((x-from.X)*(x-from.X)+(y-from.Y)*(y-from.Y)))
			if room+l.clearance(next)-length > 2*l.girth || l.floor.Clear(l.at(i), l.at(next), l.girth) {
				visit(next)
			}
		}
	}
}

// spread marks and lists all that a robot can reach from some points.
func (l *lattice) spread(seeds []int) (found []int) {
	add := func(i int) {
		if !l.reached[i] {
			l.reached[i], found = true, append(found, i)
		}
	}
	for _, seed := range seeds {
		add(seed)
	}
	for next := 0; next != len(found); next++ { // it grows
		l.neighbours(found[next], func(i int) bool { return !l.reached[i] }, add)
	}
	return found
}
