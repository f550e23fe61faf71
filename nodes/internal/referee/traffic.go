package referee

import (
	"slices"

	"quarry/msgs"
	"quarry/nodes/internal/floor"
	"quarry/nodes/internal/wire"
)

// traffic is the choreography being driven, if any.
type traffic struct {
	dance     *floor.Choreography
	pending   []trip // in their order, those under way included
	attempts  int    // choreographies driven to their end in this phase
	lastRoute uint64

	planned    *floor.Choreography // the latest
	plannedFor []floor.Body
}

type trip struct {
	floor.Trip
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
	r.dance, r.pending = nil, nil
}

// restless names a robot that is not known to be at rest since the last orders.
func (r *Referee) restless() string {
	for i := range r.drivers {
		if d := &r.drivers[i]; !r.heard(d, r.since) || !d.status.Located || !d.status.AtRest {
			return r.table.Robots[i].Name + " to come to rest"
		}
	}
	return ""
}

// settle brings the robots to their destinations. It returns what it waits for, and nothing once they are there.
func (r *Referee) settle() string {
	const mostAttempts = 3 // after which noise, not distance, is what is left
	if r.dance != nil {
		if awaited := r.dispatch(); awaited != "" {
			return awaited
		}
		r.dance = nil
		r.attempts++
	}
	if awaited := r.restless(); awaited != "" {
		return awaited
	}
	dance := r.choreograph(r.bodies())
	if r.attempts >= mostAttempts {
		return ""
	}
	for i, spot := range dance.Spots {
		robot := &r.state.Robots[i]
		if robot.Spot = wire.Point(spot); r.drivers[i].status.Control == msgs.DriverStatusWatch {
			robot.Spot = robot.Destination
		}
	}
	if len(dance.Trips) == 0 {
		return ""
	}
	r.dance = dance
	for _, t := range dance.Trips {
		r.lastRoute++
		r.pending = append(r.pending, trip{t, r.lastRoute})
	}
	return r.dispatch()
}

// choreograph plans, unless nothing has changed. Were a plan to take so long
// that the drivers gave the referee up, it would otherwise be made for ever.
func (r *Referee) choreograph(bodies []floor.Body) *floor.Choreography {
	const unmoved = 0.01
	if !slices.EqualFunc(bodies, r.plannedFor, func(a, b floor.Body) bool {
		return a.Goal == b.Goal && a.Fixed == b.Fixed && a.At.Dist(b.At) < unmoved
	}) {
		r.planned, r.plannedFor = r.table.Room.Choreograph(bodies), bodies
	}
	return r.planned
}

func (r *Referee) bodies() []floor.Body {
	var bodies []floor.Body
	for i, robot := range r.state.Robots {
		status := &r.drivers[i].status
		bodies = append(bodies, floor.Body{
			At: wire.Vec(status.Position), Goal: wire.Vec(robot.Destination),
			Radius: r.table.Robots[i].Radius, Fixed: status.Control == msgs.DriverStatusWatch,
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
		blocks := func(earlier trip) bool { return roams(t) || roams(earlier) || r.dance.Clash(earlier.Trip, t.Trip) }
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
	return r.table.Robots[r.pending[0].Body].Name + " to arrive"
}
