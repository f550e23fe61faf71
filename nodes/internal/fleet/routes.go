package fleet

import (
	"math"

	"quarry/internal/geometry"
	"quarry/msgs"
)

// Drive orders a robot along a route, with no regard for the traffic: it is for a mission that has itself made sure that
// no two robots meet. The drivers' rules still hold. A route that begins with the last one is driven on without a stop.
// A hold takes the route back.
func (f *Fleet) Drive(robot int, route geometry.Path) { f.orders.give(robot, msgs.OrderDrive, route) }

// Remaining returns how much of its route a robot has yet to drive: 0 only once it has arrived, and +Inf until its driver has said.
func (f *Fleet) Remaining(robot int) (metres float64, ordered bool) {
	r, order := f.roster.robots[robot], f.orders.of(robot)
	switch {
	case order.Kind != msgs.OrderDrive:
		return 0, false
	case f.orders.carriedOut(r):
		return 0, true
	case r.Route == order.ID && r.Remaining >= 0:
		return max(r.Remaining, 1e-3), true
	}
	return math.Inf(1), true
}

// Resting reports whether a robot is known to be at rest since the orders were last taken back.
func (f *Fleet) Resting(robot int) bool { return f.roster.robots[robot].resting(f.orders.since) }
