package fleet

import (
	"math"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/msgs"
	"quarry/nodes/internal/traffic"
	"quarry/nodes/internal/wire"
)

// A navigator turns ways into routes. It plans each new way from where the trips under way will
// leave the robots, and adds its trips after those. So the whole list stays safe in its order.
type navigator struct {
	roster *roster
	orders *orderBook
	log    wire.Logger

	tasks      []task // for each robot
	dispatcher traffic.Dispatcher

	work       wire.Worker
	planner    *traffic.Planner // for that worker alone
	schedule   *traffic.Schedule
	plannedFor []traffic.Body
}

// A task is one robot's way, and how far it has come.
type task struct {
	Way
	sent, planned bool
	spot          geometry.Vec // once it is planned
	scheduled     bool         // it has a part in a schedule that is being driven
	provisional   bool         // that one stops short, in the hope that a localiser will be surer by then
	attempts      int          // the schedules that it has driven to their end
}

func newNavigator(site *layout.Layout, roster *roster, orders *orderBook, work wire.Worker, log wire.Logger) *navigator {
	return &navigator{
		roster: roster, orders: orders, log: log, tasks: make([]task, len(site.Robots)),
		work: work, planner: traffic.NewPlanner(site.Floor, site.Edges),
	}
}

// withdraw takes back every order. The next are planned from where the robots then stand.
func (n *navigator) withdraw() {
	n.orders.withdraw()
	n.dispatcher = traffic.Dispatcher{}
	for i := range n.tasks {
		if t := &n.tasks[i]; t.scheduled {
			t.scheduled, t.attempts = false, min(t.attempts, 1) // it may be left in a lay-by
		}
	}
}

// startOver plans every way as if it were new, for robots that have been moved.
func (n *navigator) startOver() {
	n.withdraw()
	for i := range n.tasks {
		n.tasks[i].attempts = 0
	}
}

func (n *navigator) forgetWays() {
	n.withdraw()
	clear(n.tasks)
}

// step plans what is due, and lets each robot drive as far as the earlier trips have left the floor free.
// It returns a reason if there is no safe way.
func (n *navigator) step() (unsafe msgs.Reason) {
	n.retire()
	unsettled := func(r *Robot) bool { return !n.tasks[r.index].scheduled && !r.resting(n.orders.since) }
	if slices.ContainsFunc(n.roster.active, n.due) && !slices.ContainsFunc(n.roster.active, unsettled) && n.plan() {
		if unsafe = n.accept(n.schedule); unsafe.Code != msgs.ReasonNone {
			return unsafe
		}
		n.retire()
	}
	for i := range n.tasks {
		if n.dispatcher.Recall(i) {
			n.orders.stand(i)
		} else if route := n.dispatcher.Grant(i); route != nil {
			n.orders.give(i, msgs.OrderDrive, route)
		}
	}
	return unsafe
}

// retire ends the trips that have been driven, and the parts of those robots that have no more.
func (n *navigator) retire() {
	for i, r := range n.roster.robots {
		if n.dispatcher.Report(i, r.At(), n.orders.carriedOut(r)) {
			n.orders.stand(i)
		}
	}
	_, anyDriving := n.dispatcher.Waiting()
	for i := range n.tasks {
		switch t := &n.tasks[i]; {
		case !t.scheduled:
		case t.provisional:
			t.scheduled = anyDriving
		case n.dispatcher.LastTrip(i) == nil:
			t.scheduled = false
			t.attempts++
		}
	}
}

// due reports whether a robot needs a trip planned: for a new way, or since it has stopped beside its spot.
func (n *navigator) due(r *Robot) bool {
	const mostAttempts = 3 // after which noise, not distance, is what is left
	t := &n.tasks[r.index]
	if !t.sent || t.scheduled || t.attempts >= mostAttempts {
		return false
	}
	b := n.body(r)
	return t.attempts == 0 || !b.Fixed && b.At.Distance(b.Goal) > b.Near()
}

// body returns a robot as the trips under way will leave it, bound for its goal; or once it has set out, for its spot.
func (n *navigator) body(r *Robot) traffic.Body {
	t := &n.tasks[r.index]
	b := traffic.Body{
		At: r.At(), Goal: t.Goal, Via: t.Via, Radius: r.Radius, Error: r.PoseError.Metres,
		Fixed: !t.sent || r.Dropped || r.Watched(), Unguided: r.Status.Control == msgs.DriverStatusNav2,
	}
	switch {
	case b.Fixed:
		b.Goal, b.Via = b.At, nil
	case t.scheduled || t.attempts > 0:
		b.Goal, b.Via, b.Placed = t.spot, nil, true
	}
	if r.Dropped { // it may have rolled on since it was last seen
		b.Radius += math.Hypot(r.located.Braking.X, r.located.Braking.Y)
	}
	b.Slack = slack(&r.PoseError, b.At.Distance(b.Goal))
	if last := n.dispatcher.LastTrip(r.index); last != nil {
		b.At = last[len(last)-1]
	}
	return b
}

// slack is how much more a robot's pose may come to be wrong by, as it drives some way.
func slack(bound *msgs.PoseError, way float64) float64 {
	const drift, jump = 0.08, 0.1 // beyond these it is better to stop and plan again
	if bound.Reckoned {
		return min(bound.Growth*way, drift)
	}
	return min(2*bound.Metres, jump) // a localiser may go from one side of the truth to the other
}

// plan reports whether the schedule is for the robots as they are now. If not, it has one made.
func (n *navigator) plan() bool {
	var bodies []traffic.Body
	for _, r := range n.roster.robots {
		bodies = append(bodies, n.body(r))
	}
	if slices.EqualFunc(bodies, n.plannedFor, alike) {
		return true
	}
	planner := n.planner
	n.work(func() func(time.Duration) {
		schedule := planner.Plan(bodies)
		return func(time.Duration) {
			if planner == n.planner {
				n.schedule, n.plannedFor = schedule, bodies
			}
		}
	})
	return false
}

func alike(a, b traffic.Body) bool {
	const unchanged = 0.01
	return a.Fixed == b.Fixed && a.Unguided == b.Unguided && a.Placed == b.Placed && a.Radius == b.Radius &&
		(a.Fixed || a.Goal == b.Goal) && slices.Equal(a.Via, b.Via) &&
		a.At.Distance(b.At) < unchanged+a.Slack/2 && math.Abs(a.Error-b.Error) < unchanged
}

// accept adds a schedule to the trips under way, unless some robot's pose is too unsure for it.
func (n *navigator) accept(schedule *traffic.Schedule) (unsafe msgs.Reason) {
	const far = 1.0 // metres
	provisional := len(schedule.Cramped) > 0
	for _, i := range schedule.Cramped {
		provisional = provisional && !n.roster.robots[i].PoseError.Reckoned && schedule.Moves(i)
	}
	if len(schedule.Cramped) > 0 && !provisional {
		return n.tooUnsure(n.roster.robots[schedule.Cramped[0]])
	}
	for _, r := range n.roster.active {
		t, spot := &n.tasks[r.index], schedule.Spots[r.index]
		if !n.due(r) && !schedule.Moves(r.index) {
			continue
		}
		t.spot, t.planned, t.scheduled, t.provisional = spot, true, true, provisional || t.scheduled && t.provisional
		if schedule.Short && !provisional && !r.Watched() && spot.Distance(t.Goal) > far {
			n.log.Warnf("%s has no room to get to %v, and will stand in for it at %v", r.Name, geometry.Format(t.Goal), geometry.Format(spot))
		}
	}
	n.dispatcher.Add(schedule)
	return unsafe
}

func (n *navigator) tooUnsure(r *Robot) msgs.Reason {
	if r.PoseError.Reckoned {
		return r.about(wire.Reasonf(msgs.ReasonPoseLost, "the odometry of %s may have drifted by %.2f m, which leaves no safe margin: %s",
			r.Name, r.PoseError.Metres, wire.PutBack))
	}
	return r.about(wire.Reasonf(msgs.ReasonLocaliserUnsure, "the localiser of %s may be wrong by %.2f m, which leaves no safe way to %v: let it settle, and send start",
		r.Name, r.PoseError.Metres, geometry.Format(n.tasks[r.index].Goal)))
}
