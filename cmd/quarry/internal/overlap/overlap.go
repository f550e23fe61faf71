// Package overlap finds where two edges of a route graph use the same floor. The game knows nothing of
// such a stretch: two robots can pass on it without meeting, so the game's bounds are not the building's.
package overlap

import (
	"math"
	"slices"

	"quarry/internal/geometry"
)

// Junction is how far from a place its edges may still be together, in metres.
const Junction = 1.5

// A Way is an edge, whichever way it is driven.
type Way struct {
	Path   geometry.Path
	bounds geometry.Rect
}

// NewWay keeps the path, which runs from place to place.
func NewWay(path geometry.Path) Way { return Way{path, geometry.BoundsOf(path...)} }

// Find returns a point at which two ways are within a gap of each other, and which is more than
// junction from every place that they share. It reports false if there is none.
func Find(a, b Way, gap, junction float64) (geometry.Vec, bool) {
	reach := geometry.Around(geometry.Segment{From: a.bounds.Min, To: a.bounds.Max}, gap)
	if reach.Min.X > b.bounds.Max.X || reach.Min.Y > b.bounds.Max.Y || reach.Max.X < b.bounds.Min.X || reach.Max.Y < b.bounds.Min.Y {
		return geometry.Vec{}, false
	}
	shared := slices.DeleteFunc(a.ends(), func(end geometry.Vec) bool { return !slices.Contains(b.ends(), end) })
	excused := func(p geometry.Vec) bool {
		return slices.ContainsFunc(shared, func(place geometry.Vec) bool { return p.Distance(place) <= junction })
	}
	if at, found := firstNear(a.Path, b.Path, gap, excused); found {
		return at, true
	}
	return firstNear(b.Path, a.Path, gap, excused)
}

func (w Way) ends() []geometry.Vec { return []geometry.Vec{w.Path[0], w.Path[len(w.Path)-1]} }

// firstNear walks along a path in strides that cannot step over a point within the gap of the other.
func firstNear(path, other geometry.Path, gap float64, excused func(geometry.Vec) bool) (geometry.Vec, bool) {
	const leastStride = 0.01
	for i := 1; i < len(path); i++ {
		leg := path[i-1 : i+1]
		for along, length := 0.0, leg.Length(); along < length+leastStride; {
			p := leg.At(along)
			room := other.DistanceTo(p) - gap
			if room < 0 && !excused(p) {
				return p, true
			}
			along += math.Max(room, leastStride)
		}
	}
	return geometry.Vec{}, false
}
