// Package watch is what a team's lasers say of a search: what they have sighted, and where somebody may still be.
// docs/concepts/sensing.md has the argument.
//
// It has no clock and no goroutine. Every call is told the time, on one clock that never turns back.
package watch

import (
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/sense"
)

// A Robot carries one laser.
type Robot struct {
	Radius float64
	Mount  geometry.Pose // of the laser, in the robot's frame
}

// A Watch follows one team's scans.
type Watch struct {
	ground   *Ground
	scanners []scanner
	view     view // of the last scan, kept for its buffers

	floor floor // the ground's, less what stands on it
	where whereabouts

	memory    memory
	sightings []Sighting // that have not been fetched
	recent    []Sighting

	furniture    furniture
	strangers    furniture // what was sighted since the last dismissal, and so is no face of that
	learning     bool
	doors        []geometry.Segment
	doorsChanged bool
	blind        []geometry.Disc
	changes      int
}

// New returns a watch for which all the floor is unseen. A laser is lost when no scan has counted for the timeout.
func New(ground *Ground, robots []Robot, timeout time.Duration) *Watch {
	w := &Watch{ground: ground, floor: ground.floor}
	for _, r := range robots {
		w.scanners = append(w.scanners, scanner{laser: sense.Laser{Mount: r.Mount, Rim: r.Radius, Timeout: timeout}})
	}
	w.Forget()
	return w
}

// Forget begins a new search, in which no floor has been seen. The furniture stays, but any door may have been opened.
func (w *Watch) Forget() {
	w.where = newWhereabouts(w.ground, w.floor.cells, len(w.scanners))
	w.forgetSightings()
	w.doors, w.doorsChanged = nil, len(w.doors) > 0
	w.refreshFloor()
}

func (w *Watch) forgetSightings() {
	w.sightings, w.recent, w.memory, w.strangers = nil, nil, nil, furniture{}
}

// SetMount says where a robot's laser is, in the robot's frame.
func (w *Watch) SetMount(robot int, mount geometry.Pose) { w.scanners[robot].laser.Mount = mount }

// OnPose takes a robot's next pose in the map's frame, and the most by which it may be wrong.
func (w *Watch) OnPose(robot int, now time.Duration, r locate.Reading, bound locate.Error) {
	if !geometry.Finite(r.Pose.At.X, r.Pose.At.Y, r.Pose.Yaw, bound.Metres, bound.Radians) {
		return
	}
	s := &w.scanners[robot]
	s.onPose(now, r, bound)
	if s.waiting != nil && !s.ahead() {
		w.look(robot)
	}
}

// OnScan takes a robot's next scan. One that is later than every pose waits for the next pose or scan, and must not change until then.
func (w *Watch) OnScan(robot int, now time.Duration, m *msgs.LaserScan) {
	s := &w.scanners[robot]
	if !s.located() {
		return
	}
	if s.waiting != nil {
		w.look(robot)
	}
	s.waiting, s.arrived = m, now
	if !s.ahead() {
		w.look(robot)
	}
}

// OnDetections takes the people that a robot's own detector sees, in the map's frame. From its first word on,
// that robot's sightings are people only if some robot's detector confirms them.
func (w *Watch) OnDetections(robot int, now time.Duration, people []geometry.Vec) {
	w.scanners[robot].detector.add(now, people)
}

// look works through a robot's waiting scan.
func (w *Watch) look(robot int) {
	s, v := &w.scanners[robot], &w.view
	scan, at, ok := s.take()
	ranges := s.waiting.Ranges
	s.waiting = nil
	if !ok {
		return
	}
	v.robot, v.time = robot, at
	v.lay(scan, s.laser.Rim, s.bound, w.ground.clearance)
	w.subtract(v)
	switch {
	case s.pulse.frozen(ranges, v, scan.Robot, s.bound):
		s.fault = errFrozen
	case v.lost():
		s.fault = errLost
	default:
		s.counted, s.shift, s.carriedOff = s.arrived, v.shift, false
		s.reach.judge(v, w.ground)
		w.use(v)
	}
}

func (w *Watch) use(v *view) {
	w.forgetMoved(v)
	w.noteBlind(v)
	for _, s := range w.memory.confirm(v.glimpses(w.explain(v)), v.time, w.ground.rules) {
		w.report(s)
	}
	w.refreshFloor()

	w.where.spreadTo(v.time)
	v.keepBack(w.ground.rules.Radius)
	w.ground.clear(v, w.floor, w.where.unseen)
	w.unclearSighted(v.time)
	w.where.record(v.robot, v.time)
}

// unclearSighted keeps the floor of the last second's sightings unseen. Somebody who shows less than the rules say
// may have been missed by this laser, or have come there through another's view.
func (w *Watch) unclearSighted(at time.Duration) {
	w.recent = slices.DeleteFunc(w.recent, func(s Sighting) bool { return at-s.Time > time.Second })
	for _, s := range w.recent {
		for cell := range w.ground.cellsIn(squareRound(s.At, w.ground.rules.Radius)) {
			if w.floor.cells.Has(cell) {
				w.where.unseen.Add(cell)
			}
		}
	}
}

func (w *Watch) report(s Sighting) {
	const mostKept = 256
	if w.learning {
		for _, surface := range s.stretches {
			w.furniture.add(surface.echoes)
		}
		return
	}
	w.strangers.put(mark{At: s.At})
	w.recent = append(w.recent, s)
	confirms := func(other scanner) bool { return other.detector.confirms(s) }
	s.Person = !w.scanners[s.Robot].detector.heard || slices.ContainsFunc(w.scanners, confirms)
	w.sightings = append(w.sightings[max(len(w.sightings)-mostKept, 0):], s)
}

// Sightings returns those since the last call. What stays in view is sighted again with each scan.
func (w *Watch) Sightings() []Sighting {
	sightings := w.sightings
	w.sightings = nil
	return sightings
}

// Laser returns the greatest sight with which a plan suits a robot's laser, or why its scans do not count.
func (w *Watch) Laser(robot int, now time.Duration) (reach float64, err error) {
	s := &w.scanners[robot]
	if err := s.err(now); err != nil {
		return 0, err
	}
	return s.reach.metres(w.ground.rules), nil
}

// Unseen returns where an intruder may have been at the last scan.
func (w *Watch) Unseen() Region { return Region{w.ground.grid, w.where.unseen.Clone()} }

// Clear reports whether nothing is unseen.
func (w *Watch) Clear() bool { return w.where.unseen.Count() == 0 }

// NeverSeen returns the floor that no scan has cleared.
func (w *Watch) NeverSeen() Region {
	cells := w.where.neverSeen.Clone()
	cells.Intersect(w.floor.cells)
	return Region{w.ground.grid, cells}
}
