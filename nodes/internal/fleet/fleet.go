// Package fleet takes robots along ways, so that none touches another, and stops them all when anything is wrong.
// It knows no game. A [Mission] says where the robots are to go.
package fleet

import (
	"cmp"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/msgs"
	"quarry/nodes/internal/traffic"
	"quarry/nodes/internal/wire"
)

// A Mission is the work that a fleet does.
type Mission interface {
	// Fault says what keeps the robots from moving, of all that the fleet cannot see for itself.
	Fault(now time.Duration) msgs.Reason
	// Step follows every message and tick, even while the fleet is held. What it changes goes out with the next orders.
	Step(now time.Duration)
	// Notice tells of an event. A Step follows.
	Notice(Event)
}

// An Event is something that has happened to the fleet.
type Event struct {
	Kind  EventKind
	Robot int    // for Pushed and ClockReset
	Asked bool   // for Placed: the fleet had stopped to ask for it
	Word  string // for Told
}

// An EventKind says what has happened.
type EventKind uint8

// The kinds of event.
const (
	Pushed     EventKind = iota // a robot has moved unbidden, and will be driven back
	ClockReset                  // a robot's clock has turned back, as when a simulator is reset
	Placed                      // the robots have been put on their marks
	Reset                       // the operator wants the mission begun afresh
	Told                        // the operator has sent one of the mission's own words
)

// Progress is how far a mission has come.
type Progress uint8

// Robots may be carried about before and after a mission, and that counts as no push.
const (
	Waiting Progress = iota
	UnderWay
	Finished
)

// Config is what a fleet is told.
type Config struct {
	Layout  *layout.Layout
	Plan    string        // the ID that every driver must have
	Timeout time.Duration // of a driver
	Words   []string      // the mission's own commands that set robots moving
	Stops   []string      // and those that stop them
}

// Outputs is where a fleet's messages and slow jobs go.
type Outputs struct {
	Orders func(*msgs.Orders)
	Work   wire.Worker
	Log    wire.Logger
}

// A Fleet is the robots of a layout. All its methods are for one goroutine.
type Fleet struct {
	mission      Mission
	out          Outputs
	words, stops []string

	roster    *roster    // who is there, and in what state?
	orders    *orderBook // what has each driver been told?
	interlock *interlock // may the robots move?
	navigator *navigator // who may drive where?
	procedure *procedure // how far have identify or placed come? nil if neither is under way
	copies    copyFilter // is a command new?
}

// New returns a fleet that has heard nothing yet.
func New(cfg Config, mission Mission, out Outputs) *Fleet {
	f := &Fleet{mission: mission, out: out, words: cfg.Words, stops: cfg.Stops, orders: newOrderBook(cfg), copies: copyFilter{}}
	f.roster = newRoster(cfg, f.orders.Session)
	f.interlock = &interlock{orders: f.orders, roster: f.roster, log: out.Log}
	f.navigator = newNavigator(cfg.Layout, f.roster, f.orders, f.NewWorker(), out.Log)
	return f
}

// NewWorker returns a worker for one slow job at a time. It ignores any other meanwhile, and a [Mission.Step] follows each.
func (f *Fleet) NewWorker() wire.Worker {
	busy := false
	return func(job func() func(time.Duration)) {
		if busy {
			return
		}
		busy = true
		f.out.Work(func() func(time.Duration) {
			finish := job()
			return func(now time.Duration) {
				busy = false
				finish(now)
				f.Update(now)
			}
		})
	}
}

// Tick is called every [wire.Tick].
func (f *Fleet) Tick(now time.Duration) { f.update(now, true) }

// Update takes the fleet and its mission as far as they can go, and sends any new orders. A mission calls it when it has news.
func (f *Fleet) Update(now time.Duration) { f.update(now, false) }

func (f *Fleet) update(now time.Duration, ticking bool) {
	doing := f.runProcedure(now)
	fault := cmp.Or(f.roster.linkFault(now), f.mission.Fault(now), f.roster.driverFault())
	f.interlock.review(now, doing, fault)
	if !f.Held() {
		f.interlock.stopFor(f.navigator.step())
	} else if f.procedure == nil {
		f.navigator.withdraw()
	}
	f.mission.Step(now)
	if orders := f.orders.due(now, ticking); orders != nil {
		f.out.Orders(orders)
	}
}

// Orders returns the orders as they stand, to be read only.
func (f *Fleet) Orders() *msgs.Orders { return &f.orders.Orders }

// Resend has the orders sent after this step, for a mission whose own news travels with them.
func (f *Fleet) Resend() { f.orders.changed = true }

// Held reports whether no robot may move. The orders say why.
func (f *Fleet) Held() bool { return f.orders.Hold.Code != msgs.ReasonNone }

// Robots returns the robots, in the layout's order.
func (f *Fleet) Robots() []*Robot { return f.roster.robots }

// Answered reports whether every driver is alive, and has heard this fleet.
func (f *Fleet) Answered(now time.Duration) bool {
	return !slices.ContainsFunc(f.roster.active, func(r *Robot) bool { return !r.link.Alive(now) || !r.heard(1) })
}

// Begin opens a step of the mission: the robots halt, and forget their ways. None is at rest until its driver has heard of that.
func (f *Fleet) Begin(progress Progress) {
	f.navigator.forgetWays()
	f.orders.beginStep(progress)
	if progress == Waiting {
		f.interlock.stoppedBy = msgs.Reason{}
	}
}

// Drop gives a robot up. Its faults hold nobody, and the rest keep clear of where it was last seen.
func (f *Fleet) Drop(robot int) {
	f.procedure = nil
	f.navigator.withdraw()
	f.roster.setDropped(robot, true)
	set(f.orders, &f.orders.of(robot).Dropped, true)
	f.out.Log.Warnf("going on without %s", f.roster.robots[robot].Name)
}

// Readmit undoes [Fleet.Drop].
func (f *Fleet) Readmit(robot int) {
	f.navigator.withdraw()
	f.roster.setDropped(robot, false)
	set(f.orders, &f.orders.of(robot).Dropped, false)
	f.out.Log.Infof("%s takes part again", f.roster.robots[robot].Name)
}

// SetFloor has the ways that are yet to be planned keep to another floor, such as one with a door shut.
func (f *Fleet) SetFloor(floor *geometry.Floor) {
	f.navigator.planner, f.navigator.plannedFor = traffic.NewPlanner(floor, nil), nil
}

// Steer lets a person drive a robot, until the next [Fleet.Withdraw], step or hold.
func (f *Fleet) Steer(robot int) { set(f.orders, &f.orders.of(robot).Steer, true) }

// Withdraw takes back every order. The next are planned from where the robots then stand.
func (f *Fleet) Withdraw() { f.navigator.withdraw() }
