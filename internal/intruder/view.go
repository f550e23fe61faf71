package intruder

import (
	"math"

	"quarry/internal/geometry"
)

// beamGap is the distance between two beams of a view, at the end of sight.
const beamGap = 0.03

// A view is a hider's idea of what one robot sees: a fan of beams, each cast when it is first needed. It answers
// for many points much faster than [Floor.Seen], and errs a little on the side of being seen.
type view struct {
	floor  *Floor
	from   geometry.Vec
	depths []float32 // 0 until cast
}

// views are those of a team.
type views []view

func (f *Floor) newViews(count int) views {
	const fewestBeams, mostBeams = 360, 4096
	all := make(views, count)
	for i := range all {
		all[i] = view{floor: f, depths: make([]float32, min(max(int(2*math.Pi*f.Sight/beamGap), fewestBeams), mostBeams))}
	}
	return all
}

// moveTo reports whether the view has changed.
func (v *view) moveTo(from geometry.Vec) bool {
	if v.from == from {
		return false
	}
	v.from = from
	clear(v.depths)
	return true
}

func (v *view) angleOf(beam int) float64 { return 2 * math.Pi * float64(beam) / float64(len(v.depths)) }

func (v *view) depth(beam int) float64 {
	beam = (beam + len(v.depths)) % len(v.depths)
	if v.depths[beam] == 0 {
		v.depths[beam] = float32(v.floor.layout.Sight.Ray(v.from, v.angleOf(beam), v.floor.Sight))
	}
	return float64(v.depths[beam])
}

// shows reports whether a beam meets a disc.
func (v *view) shows(at geometry.Vec, radius float64) bool {
	if !v.floor.near(v.from, at, radius) {
		return false
	}
	away, gap := at.Sub(v.from), v.angleOf(1)
	distance, middle := away.Len(), int(math.Round(away.Angle()/gap))
	if distance <= radius {
		return true
	}
	for turn := range int(math.Asin(radius/distance)/gap) + 2 {
		aside := min(distance*float64(turn)*gap, radius)
		toDisc := distance - math.Sqrt(radius*radius-aside*aside) - aside*aside/distance
		if v.depth(middle+turn) >= toDisc || v.depth(middle-turn) >= toDisc {
			return true
		}
	}
	return false
}

func (all views) show(at geometry.Vec, radius float64) bool {
	for i := range all {
		if all[i].shows(at, radius) {
			return true
		}
	}
	return false
}
