package traffic

import (
	"math"
	"slices"

	"quarry/internal/geometry"
)

// rearrange brings the bodies to their spots one by one, for good, and moves the rest about as often as it
// takes. So it can empty a dead end and fill it again in another order. It searches for an order that works,
// which is one that fills the deepest spots first.
func (s *scheduler) rearrange() bool {
	const mostVisits = 2_000_000 // a second or two, when there is no way
	var fixed set
	for i, b := range s.bodies {
		if b.Fixed {
			fixed = fixed.with(i)
		}
	}
	failed, lastVisit := map[set]bool{}, s.lattice.visits+mostVisits
	var from func(placed set) bool
	from = func(placed set) bool {
		if s.finish() {
			return true
		}
		for i := range s.bodies {
			next := placed.with(i)
			if next != placed && !failed[next] && s.lattice.visits < lastVisit && s.attempt(func() bool {
				if !s.place(i, placed) {
					return false
				}
				failed[next] = !from(next)
				return !failed[next]
			}) {
				return true
			}
		}
		return false
	}
	return from(fixed)
}

// attempt undoes what fails.
func (s *scheduler) attempt(try func() bool) bool {
	bodies, trips := slices.Clone(s.bodies), len(s.trips)
	if try() {
		return true
	}
	copy(s.bodies, bodies)
	s.trips = s.trips[:trips]
	return false
}

// place brings a body to its spot. Each that is in its way, or would be shut off from its own spot, first goes to a lay-by.
func (s *scheduler) place(i int, placed set) bool {
	for parked := placed; ; {
		way := s.pass(s.laneOf(i), s.limitsOf(i, s.laneOf(i), parked))
		if way == nil {
			return false
		}
		troubled, eased := false, false
		for j := 0; j < len(s.bodies) && !eased; j++ {
			if j == i || parked.has(j) {
				continue
			}
			afterwards := s.limitsOf(j, s.laneOf(j), placed)
			afterwards.others = append(afterwards.others, keepOut{s.spots[i], apart(&s.bodies[i], &s.bodies[j])})
			if !s.blocks(j, i, way) && s.pass(s.laneOf(j), afterwards) != nil {
				continue
			}
			troubled = true
			if eased = s.attempt(func() bool { return s.park(j, afterwards, parked, i) }); eased {
				parked = parked.with(j)
			}
		}
		if !troubled {
			return s.arrived(i) || s.send(i)
		}
		if !eased {
			return false
		}
	}
}

// blocks reports whether a body stands too near the way of another.
func (s *scheduler) blocks(i, mover int, way geometry.Path) bool {
	m := limits{others: []keepOut{{s.bodies[i].At, apart(&s.bodies[i], &s.bodies[mover])}}}
	return !s.keeps(&m, way, 0)
}

// park sends a body to a lay-by that cuts no floor off, and from which it can reach its spot within some limits.
func (s *scheduler) park(i int, afterwards *limits, parked set, next int) bool {
	afterwards.guide = nil
	taken := s.standing(i, parked, set(0).with(next))
	var tried []keepOut
	const tries = 3
	for range tries {
		found := s.layBy(i, s.spots[i], afterwards, math.Inf(1), func(at geometry.Vec) bool {
			return !inAny(taken, at) && !inAny(tried, at) && s.passable(i, at, parked)
		})
		if found == nil {
			return false
		}
		to := found.at
		l := s.laneTo(i, to)
		if way := s.pass(l, s.limitsOf(i, l, parked)); way != nil && s.attempt(func() bool {
			return to == s.bodies[i].At || s.push(i, l.wall, way, parked, nil)
		}) {
			return true
		}
		tried = append(tried, keepOut{to, s.bodies[i].stray()})
	}
	return false
}

// A claim is a way that a body is about to take.
type claim struct {
	body int
	way  geometry.Path
}

// push drives a body along a way, once those that stand on it have made room, by pushing others in their turn.
func (s *scheduler) push(i int, wall float64, way geometry.Path, unmoved set, claims []claim) bool {
	unmoved, claims = unmoved.with(i), append(slices.Clip(claims), claim{i, way})
	for j := range s.bodies {
		if unmoved.has(j) || !s.blocks(j, i, way) {
			continue
		}
		m, taken := s.roaming(j, unmoved), s.standing(j, unmoved, 0)
		found := s.layBy(j, s.bodies[j].At, m, math.Inf(1), func(at geometry.Vec) bool {
			return !inAny(taken, at) && !slices.ContainsFunc(claims, func(c claim) bool {
				return c.way.DistanceTo(at) < standingApart(&s.bodies[j], &s.bodies[c.body])
			})
		})
		if found == nil || !s.push(j, m.wall, s.straighten(m, slices.Compact(found.way())), unmoved, claims) {
			return false
		}
	}
	s.drive(i, s.limitsOf(i, &lane{wall: wall}, everyone), way)
	return true
}
