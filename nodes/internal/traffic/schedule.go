package traffic

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"quarry/internal/geometry"
)

// A scheduler searches for an order of trips. Its bodies stand where the trips so far leave them.
type scheduler struct {
	*Planner
	given   []Body
	wallGap float64 // that a body keeps when it goes round another

	bodies []Body
	spots  []geometry.Vec
	trips  []Trip

	lanes map[journey]*lane
}

type journey struct {
	body     int
	from, to geometry.Vec
}

// A lane is the way that a body would go alone, and the ways found beside it.
type lane struct {
	path    geometry.Path
	wall    float64                  // the least distance from walls when passing
	detours map[string]geometry.Path // by the places of the bodies near it
}

func (p *Planner) newScheduler(bodies []Body, wallGap float64) *scheduler {
	return &scheduler{Planner: p, given: bodies, wallGap: wallGap, lanes: map[journey]*lane{}}
}

func (s *scheduler) reset(spots []geometry.Vec) {
	s.bodies, s.spots, s.trips = slices.Clone(s.given), slices.Clone(spots), nil
}

func (s *scheduler) schedule() *Schedule {
	return &Schedule{Spots: s.spots, Trips: s.trips, bodies: s.given}
}

// solve tries the simplest schedules first: with one trip for each body, and then with lay-bys.
func (s *scheduler) solve() bool {
	// Of two that are bound for one place in a passage, the nearer should have it.
	byDistance := inOrder(len(s.given))
	distances := make([]float64, len(s.given))
	choices := [][]geometry.Vec{s.Spots(s.given)}
	if s.reset(choices[0]); s.finish() {
		return true
	}
	for i, b := range s.given {
		distances[i] = join(b.At, s.guide(&b), b.Goal).Length()
	}
	slices.SortStableFunc(byDistance, func(i, j int) int { return cmp.Compare(distances[i], distances[j]) })
	if spots := s.Planner.spots(s.given, byDistance); !slices.Equal(spots, choices[0]) {
		if s.reset(spots); s.finish() {
			return true
		}
		choices = [][]geometry.Vec{spots, choices[0]}
	}
	for _, method := range []func() bool{s.stepAside, s.rearrange} {
		for _, spots := range choices {
			if s.reset(spots); s.reachable() && method() {
				return true
			}
		}
	}
	s.reset(choices[0])
	return false
}

func (s *scheduler) arrived(i int) bool {
	return s.bodies[i].At.Distance(s.spots[i]) <= s.bodies[i].Near()
}

// reachable reports whether each body could get to its spot alone.
func (s *scheduler) reachable() bool {
	for i := range s.bodies {
		if !s.arrived(i) && s.laneOf(i).path == nil {
			return false
		}
	}
	return true
}

func (s *scheduler) laneOf(i int) *lane { return s.laneTo(i, s.spots[i]) }

func (s *scheduler) laneTo(i int, to geometry.Vec) *lane {
	b := s.bodies[i]
	key := journey{i, b.At, to}
	if s.lanes[key] == nil {
		if to != s.spots[i] {
			b.Goal, b.Via = to, nil
		}
		l := &lane{path: s.lane(&b, to), detours: map[string]geometry.Path{}}
		l.wall = max(s.tightest(l.path, b.wall(s.wallGap)), b.wall(leastWallGap)-b.Slack)
		s.lanes[key] = l
	}
	return s.lanes[key]
}

// A set holds bodies by their numbers.
type set uint

const everyone = ^set(0)

func (c set) has(i int) bool { return c&(1<<i) != 0 }
func (c set) with(i int) set { return c | 1<<i }

// finish brings every body to its spot in one trip, or else changes nothing.
func (s *scheduler) finish() bool {
	failed := map[set]bool{}
	var from func(gone set) bool
	from = func(gone set) bool {
		if failed[gone] {
			return false
		}
		all := true
		for i := range s.bodies {
			if s.arrived(i) {
				continue
			}
			at := s.bodies[i].At
			if all = false; s.send(i) {
				if from(gone.with(i)) {
					return true
				}
				s.bodies[i].At, s.trips = at, s.trips[:len(s.trips)-1]
			}
		}
		failed[gone] = !all
		return all
	}
	return s.reachable() && from(0)
}

// limitsOf returns the limits of a body that keeps near a lane, and out of the way of some others.
func (s *scheduler) limitsOf(i int, l *lane, avoided set) *limits {
	b := &s.bodies[i]
	m := &limits{wall: l.wall, easy: b.wall(easyWallGap), guide: l.path, stray: b.stray(), faithful: s.guided(b)}
	for j := range s.bodies {
		if j != i && avoided.has(j) {
			m.others = append(m.others, keepOut{s.bodies[j].At, apart(b, &s.bodies[j])})
		}
	}
	return m
}

// pass returns a body's lane, or a way beside it that keeps to some limits, or nil.
func (s *scheduler) pass(l *lane, m *limits) geometry.Path {
	if l.path == nil || s.keeps(m, l.path, 0) {
		return l.path
	}
	key := fmt.Sprintf("%#v", slices.DeleteFunc(slices.Clone(m.others), func(o keepOut) bool { return l.path.DistanceTo(o.centre) > m.stray+o.radius }))
	if _, known := l.detours[key]; !known {
		l.detours[key] = s.search(m, l.path[0], l.path[len(l.path)-1])
	}
	return l.detours[key]
}

// send drives a body to its spot, if it can get there while the others stand still.
func (s *scheduler) send(i int) bool {
	m := s.limitsOf(i, s.laneOf(i), everyone)
	path := s.pass(s.laneOf(i), m)
	if path != nil {
		s.drive(i, m, path)
	}
	return path != nil
}

func (s *scheduler) drive(i int, m *limits, path geometry.Path) {
	if !s.bodies[i].Unguided {
		path = s.round(m, path)
	}
	s.bodies[i].At, s.trips = path[len(path)-1], append(s.trips, Trip{i, path})
}

// cramped lists the bodies that only the error of their poses keeps from their goals.
func (s *scheduler) cramped() (cramped []int) {
	for i, b := range s.bodies {
		if b.Error > 0 && !s.arrived(i) && s.laneOf(i).path == nil {
			if b.Error = 0; s.lane(&b, s.spotFor(&b, nil)) != nil {
				cramped = append(cramped, i)
			}
		}
	}
	return cramped
}

// makeDo parks each body as near its spot as it can get. One that goes may let another go further.
func (s *scheduler) makeDo() {
	const rounds, worthwhile = 2, 0.15
	for range rounds {
		for i := range s.bodies {
			if s.arrived(i) || s.send(i) {
				continue
			}
			b, m := &s.bodies[i], s.limitsOf(i, s.laneOf(i), everyone)
			if m.guide == nil {
				m.guide = join(b.At, s.guide(b), s.spots[i])
			}
			length := m.guide.Length()
			left := func(at geometry.Vec) float64 {
				along, off := m.guide.Project(at, 0, math.Inf(1))
				return length - along + off
			}
			var best *node
			least, taken := left(b.At)-worthwhile, s.standing(i, everyone, 0)
			s.lattice.explore(m, b.At, nil, func(n *node) bool {
				if toGo := left(n.at); toGo < least && n.clearance >= b.wall(roomyWallGap) && !inAny(taken, n.at) {
					best, least = n, toGo
				}
				return true
			})
			if best != nil {
				s.driveChain(i, m, best.way())
			}
		}
	}
	for i, b := range s.bodies {
		if !s.arrived(i) {
			s.spots[i] = b.At
		}
	}
}

// standing returns where a body may not come to rest: beside some others, and beside the spots of some.
func (s *scheduler) standing(i int, bodies, spots set) (taken []keepOut) {
	for j := range s.bodies {
		distance := standingApart(&s.bodies[i], &s.bodies[j])
		if j != i && bodies.has(j) {
			taken = append(taken, keepOut{s.bodies[j].At, distance})
		}
		if j != i && spots.has(j) {
			taken = append(taken, keepOut{s.spots[j], distance})
		}
	}
	return taken
}
