package fleet

import (
	"slices"

	"quarry/internal/geometry"
)

// A Way is where a robot is to go.
type Way struct {
	Goal geometry.Vec
	// Via is the line to follow, from the robot to the goal. The robot leaves it only to keep off a wall or to pass
	// another. It must not come back to itself: end a way where it turns back. With nil, the fleet finds a way.
	Via geometry.Path
}

// Send gives a robot a way. Others that are driving go on, and it waits only where their ways meet its own. But if the
// robot is itself still driving, all stop and are planned afresh. It keeps the way through holds, until the next [Fleet.Begin].
//
// A robot that has arrived steps aside if another must pass, and comes back. One that has no way stays where it is.
func (f *Fleet) Send(robot int, way Way) {
	if f.navigator.tasks[robot].scheduled {
		f.navigator.withdraw()
	}
	f.navigator.tasks[robot] = task{Way: way, sent: true}
}

// LimitSpeed keeps a robot under some m/s, until the next [Fleet.Begin]. 0 leaves it to the driver.
func (f *Fleet) LimitSpeed(robot int, speed float64) {
	set(f.orders, &f.orders.of(robot).MaxSpeed, speed)
}

// Spot returns where a robot stands at the end of its way, once that is planned: on the goal, or as near as there is room.
func (f *Fleet) Spot(robot int) (spot geometry.Vec, planned bool) {
	t := &f.navigator.tasks[robot]
	return t.spot, t.planned
}

// Arrived reports whether a robot is at rest at the end of its way. One that has been dropped never is.
func (f *Fleet) Arrived(robot int) bool {
	r := f.roster.robots[robot]
	return !r.Dropped && !f.navigator.tasks[robot].scheduled && r.resting(f.orders.since) && !f.navigator.due(r)
}

// AtRest reports whether every robot is known to be at rest since its orders were last taken back.
func (f *Fleet) AtRest() bool { return f.roster.restless(f.orders.since) == nil }

// Awaited says in words what must still happen for every robot to have arrived, or nothing.
func (f *Fleet) Awaited() string {
	if robot, driving := f.navigator.dispatcher.Waiting(); driving {
		return f.roster.robots[robot].Name + " to arrive"
	}
	if r := f.roster.restless(f.orders.since); r != nil {
		return r.Name + " to come to rest"
	}
	if slices.ContainsFunc(f.roster.active, func(r *Robot) bool { return !f.Arrived(r.index) }) {
		return "the routes to be planned"
	}
	return ""
}
