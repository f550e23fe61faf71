// Package intruder is somebody who takes no part in a search: a walker, who strolls, and a hider, who keeps out of
// sight. Each is given the robots' positions and answers with its own, so it serves a timed plan and live robots alike.
package intruder

import (
	"math"
	"math/rand/v2"

	"quarry/internal/geometry"
)

// An Intruder plays one episode at a time, on one goroutine.
type Intruder interface {
	// Begin starts an episode, and returns where the intruder is. The robots are in the layout's order.
	Begin(robots []geometry.Vec, random *rand.Rand) geometry.Vec
	// Move is given where the robots are now, and returns where the intruder is some seconds later.
	Move(robots []geometry.Vec, seconds float64) geometry.Vec
}

// Rules are a search's numbers, and its blind spots, which an intruder never enters.
type Rules struct {
	Radius, Body, Speed float64 // of the intruder
	Sight, ScanRate     float64
	Tolerance           float64 // how much more room than its radius a robot keeps
	BlindSpots          []geometry.Disc
}

// Seen reports whether a scan finds the intruder: some point within its body is within sight of a robot, along
// a line that meets no wall and no other robot. It tries the lines to eleven points across the body.
func (f *Floor) Seen(robots []geometry.Vec, at geometry.Vec) bool {
	for i, robot := range robots {
		if f.near(robot, at, f.Body) && f.seenBy(i, robots, at) {
			return true
		}
	}
	return false
}

func (f *Floor) near(robot, at geometry.Vec, body float64) bool {
	away, reach := at.Sub(robot), f.Sight+body
	return away.Dot(away) <= reach*reach
}

func (f *Floor) seenBy(robot int, robots []geometry.Vec, at geometry.Vec) bool {
	from := robots[robot]
	distance, bearing := from.Distance(at), at.Sub(from).Angle()
	if distance <= f.Body {
		return true
	}
	for _, share := range [...]float64{0, -1, 1, -0.6, 0.6, -0.2, 0.2, -0.4, 0.4, -0.8, 0.8} {
		aside := share * f.Body
		angle := bearing + math.Asin(aside/distance)
		toBody := math.Sqrt(distance*distance-aside*aside) - f.Body*math.Sqrt(1-share*share)
		reach := f.layout.Sight.Ray(from, angle, min(toBody, f.Sight))
		for other := 0; other < len(robots) && reach == toBody; other++ {
			if other != robot {
				reach = geometry.Disc{At: robots[other], Radius: f.layout.Robots[other].Radius}.Ray(from, angle, reach)
			}
		}
		if reach == toBody {
			return true
		}
	}
	return false
}

// legs carry an intruder along the lattice.
type legs struct {
	at    geometry.Vec
	route []node // what is left of it
	last  node   // where the route ends, or the intruder stands
}

func (l *legs) place(f *Floor, n node) geometry.Vec {
	*l = legs{at: f.position(n), last: n}
	return l.at
}

// next returns the node from which a new route must begin.
func (l *legs) next() node {
	if len(l.route) > 0 {
		return l.route[0]
	}
	return l.last
}

func (l *legs) follow(route []node) { l.route, l.last = route, route[len(route)-1] }

func (l *legs) headFor(r *routes, goal node) {
	for n := range r.spread([]node{l.next()}, math.MaxInt32, nil) {
		if n == goal {
			l.follow(r.to(n))
			return
		}
	}
}

func (l *legs) walk(f *Floor, metres float64) geometry.Vec {
	for len(l.route) > 0 {
		to := f.position(l.route[0])
		leg := to.Sub(l.at)
		if leg.Len() > metres+geometry.Rounding {
			l.at = l.at.Add(leg.Limit(metres))
			break
		}
		l.at, l.route, metres = to, l.route[1:], max(metres-leg.Len(), 0)
	}
	return l.at
}
