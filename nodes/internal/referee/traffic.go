package referee

import (
	"slices"

	"quarry/msgs"
	"quarry/nodes/internal/nav"
	"quarry/nodes/internal/wire"
)

// traffic is the schedule being driven, if any.
type traffic struct {
	schedule  *nav.Schedule
	pending   []trip // in their order, those under way included
	attempts  int    // schedules driven to their end in this phase
	lastRoute uint64

	planned    *nav.Schedule // the latest
	plannedFor []nav.Body
}

type trip struct {
	nav.Trip
	id uint64
}

// withdraw takes back every order. The next are planned from where the robots then stand.
func (r *Referee) withdraw() {
	for i := range r.state.Robots {
		robot := &r.state.Robots[i]
		if robot.RouteID != 0 || robot.Steer {
			robot.RouteID, robot.Route, robot.Steer = 0, nil, false
			r.changed, r.since = true, r.state.Stage.Sequence+1
		}
	}
	r.schedule, r.pending = nil, nil
}

// restless names a robot that is not known to be at rest since the last orders.
func (r *Referee) restless() string {
	for i := range r.drivers {
		if d := &r.drivers[i]; !r.heard(d, r.since) || !d.status.Located || !d.status.AtRest {
			return r.setup.Robots[i].Name + " to come to rest"
		}
	}
	return ""
}

// settle brings the robots to their destinations. It returns what it waits for, and nothing once they are there.
func (r *Referee) settle() string {
	const mostAttempts = 3 // after which noise, not distance, is what is left
	if r.schedule != nil {
		if awaited := r.dispatch(); awaited != "" {
			return awaited
		}
		r.schedule = nil
		r.attempts++
	}
	if awaited := r.restless(); awaited != "" {
		return awaited
	}
	schedule := r.planTrips(r.bodies())
	if r.attempts >= mostAttempts {
		return ""
	}
	for i, spot := range schedule.Spots {
		robot := &r.state.Robots[i]
		if robot.Spot = wire.Point(spot); r.drivers[i].status.Control == msgs.DriverStatusWatch {
			robot.Spot = robot.Destination
		}
	}
	if len(schedule.Trips) == 0 {
		return ""
	}
	r.schedule = schedule
	for _, t := range schedule.Trips {
		r.lastRoute++
		r.pending = append(r.pending, trip{t, r.lastRoute})
	}
	return r.dispatch()
}

// planTrips plans, unless nothing has changed. Were a plan to take so long
// that the drivers gave the referee up, it would otherwise be made for ever.
func (r *Referee) planTrips(bodies []nav.Body) *nav.Schedule {
	const unmoved = 0.01
	if !slices.EqualFunc(bodies, r.plannedFor, func(a, b nav.Body) bool {
		return a.Goal == b.Goal && a.Fixed == b.Fixed && a.At.Dist(b.At) < unmoved
	}) {
		r.planned, r.plannedFor = r.setup.Room.PlanTrips(bodies), bodies
	}
	return r.planned
}

func (r *Referee) bodies() []nav.Body {
	var bodies []nav.Body
	for i, robot := range r.state.Robots {
		status := &r.drivers[i].status
		bodies = append(bodies, nav.Body{
			At: wire.Vec(status.Position), Goal: wire.Vec(robot.Destination),
			Radius: r.setup.Robots[i].Radius, Fixed: status.Control == msgs.DriverStatusWatch,
		})
	}
	return bodies
}

// dispatch retires the finished trips, and lets each go that no earlier one stands in the way of.
func (r *Referee) dispatch() string {
	r.pending = slices.DeleteFunc(r.pending, func(t trip) bool {
		over := r.drivers[t.Body].status.FinishedRoute == t.id
		if over {
			set(r, &r.state.Robots[t.Body].RouteID, 0)
			r.state.Robots[t.Body].Route = nil
		}
		return over
	})
	// Nav2 keeps to no lane, so nothing else drives while it does.
	roams := func(t trip) bool { return r.drivers[t.Body].status.Control == msgs.DriverStatusNav2 }
	for i, t := range r.pending {
		robot := &r.state.Robots[t.Body]
		blocks := func(earlier trip) bool { return roams(t) || roams(earlier) || r.schedule.Clash(earlier.Trip, t.Trip) }
		if robot.RouteID == 0 && !slices.ContainsFunc(r.pending[:i], blocks) {
			set(r, &robot.RouteID, t.id)
			for _, p := range t.Path {
				robot.Route = append(robot.Route, wire.Point(p))
			}
		}
	}
	if len(r.pending) == 0 {
		return ""
	}
	return r.setup.Robots[r.pending[0].Body].Name + " to arrive"
}
