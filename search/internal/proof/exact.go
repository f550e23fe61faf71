package proof

import (
	"math"

	"quarry/internal/geometry"
)

// unit is the tenth of a millimetre in which every length is a whole number. No product here passes 2⁶³.
const unit = 1e-4

// slack covers the rounding of a waypoint and of a wall to whole units.
const slack = 2

func units(metres float64) int64 { return int64(math.Round(metres / unit)) }

type point struct{ x, y int64 }

func (p point) plus(q point) point  { return point{p.x + q.x, p.y + q.y} }
func (p point) minus(q point) point { return point{p.x - q.x, p.y - q.y} }
func (p point) dot(q point) int64   { return p.x*q.x + p.y*q.y }

// cross is positive if q points to the left of p.
func (p point) cross(q point) int64 { return p.x*q.y - p.y*q.x }

func pointOf(v, origin geometry.Vec) point {
	return point{units(v.X - origin.X), units(v.Y - origin.Y)}
}

// floorDiv and ceilDiv round a quotient down and up. The divisor is positive.
func floorDiv(a, b int64) int64 {
	if a < 0 {
		return -((b - 1 - a) / b)
	}
	return a / b
}

func ceilDiv(a, b int64) int64 { return -floorDiv(-a, b) }

// floorRoot returns the greatest whole number whose square is at most n, which is not negative.
func floorRoot(n int64) int64 {
	root := int64(math.Sqrt(float64(n)))
	for root*root > n {
		root--
	}
	for (root+1)*(root+1) <= n {
		root++
	}
	return root
}

// A box is a rectangle, its edge included.
type box struct{ low, high point }

func (b box) grown(by int64) box { return box{b.low.minus(point{by, by}), b.high.plus(point{by, by})} }

func (b box) meets(c box) bool {
	return b.low.x <= c.high.x && c.low.x <= b.high.x && b.low.y <= c.high.y && c.low.y <= b.high.y
}

func (b box) nearest(p point) point {
	return point{min(max(p.x, b.low.x), b.high.x), min(max(p.y, b.low.y), b.high.y)}
}

// clipped returns the part of b that is in c, which it meets.
func (b box) clipped(c box) box { return box{c.nearest(b.low), c.nearest(b.high)} }

func (b box) corners() [4]point {
	return [4]point{b.low, {b.high.x, b.low.y}, b.high, {b.low.x, b.high.y}}
}

// A segment is a straight drive, or a place to stand if its ends are the same.
type segment struct{ from, to point }

func (s segment) step() point { return s.to.minus(s.from) }

func (s segment) bounds() box {
	return box{point{min(s.from.x, s.to.x), min(s.from.y, s.to.y)}, point{max(s.from.x, s.to.x), max(s.from.y, s.to.y)}}
}

// nearPoint reports whether p is within a distance of s. The length of s is rounded up, so it errs only towards yes.
func (s segment) nearPoint(p point, distance int64) bool {
	step, fromStart, fromEnd := s.step(), p.minus(s.from), p.minus(s.to)
	switch {
	case step.dot(fromStart) <= 0:
		return fromStart.dot(fromStart) <= distance*distance
	case step.dot(fromEnd) >= 0:
		return fromEnd.dot(fromEnd) <= distance*distance
	}
	across := step.cross(fromStart)
	return max(across, -across) <= floorRoot(step.dot(step))*distance+distance
}

// near is nearPoint for the nearest point of another segment.
func (s segment) near(t segment, distance int64) bool {
	if !s.bounds().grown(distance).meets(t.bounds()) {
		return false
	}
	return s.splits(t) && t.splits(s) ||
		s.nearPoint(t.from, distance) || s.nearPoint(t.to, distance) || t.nearPoint(s.from, distance) || t.nearPoint(s.to, distance)
}

// splits reports whether the ends of t lie on opposite sides of the line through s.
func (s segment) splits(t segment) bool {
	first, second := s.step().cross(t.from.minus(s.from)), s.step().cross(t.to.minus(s.from))
	return first < 0 && second > 0 || first > 0 && second < 0
}

// nearBox is nearPoint for the nearest point of a box.
func (s segment) nearBox(b box, distance int64) bool {
	corners := b.corners()
	for i, corner := range corners {
		if s.near(segment{corner, corners[(i+1)%4]}, distance) {
			return true
		}
	}
	return b.nearest(s.from) == s.from
}

// leaves reports whether every point of s is at least as far from p as its start is.
func (s segment) leaves(p point) bool { return s.step().dot(s.from.minus(p)) >= 0 }

// outline returns the corners of a convex polygon that holds every point within a radius of s: an octagon, drawn out along s.
func (s segment) outline(radius int64) []point {
	r, t := radius, ceilDiv(radius*41422, 100000) // just over tan(π/8)
	octagon := [8]point{{r, t}, {t, r}, {-t, r}, {-r, t}, {-r, -t}, {-t, -r}, {t, -r}, {r, -t}}
	if s.from == s.to {
		for i := range octagon {
			octagon[i] = octagon[i].plus(s.from)
		}
		return octagon[:]
	}
	var corners []point
	for i, corner := range octagon {
		// A corner leads if one of its two edges faces forwards, and trails if one faces backwards.
		before, after := s.step().cross(corner.minus(octagon[(i+7)%8])), s.step().cross(octagon[(i+1)%8].minus(corner))
		if before >= 0 || after >= 0 {
			corners = append(corners, corner.plus(s.to))
		}
		if before <= 0 || after <= 0 {
			corners = append(corners, corner.plus(s.from))
		}
	}
	return corners
}
