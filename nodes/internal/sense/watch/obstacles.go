package watch

import (
	"image"
	"math"
	"slices"

	"quarry/internal/geometry"
)

// Dismiss remembers a sighting as furniture: its widest surface, and no other unless all are as thin as a chair's legs.
// So somebody who stands beside a crate is sighted again.
func (w *Watch) Dismiss(s Sighting) {
	const chairLeg = 0.07
	for i, surface := range s.stretches {
		if i == 0 || max(s.stretches[0].shown, surface.shown) < chairLeg {
			w.furniture.add(widestConvex(surface.echoes, s.hollow))
		}
	}
	w.forgetSightings()
	w.refreshFloor()
}

// Learn begins or ends a time in which nobody is in. Whatever would be a sighting is then remembered as furniture.
func (w *Watch) Learn(on bool) { w.learning = on }

// Doors returns those that are shut.
func (w *Watch) Doors() []geometry.Segment { return slices.Clone(w.doors) }

// Changes counts the changes of [Watch.Obstacles].
func (w *Watch) Changes() int { return w.changes }

// Obstacles covers the shut doors and the furniture with small squares, for a planner to take as walls.
func (w *Watch) Obstacles() (squares []geometry.Rect) {
	const side = 0.05
	covered := map[image.Point]bool{}
	for _, p := range slices.Concat(w.outline(), w.doorLeaves()) {
		p = p.Sub(w.ground.origin).Scale(1 / side)
		square := image.Pt(int(math.Floor(p.X)), int(math.Floor(p.Y)))
		if !covered[square] {
			covered[square] = true
			middle := w.ground.origin.Add(geometry.Vec{X: float64(square.X) + 0.5, Y: float64(square.Y) + 0.5}.Scale(side))
			squares = append(squares, squareRound(middle, side/2-1e-6))
		}
	}
	return squares
}

func (w *Watch) outline() (points []geometry.Vec) {
	for _, m := range w.furniture.marks() {
		points = append(points, m.At)
	}
	return points
}

func (w *Watch) doorLeaves() (points []geometry.Vec) {
	for _, door := range w.doors {
		points = append(points, pointsAlong(geometry.Path{door.From, door.To})...)
	}
	return points
}

// forgetMoved drops the doors and the furniture that a view shows to be gone.
func (w *Watch) forgetMoved(v *view) {
	doors := len(w.doors)
	w.doors = slices.DeleteFunc(w.doors, v.opened)
	w.doorsChanged = w.doorsChanged || len(w.doors) < doors
	w.furniture.forgetMoved(v, w.ground.rules.horizon())
}

// noteBlind keeps the places of the robots whose lasers do not count. Nobody stands where they do, and no beam can show it.
func (w *Watch) noteBlind(v *view) {
	const moved = 0.1
	var blind []geometry.Disc
	for i := range w.scanners {
		s := &w.scanners[i]
		if i == v.robot || !s.located() || v.time-s.counted < 2*s.laser.Timeout {
			continue
		}
		body := s.bodyAt(v.time)
		s.carriedOff = s.carriedOff || length(body.At.Sub(v.origin)) < w.ground.rules.horizon() && v.seesThrough(body.At)
		if !s.carriedOff {
			blind = append(blind, body)
		}
	}
	if !slices.EqualFunc(blind, w.blind, func(a, b geometry.Disc) bool { return a.At.Distance(b.At) < moved }) {
		w.blind = blind
		w.rebuildFloor()
	}
}

// refreshFloor takes in any change of the doors or the furniture.
func (w *Watch) refreshFloor() {
	if w.furniture.changed || w.doorsChanged {
		w.furniture.changed, w.doorsChanged = false, false
		w.changes++
		w.rebuildFloor()
	}
}

func (w *Watch) rebuildFloor() {
	outline, things := w.outline(), slices.Clone(w.blind)
	for _, p := range slices.Concat(outline, w.doorLeaves()) {
		things = append(things, geometry.Disc{At: p})
	}
	var robots []geometry.Vec
	for i := range w.scanners {
		if w.scanners[i].located() {
			robots = append(robots, w.scanners[i].laser.Poses().Latest().Pose.At)
		}
	}
	w.floor = w.ground.floorBetween(things)
	w.ground.dropInsides(w.floor, outline, robots)
	w.where.setFloor(w.floor.cells)
}
