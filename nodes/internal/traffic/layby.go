package traffic

import (
	"math"
	"slices"

	"quarry/internal/geometry"
)

// stepAside sends the bodies that stand in the others' lanes to lay-bys, nearest first, until all can get to their spots.
// That is quick, and nearly always enough.
func (s *scheduler) stepAside() bool {
	for range s.bodies {
		chosen, way, least := -1, geometry.Path(nil), math.Inf(1)
		for i, b := range s.bodies {
			if b.Fixed || !s.inTheWay(i, b.At) {
				continue
			}
			taken := s.standing(i, everyone, everyone)
			free := func(at geometry.Vec) bool { return !inAny(taken, at) && !s.inTheWay(i, at) }
			if found := s.layBy(i, b.At, s.roaming(i, everyone), least, free); found != nil {
				chosen, way, least = i, found.way(), found.cost
			}
		}
		if chosen < 0 {
			return false
		}
		if s.driveChain(chosen, s.roaming(chosen, everyone), way); s.finish() {
			return true
		}
	}
	return false
}

// inTheWay reports whether a body at some point would stand in another's lane.
func (s *scheduler) inTheWay(i int, at geometry.Vec) bool {
	for j := range s.bodies {
		if j != i && !s.arrived(j) && s.laneOf(j).path.DistanceTo(at) < standingApart(&s.bodies[i], &s.bodies[j]) {
			return true
		}
	}
	return false
}

// roaming returns the limits of a body that may go anywhere but near some others.
func (s *scheduler) roaming(i int, avoided set) *limits {
	return s.limitsOf(i, &lane{wall: s.laneOf(i).wall}, avoided)
}

// layBy returns the nearest point at which a body may wait, if that costs less than a limit. It lasts until the next search.
func (s *scheduler) layBy(i int, from geometry.Vec, m *limits, limit float64, suits func(geometry.Vec) bool) (found *node) {
	b := &s.bodies[i]
	s.lattice.explore(m, from, nil, func(n *node) bool {
		if n.cost < limit && n.clearance >= b.wall(s.wallGap) && (n.at == b.At || n.at.Distance(b.At) > 2*b.Near()) && suits(n.at) {
			found = n
		}
		return n.cost < limit && found == nil
	})
	return found
}

// driveChain drives a body along a chain of lattice points.
func (s *scheduler) driveChain(i int, m *limits, chain geometry.Path) {
	if chain = slices.Compact(chain); len(chain) > 1 {
		s.drive(i, m, s.straighten(m, chain))
	}
}

// passable reports whether the others could get round a body at some point, from any side that they can
// come from. That is so if the free part of a circle round it is all of one piece. Some of them count as walls.
func (s *scheduler) passable(i int, at geometry.Vec, walls set) bool {
	const samples = 40
	radius, wall := 0.0, 0.0
	for j := range s.bodies {
		if j != i {
			radius, wall = max(radius, apart(&s.bodies[i], &s.bodies[j])+spacing), max(wall, s.bodies[j].wall(s.wallGap))
		}
	}
	others, between := s.standing(i, walls, 0), math.Pi*radius/samples // a passage may lie between two samples
	var free, nearlyFree [samples]bool
	for k := range samples {
		if point := at.Add(geometry.Polar(radius, 2*math.Pi*float64(k)/samples)); !inAny(others, point) {
			clearance, _ := s.room.Nearest(point, wall)
			nearlyFree[k] = clearance >= wall-between && s.room.Keeps(geometry.Segment{From: at, To: point}, 0)
			free[k] = nearlyFree[k] && clearance >= wall
		}
	}
	return pieces(nearlyFree[:]) <= 1 && pieces(free[:]) <= 1
}

// pieces counts the runs of true round a circle. A whole circle has none.
func pieces(circle []bool) (runs int) {
	for k, free := range circle {
		if free && !circle[(k+1)%len(circle)] {
			runs++
		}
	}
	return runs
}
