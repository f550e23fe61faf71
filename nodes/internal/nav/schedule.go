package nav

import "slices"

// A Body is a robot that is to be brought to a position of the game.
type Body struct {
	At, Goal Vec
	Radius   float64
	Fixed    bool // it takes no orders, and the others must work round it
}

// A Trip is one body's drive from rest to rest.
type Trip struct {
	Body int
	Path Path
}

// A Schedule brings each body to its spot. The trips are safe in their
// order, and two that do not [Schedule.Clash] are safe together.
type Schedule struct {
	Spots []Vec
	Trips []Trip
	radii []float64
}

// Clash reports whether one trip must wait for the other.
func (c *Schedule) Clash(a, b Trip) bool {
	return a.Body == b.Body || a.Path.Dist(b.Path) < c.radii[a.Body]+c.radii[b.Body]+laneGap-slack
}

// PlanTrips plans how the bodies reach their goals without touching. They
// take turns, go round each other, and step aside. A body whose goal is taken,
// or out of reach, gets a spot as near to it as can be found; so there is
// always an answer. Earlier bodies get their own goals first.
func (r *Room) PlanTrips(bodies []Body) *Schedule {
	s := &scheduler{room: r, bodies: slices.Clone(bodies), spots: r.Spots(bodies)}
	// Waiting or stepping aside is better than squeezing past.
	if solved := s.roomy() && s.search(roomyGaps) || s.search(wallGaps); !solved {
		s.makeDo()
	}
	c := &Schedule{Spots: s.spots, Trips: s.trips}
	for _, b := range bodies {
		c.radii = append(c.radii, b.Radius)
	}
	return c
}

// A scheduler searches depth first for an order of trips. Its bodies stand where the trips so far leave them.
type scheduler struct {
	room         *Room
	bodies       []Body
	spots        []Vec
	trips        []Trip
	gaps         []float64
	searchesLeft int
}

// roomy reports whether each body, were it alone, could reach its spot without a squeeze.
func (s *scheduler) roomy() bool {
	for i, b := range s.bodies {
		if !s.arrived(i) && s.room.path(b.At, s.spots[i], b.Radius, roomyGaps, nil) == nil {
			return false
		}
	}
	return true
}

// search finds trips that keep one of the gaps from the walls, with as few lay-bys as it can.
func (s *scheduler) search(gaps []float64) bool {
	const mostSearches = 600 // keeps the referee responsive when there is no way through
	s.gaps = gaps
	for asides := range len(s.bodies) + 1 {
		if s.searchesLeft = mostSearches / len(s.bodies); s.finish(asides) {
			return true
		}
	}
	return false
}

func (s *scheduler) arrived(i int) bool { return s.bodies[i].At.Dist(s.spots[i]) <= Near }

// finish brings every body to its spot with at most the given number of trips to lay-bys.
func (s *scheduler) finish(asides int) bool {
	var waiting []int
	for i := range s.bodies {
		if !s.arrived(i) {
			waiting = append(waiting, i)
		}
	}
	if len(waiting) == 0 {
		return true
	}
	for _, i := range waiting {
		if s.try(i, s.spots[i], asides) {
			return true
		}
	}
	return asides > 0 && s.stepAside(waiting, asides-1)
}

// stepAside sends a body that is in another's way to a lay-by, trying the nearest first.
func (s *scheduler) stepAside(waiting []int, asides int) bool {
	var options []Trip
	for _, i := range waiting {
		mover := s.bodies[i]
		wanted := s.room.path(mover.At, s.spots[i], mover.Radius, s.gaps, nil)
		for j, b := range s.bodies {
			apart := mover.Radius + b.Radius + spotGap
			if j == i || b.Fixed || wanted.Dist(Path{b.At}) >= apart {
				continue
			}
			taken := append(s.keepOuts(j), keepOut{s.spots[i], apart}, keepOut{b.At, 2 * Near})
			for _, place := range s.room.layBys(b.At, b.Radius, taken) {
				options = append(options, Trip{j, Path{b.At, place}})
			}
		}
	}
	slices.SortStableFunc(options, func(a, b Trip) int {
		return int(1000 * (a.Path[0].Dist(a.Path[1]) - b.Path[0].Dist(b.Path[1])))
	})
	return slices.ContainsFunc(options, func(t Trip) bool { return s.try(t.Body, t.Path[1], asides) })
}

// try sends one body somewhere and finishes from there, or else changes nothing.
func (s *scheduler) try(i int, to Vec, asides int) bool {
	from := s.bodies[i].At
	if s.searchesLeft--; s.searchesLeft < 0 || !s.send(i, to) {
		return false
	}
	if s.finish(asides) {
		return true
	}
	s.bodies[i].At, s.trips = from, s.trips[:len(s.trips)-1]
	return false
}

func (s *scheduler) send(i int, to Vec) bool {
	b := &s.bodies[i]
	path := s.room.path(b.At, to, b.Radius, s.gaps, s.keepOuts(i))
	if path != nil {
		b.At, s.trips = to, append(s.trips, Trip{i, path})
	}
	return path != nil
}

func (s *scheduler) keepOuts(i int) []keepOut {
	var circles []keepOut
	for j, other := range s.bodies {
		if j != i {
			circles = append(circles, keepOut{other.At, s.bodies[i].Radius + other.Radius + laneGap})
		}
	}
	return circles
}

// makeDo parks each body as near its spot as it can get while the others stand still.
func (s *scheduler) makeDo() {
	for i, b := range s.bodies {
		if s.arrived(i) || s.send(i, s.spots[i]) {
			continue
		}
		for _, place := range s.room.layBys(s.spots[i], b.Radius, s.keepOuts(i)) {
			if place.Dist(s.spots[i]) > b.At.Dist(s.spots[i])-2*Near || s.send(i, place) {
				break
			}
		}
		s.spots[i] = s.bodies[i].At
	}
}
