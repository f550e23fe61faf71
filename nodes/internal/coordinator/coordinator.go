// Package coordinator runs a search on a fleet. docs/concepts/search-on-robots.md says how it goes.
//
// It believes the plan about where to drive, and only the lasers about what has been seen.
// It has no clock and no goroutine: every call is told the time, and slow work goes to a [wire.Worker].
package coordinator

import (
	"cmp"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/fleet"
	"quarry/nodes/internal/wire"
	"quarry/search"
)

// The words that a search adds to a fleet's.
const (
	Cancel  = "cancel"
	Dismiss = "dismiss"
	Learn   = "learn"
	Dock    = "dock"
)

// Config is what a coordinator is told.
type Config struct {
	Timeout      time.Duration // of another node
	LostAfter    time.Duration // for which a robot may be out of order before the rest go on without it
	PlanningTime time.Duration // for a new sweep, after which a tour will do
	Threads      int           // for planning; 0 is one for each processor
	Autostart    bool
	// WorldTime turns the monotonic time into that by which robots drive. The two differ only in a simulator.
	WorldTime func(now time.Duration) time.Duration
}

// Defaults suits real robots.
func Defaults() Config {
	return Config{
		Timeout: 500 * time.Millisecond, LostAfter: 5 * time.Second, PlanningTime: 7 * time.Second,
		WorldTime: func(now time.Duration) time.Duration { return now },
	}
}

// Outputs is where a coordinator's messages and slow jobs go.
type Outputs struct {
	fleet.Outputs
	SearchOrders func(*msgs.SearchOrders)
	Status       func(*msgs.SearchStatus)
}

// A Goal is what is asked of one search.
type Goal struct {
	TimeLimit     time.Duration // 0 is none
	ReturnToStart bool
	Dismiss       bool
}

// A Coordinator is the state of the coordinator node. All its methods are for one goroutine.
type Coordinator struct {
	*fleet.Fleet
	cfg     Config
	plan    *search.Plan
	out     Outputs
	nominal float64 // the seconds that the plan's whole search takes

	orders     *orderBook  // what are perception and pursuer asked?
	lasers     *perception // what has been seen?
	dice       *draws      // what has the pursuer drawn?
	casualties *casualties // which robots are out of order?
	caution    *caution    // is anything in a robot's way?
	reporter   *reporter   // what is the operator told?

	starts uint32   // the fleet's, as last acted on
	asked  *request // waits for the fleet to start
	job    *job     // nil while idle
	halted *job     // the search that ended in FOUND, and may go on
}

// New returns a coordinator that waits to be told to search.
func New(plan *search.Plan, cfg Config, out Outputs) *Coordinator {
	id := plan.ID()
	c := &Coordinator{cfg: cfg, plan: plan, out: out, orders: newOrderBook(id, out.SearchOrders), reporter: &reporter{send: out.Status}}
	c.Fleet = fleet.New(fleet.Config{
		Layout: plan.Game().Layout(), Plan: id, Timeout: cfg.Timeout, Words: []string{Dismiss, Learn, Dock}, Stops: []string{Cancel},
	}, c, out.Outputs)
	c.lasers = &perception{link: wire.Link{Timeout: cfg.Timeout}, orders: c.orders, robots: c.Robots()}
	c.dice = &draws{link: wire.Link{Timeout: cfg.Timeout}, orders: c.orders}
	c.casualties = newCasualties(c.Fleet, c.lasers, cfg.LostAfter)
	c.caution = &caution{fleet: c.Fleet, team: plan.Game().Robots}
	c.nominal = plan.SecondsTo(search.FinalChance)
	c.reporter.status.Promise = string(plan.Promise())
	if cfg.Autostart {
		c.Autostart()
	}
	return c
}

// Search begins a search, or goes on with one that is under way or has found something. It calls done once, with the result.
func (c *Coordinator) Search(now time.Duration, goal Goal, done func(msgs.SearchStatus)) {
	c.ask(&request{kind: searching, Goal: goal, done: done})
	c.Obey(now, "start")
}

// Cancel stops the robots, and ends whatever they were doing.
func (c *Coordinator) Cancel(now time.Duration) { c.Obey(now, Cancel) }

// Status returns how the search stands, to be read only.
func (c *Coordinator) Status() *msgs.SearchStatus { return &c.reporter.status }

// OnPerception takes what the lasers say.
func (c *Coordinator) OnPerception(now time.Duration, m *msgs.PerceptionReport) {
	if c.lasers.take(now, m) {
		c.Update(now)
	}
}

// OnFloor takes the floor that was asked for.
func (c *Coordinator) OnFloor(now time.Duration, m *msgs.FloorReport) {
	c.lasers.takeFloor(m)
	c.Update(now)
}

// OnDraw takes the pursuer's draw.
func (c *Coordinator) OnDraw(now time.Duration, m *msgs.StageDraw) {
	if c.dice.take(now, m) {
		c.Update(now)
	}
}

// Fault implements [fleet.Mission].
func (c *Coordinator) Fault(now time.Duration) msgs.Reason {
	var pursuer msgs.Reason
	if c.job != nil && c.job.stage != nil {
		pursuer = c.dice.fault(now)
	}
	return cmp.Or(c.lasers.fault(now), pursuer, c.caution.fault())
}

// Notice implements [fleet.Mission].
func (c *Coordinator) Notice(e fleet.Event) {
	switch {
	case e.Word == Dismiss:
		c.ask(&request{kind: searching, Goal: Goal{Dismiss: true}})
	case e.Word == Learn:
		c.ask(&request{kind: learning})
	case e.Word == Dock:
		c.ask(&request{kind: docking})
	case e.Word == Cancel, e.Kind == fleet.Reset:
		c.ask(nil)
		c.cancel("it was cancelled")
		c.halted = nil
	case e.Kind == fleet.Pushed, e.Kind == fleet.ClockReset, e.Kind == fleet.Placed:
		c.TakePush(e.Robot)
		c.mishap("a robot has been moved")
	}
}

// Step implements [fleet.Mission].
func (c *Coordinator) Step(now time.Duration) {
	c.casualties.review(now)
	if c.job != nil || c.Starting() {
		c.dropLost(now)
	}
	c.followStarts(now)
	if c.job != nil {
		c.work(now)
	}
	// While the robots are paused, anybody may walk in.
	c.orders.Learning = c.job != nil && c.job.kind == learning && c.Orders().Running
	c.orders.sendIfDue(now)
	c.report(now)
}
