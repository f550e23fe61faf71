package watch

import (
	"math"
	"slices"

	"quarry/internal/geometry"
)

const (
	narrowestDoor = 0.5 // metres
	widestDoor    = 2.5
	doorFrame     = 0.08 // how near to a wall a door's line must come, to end there
)

// doorAt asks whether a stretch is a part of a shut door. It may be, if it lies on a short line from wall to wall
// that no beam has passed. It is, once echoes cover that line.
func (g *Ground) doorAt(v *view, s stretch) (door geometry.Segment, may, is bool) {
	const directions, tellsDirection = 36, 0.3
	if v.detached(s) || !v.flat(s.echoes) {
		return door, false, false
	}
	middle, along, _ := lineThrough(s.echoes)
	if s.width() >= tellsDirection {
		door, may = g.doorway(middle, along)
		if may && v.stoppedBy(door) {
			return door, true, v.covers(door)
		}
	}
	for _, along := range geometry.Fan(0, math.Pi/directions, directions) {
		if math.Abs(along.Cross(s.chord().To.Sub(s.chord().From))) > v.noise() {
			continue
		}
		door, may = g.doorway(middle, along)
		if may && v.stoppedBy(door) {
			return door, true, false
		}
	}
	return door, false, false
}

// doorway returns the line through a point from wall to wall, if it is as wide as a door.
func (g *Ground) doorway(through, along geometry.Vec) (geometry.Segment, bool) {
	toWall := func(way geometry.Vec) (metres float64) {
		for metres < widestDoor {
			clearance, _ := g.clearance.at(through.Add(way.Scale(metres)))
			if clearance < doorFrame {
				return metres + max(clearance, 0)
			}
			metres += clearance - doorFrame + 0.01
		}
		return metres
	}
	back, ahead := toWall(along.Scale(-1)), toWall(along)
	door := geometry.Segment{From: through.Sub(along.Scale(back)), To: through.Add(along.Scale(ahead))}
	return door, back+ahead >= narrowestDoor && back+ahead <= widestDoor
}

// across yields the beams that point at a line, its very ends aside, and how far each has passed beyond it.
func (v *view) across(line geometry.Segment, yield func(b *beam, beyond float64) bool) {
	along := line.To.Sub(line.From).Scale(1 / line.Length())
	from, to := line.From.Add(along.Scale(doorFrame)).Sub(v.origin), line.To.Sub(along.Scale(doorFrame)).Sub(v.origin)
	normal := leftOf(along)
	if normal.Dot(from) < 0 {
		normal = normal.Scale(-1)
	}
	half := geometry.Wrap(to.Angle()-from.Angle()) / 2
	middle := from.Rotate(half)
	slant := middle.Angle() - normal.Angle()
	v.around(v.bearing(middle), math.Abs(half), func(offset float64, b *beam) bool {
		return yield(b, max(b.length, b.free)*math.Cos(slant+offset)-normal.Dot(from))
	})
}

// stoppedBy reports whether no beam has passed through a line.
func (v *view) stoppedBy(line geometry.Segment) bool {
	stopped := true
	v.across(line, func(_ *beam, beyond float64) bool {
		stopped = beyond <= v.noise()
		return stopped
	})
	return stopped
}

// covers reports whether there are echoes all along a line.
func (v *view) covers(line geometry.Segment) bool {
	const widestGap = 0.3
	places := []float64{0, line.Length()}
	v.across(line, func(b *beam, beyond float64) bool {
		if b.echoed() && beyond > -v.noise() {
			places = append(places, b.echo.Distance(line.From))
		}
		return true
	})
	slices.Sort(places)
	for i := 1; i < len(places); i++ {
		if places[i]-places[i-1] > widestGap {
			return false
		}
	}
	return true
}

// opened reports whether a laser sees through a door.
func (v *view) opened(door geometry.Segment) bool {
	line := geometry.Path{door.From, door.To}
	return slices.ContainsFunc([]float64{0.25, 0.5, 0.75}, func(share float64) bool { return v.seesThrough(line.At(share * door.Length())) })
}
