package roadmap

import (
	"math"
	"slices"

	"quarry/internal/geometry"
)

// An obstacle is a connected part of all that is off the floor. Thinning joins the small ones to others.
type obstacle struct {
	joined *obstacle // the one that stands for both, or nil
	cell   int
	large  bool
	seen   bool      // it has an occupied pixel
	group  *obstacle // the first of the row or cluster of legs that it stands in, or nil
	spread moments   // of its solid cells
}

func (o *obstacle) whole() *obstacle {
	for o.joined != nil {
		if o.joined.joined != nil {
			o.joined = o.joined.joined
		}
		o = o.joined
	}
	return o
}

// markLong marks the walls, the large furniture, and each piece of wall that stands between two doors.
func (t *terrain) markLong() {
	var long, short [][]int
	for _, block := range t.Components(t.Ring(), func(cell int) bool { return t.Solid[cell] }) {
		if block[0] == 0 || t.Diagonal(block) >= t.grain.obstacle {
			long = append(long, block)
		} else {
			short = append(short, block)
		}
	}
	t.long = t.Mask(slices.Concat(long...))
	short = slices.DeleteFunc(short, func(block []int) bool { return !t.isBetweenDoors(block) })
	for _, cell := range slices.Concat(short...) {
		t.long[cell] = true
	}
}

// isBetweenDoors reports whether a block has a door on two sides: a gap, across which a wall ends.
func (t *terrain) isBetweenDoors(block []int) bool {
	const leastArea, narrowest, widest, apart = 0.03, 0.6, 1.5, 0.7
	if t.Area(len(block)) < leastArea || !slices.ContainsFunc(block, func(cell int) bool { return t.Occupied[cell] }) {
		return false
	}
	middle := t.Centre(t.Middle(block))
	var ends []geometry.Vec
	for _, cell := range t.Near(middle, widest+t.Diagonal(block)/2) {
		at := t.Centre(cell)
		isNew := !slices.ContainsFunc(ends, func(end geometry.Vec) bool { return end.Distance(at) < apart })
		isOpen := t.Clearance[t.At(at.Add(middle).Scale(0.5))] >= narrowest/2
		if t.long[cell] && isNew && isOpen && t.isWallEnd(at, at.Sub(middle)) {
			ends = append(ends, at)
		}
	}
	return len(ends) >= 2
}

// isWallEnd reports whether a thin wall runs on from a point in some direction, with floor on both sides and before it.
func (t *terrain) isWallEnd(at, direction geometry.Vec) bool {
	along := direction.Scale(1 / direction.Len())
	cell := func(ahead, aside float64) int {
		return t.At(at.Add(geometry.Vec{X: ahead, Y: aside}.Rotate(along.Angle())))
	}
	for _, floor := range []int{cell(-0.3, 0), cell(-0.3, 0.4), cell(-0.3, -0.4), cell(0, 0.35), cell(0, -0.35)} {
		if t.Solid[floor] {
			return false
		}
	}
	return t.long[cell(0.1, 0)] && t.Occupied[cell(0.1, 0)]
}

// obstacles returns them, and for each cell off the floor the index of its own.
// A wall with gaps is large; a pillar, the legs of a chair and a cluster of specks are not.
func (t *terrain) obstacles() (all []*obstacle, of []int32) {
	const leastBrokenArea = 0.12
	of = make([]int32, len(t.has))
	for _, part := range t.Components(t.Ring(), func(cell int) bool { return !t.has[cell] }) {
		o := &obstacle{cell: part[0], large: slices.ContainsFunc(part, func(cell int) bool { return t.long[cell] })}
		for _, cell := range part {
			of[cell] = int32(len(all))
			if !o.large && t.Solid[cell] {
				o.spread.add(t.Centre(cell))
				o.seen = o.seen || t.Occupied[cell]
			}
		}
		length := o.spread.length()
		o.large = o.large || length >= 2*t.grain.obstacle && t.Area(int(o.spread.count)) >= leastBrokenArea
		all = append(all, o)
	}
	groupLegs(all, 2*t.grain.obstacle)
	for _, post := range t.posts {
		of[post] = int32(len(all))
		all = append(all, &obstacle{cell: post, large: true})
	}
	return all, of
}

// moments are the sums from which the middle and the spread of some points follow.
type moments struct{ count, x, y, xx, xy, yy float64 }

func (m *moments) add(p geometry.Vec) {
	*m = moments{m.count + 1, m.x + p.X, m.y + p.Y, m.xx + p.X*p.X, m.xy + p.X*p.Y, m.yy + p.Y*p.Y}
}

func (m *moments) middle() geometry.Vec { return geometry.Vec{X: m.x / m.count, Y: m.y / m.count} }

// length is that of the rectangle that has the same spread.
func (m *moments) length() float64 {
	n := max(m.count, 1)
	xx, xy, yy := (m.xx-m.x*m.x/n)/n, (m.xy-m.x*m.y/n)/n, (m.yy-m.y*m.y/n)/n
	return math.Sqrt(12 * max((xx+yy)/2+math.Hypot((xx-yy)/2, xy), 0))
}
