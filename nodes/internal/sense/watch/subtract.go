package watch

import (
	"slices"

	"quarry/internal/geometry"
)

// subtract gives each echo its kind. What the map, the doors, the team and the furniture leave over is foreign.
func (w *Watch) subtract(v *view) {
	team, horizon, noise := w.teamAt(v), w.ground.rules.horizon(), v.noise()
	for i := range v.beams {
		b := &v.beams[i]
		if !b.echoed() || b.length > horizon {
			continue
		}
		clearance, normal := w.ground.clearance.at(b.echo)
		if clearance <= noise || clearance < fieldReach/2 && clearance <= noise+v.doubtAt(b.echo.Sub(v.origin), normal) {
			continue
		}
		doubt := v.doubtOf(b.echo)
		switch {
		case clearance >= fieldReach/2 && clearance <= noise+doubt:
		case slices.ContainsFunc(team, func(d geometry.Disc) bool { return length(b.echo.Sub(d.At)) <= d.Radius+noise+doubt }):
			b.kind = teammate
		case slices.ContainsFunc(w.doors, func(d geometry.Segment) bool { return d.DistanceTo(b.echo) <= noise+doubt }):
		case w.furniture.near(b.echo, noise+min(doubt, noise/2)):
			b.kind = learnt
		default:
			b.kind = foreign
		}
	}
}

// teamAt returns discs that hold the robots at a view's time.
func (w *Watch) teamAt(v *view) []geometry.Disc {
	const drives = 0.06 // metres between a pose and a beam
	team := make([]geometry.Disc, 0, len(w.scanners))
	for i := range w.scanners {
		s := &w.scanners[i]
		switch {
		case i == v.robot:
			team = append(team, v.body)
		case s.located():
			body := s.bodyAt(v.time)
			body.Radius += 2*s.bound.Metres + drives // its localiser may have jumped since its last scan was matched
			team = append(team, body)
		}
	}
	return team
}

// keepBack shortens the beams at and beside foreign echoes. Such an echo may be the hind leg of somebody who stands
// nearer, and a beam beside it that reads +Inf may have failed on the other leg.
func (v *view) keepBack(radius float64) {
	for i := range v.beams {
		b := &v.beams[i]
		if b.kind != foreign {
			continue
		}
		b.free = max(b.length-radius, 0)
		v.around(float64(i)*v.step, min(2*radius/b.length, 1), func(_ float64, other *beam) bool {
			if other.kind == silent {
				other.free = min(other.free, b.free)
			}
			return true
		})
	}
}

// explain takes in the doors and the faces of furniture among a view's foreign echoes, and returns the stretches that
// can be neither, nor a grazed edge.
func (w *Watch) explain(v *view) (strange []stretch) {
	doorsBefore := len(w.doors)
	for _, s := range v.stretches() {
		if slices.ContainsFunc(w.doors[doorsBefore:], func(d geometry.Segment) bool { return d.DistanceTo(mean(s.echoes)) <= v.noise() }) {
			continue
		}
		face, mayBeFace := w.faceOfFurniture(v, s)
		if face != nil {
			w.furniture.add(face)
			continue
		}
		if v.grazed(s) {
			continue
		}
		door, mayBeDoor, isDoor := w.ground.doorAt(v, s)
		switch {
		case isDoor:
			w.doors, w.doorsChanged = append(w.doors, door), true
		case !mayBeDoor && (!mayBeFace || w.learning):
			strange = append(strange, s)
		}
	}
	return strange
}
