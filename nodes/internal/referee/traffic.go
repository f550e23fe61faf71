package referee

import (
	"math"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/traffic"
	"quarry/nodes/internal/wire"
)

type body = traffic.Body

// driving is the schedule being driven, if any.
type driving struct {
	dispatcher  *traffic.Dispatcher
	attempts    int  // schedules driven to their end in this phase
	provisional bool // this one stops short, in the hope that a localiser will be surer by then
	lastRoute   uint64

	planner    *traffic.Planner // for jobs aside alone
	busy       bool             // with such a job
	planned    *traffic.Schedule
	plannedFor []body
}

// aside starts a slow job, unless one is running.
func (r *Referee) aside(job func() func(time.Duration)) {
	if r.busy {
		return
	}
	r.busy = true
	r.out.Work(func() func(time.Duration) {
		finish := job()
		return func(now time.Duration) {
			r.busy = false
			finish(now)
			r.react(now)
		}
	})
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
	r.dispatcher = nil
}

// order gives a driver a new route.
func (r *Referee) order(robot int, route geometry.Path) {
	orders := &r.state.Robots[robot]
	r.lastRoute++
	orders.RouteID, orders.Route, r.changed = r.lastRoute, nil, true
	for _, p := range route {
		orders.Route = append(orders.Route, wire.Point(p))
	}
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
	if r.dispatcher != nil {
		if awaited := r.dispatch(); awaited != "" {
			return awaited
		}
		r.dispatcher = nil
		if !r.provisional {
			r.attempts++
		}
	}
	if awaited := r.restless(); awaited != "" {
		return awaited
	}
	bodies := r.bodies()
	astray := func(b body) bool { return !b.Fixed && b.At.Distance(b.Goal) > b.Near() }
	if r.attempts >= mostAttempts || r.attempts > 0 && !slices.ContainsFunc(bodies, astray) {
		return ""
	}
	schedule := r.plan(bodies)
	if schedule == nil {
		return "the routes to be planned"
	}
	r.provisional = len(schedule.Cramped) > 0 && !slices.ContainsFunc(schedule.Cramped, func(i int) bool {
		return r.drivers[i].bound.Reckoned || !slices.ContainsFunc(schedule.Trips, func(t traffic.Trip) bool { return t.Body == i })
	})
	if why := r.unsafe(schedule.Cramped); why != "" && !r.provisional {
		r.stop(why)
		return "a safe way"
	}
	r.takeSpots(schedule)
	if len(schedule.Trips) == 0 {
		r.attempts++
		return ""
	}
	var alone []bool // Nav2 keeps to no lane
	for i := range r.drivers {
		alone = append(alone, r.drivers[i].status.Control == msgs.DriverStatusNav2)
	}
	r.dispatcher = schedule.Dispatch(alone)
	return r.dispatch()
}

func (r *Referee) takeSpots(schedule *traffic.Schedule) {
	const far = 1.0 // metres
	for i, spot := range schedule.Spots {
		robot := &r.state.Robots[i]
		robot.Spot = wire.Point(spot)
		switch destination := wire.Vec(robot.Destination); {
		case r.drivers[i].status.Control == msgs.DriverStatusWatch:
			robot.Spot = robot.Destination
		case schedule.Short && !r.provisional && spot.Distance(destination) > far:
			r.log.Warnf("%s has no room to get to %v, and will stand in for it at %v", robot.Name, destination, spot)
		}
	}
}

// plan returns the schedule for the bodies, or nil while it is being made.
func (r *Referee) plan(bodies []body) *traffic.Schedule {
	const unchanged = 0.01
	if slices.EqualFunc(bodies, r.plannedFor, func(a, b body) bool {
		return a.Goal == b.Goal && a.Fixed == b.Fixed && a.Sharp == b.Sharp && slices.Equal(a.Via, b.Via) &&
			a.At.Distance(b.At) < unchanged+a.Slack/2 && math.Abs(a.Error-b.Error) < unchanged
	}) {
		return r.planned
	}
	r.aside(func() func(time.Duration) {
		schedule := r.planner.Plan(bodies)
		return func(time.Duration) { r.planned, r.plannedFor = schedule, bodies }
	})
	return nil
}

// bodies returns the robots, bound for their destinations; or once they have driven there, for the spots that they were given.
func (r *Referee) bodies() (bodies []body) {
	for i, robot := range r.state.Robots {
		d := &r.drivers[i]
		b := body{
			At: wire.Vec(d.status.Position), Goal: wire.Vec(robot.Destination), Radius: r.setup.Robots[i].Radius, Error: d.poseError(),
			Fixed: d.status.Control == msgs.DriverStatusWatch, Sharp: d.status.Control == msgs.DriverStatusNav2,
		}
		if r.attempts > 0 {
			b.Goal = wire.Vec(robot.Spot)
		} else if robot.Move >= 0 && robot.Destination != robot.Position {
			b.Via = wire.Path(r.setup.Arena.Path(i, game.Point(wire.Vec(robot.Position)), int(robot.Move)))
		}
		b.Slack = d.slack(b.At.Distance(b.Goal))
		bodies = append(bodies, b)
	}
	return bodies
}

// dispatch retires the finished trips, and lets each robot drive as far as the earlier ones have left the floor free.
func (r *Referee) dispatch() string {
	for i := range r.drivers {
		status, robot := &r.drivers[i].status, &r.state.Robots[i]
		if r.dispatcher.Report(i, wire.Vec(status.Position), robot.RouteID != 0 && status.FinishedRoute == robot.RouteID) {
			robot.RouteID, robot.Route, r.changed = 0, nil, true
		}
	}
	for i := range r.drivers {
		if route := r.dispatcher.Grant(i); route != nil {
			r.order(i, route)
		}
	}
	if robot, waiting := r.dispatcher.Waiting(); waiting {
		return r.setup.Robots[robot].Name + " to arrive"
	}
	return ""
}
