package coordinator_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/coordinator"
	"quarry/nodes/internal/driver"
	"quarry/nodes/internal/fleet"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/lookout"
	"quarry/nodes/internal/sense/watch"
	"quarry/nodes/internal/wire"
	"quarry/nodes/internal/world"
	"quarry/search"
)

var showLogs = flag.Bool("logs", false, "print what the nodes log")

const scanPeriod = 200 * time.Millisecond

// rough describes robots with a localiser that errs by 0.05 m and 2° and corrects in jumps, 0.2 s of lag, a deadband and 2% of beams failed.
func rough(seed uint64) world.Config {
	cfg := world.Defaults()
	cfg.Seed, cfg.LocaliserError, cfg.LocaliserTurn, cfg.Latency = seed, 0.05, 2*math.Pi/180, 0.2
	cfg.MinSpeed, cfg.MinTurnRate, cfg.ScanDropout, cfg.ScanNoise = 0.03, 0.2, 0.02, 0.01
	cfg.ScanFailure = []float32{0, float32(math.Inf(1))}[seed%2]
	return cfg
}

// A rig is a search's nodes and simulated robots, on a virtual clock.
type rig struct {
	testing.TB
	*site
	*coordinator.Coordinator
	lookout *lookout.Lookout
	pursuer *coordinator.Pursuer
	robots  []*robot
	cutOff  bool // nobody hears the coordinator

	world    *world.World
	walker   *world.Walker
	intruder search.Intruder // may be nil though there is a walker
	now      time.Duration
	queue    []func()
	log      []string
	each     func() // is called with every step
	results  []msgs.SearchStatus
	promises []string // each that differed from the one before
	plans    int      // how many slow jobs there have been
}

type robot struct {
	*driver.Driver
	localiser locate.Carrier
	dead      bool
}

func (r *rig) Infof(format string, args ...any) {
	r.log = append(r.log, fmt.Sprintf("%6.1f ", r.now.Seconds())+fmt.Sprintf(format, args...))
	if *showLogs {
		fmt.Println(r.log[len(r.log)-1])
	}
}
func (r *rig) Warnf(format string, args ...any)  { r.Infof("WARN "+format, args...) }
func (r *rig) Errorf(format string, args ...any) { r.Warnf(format, args...) }

// A quietDriver leaves a driver's news to the coordinator, which repeats what matters.
type quietDriver struct{}

func (quietDriver) Infof(string, ...any)  {}
func (quietDriver) Warnf(string, ...any)  {}
func (quietDriver) Errorf(string, ...any) {}

func newRig(tb testing.TB, s *site, seed uint64) *rig {
	g, id := s.plan.Game(), s.plan.ID()
	r := &rig{TB: tb, site: s, now: time.Second, each: func() {}}
	var starts []geometry.Vec
	for i, searcher := range g.Robots {
		cfg := driver.Defaults()
		cfg.Robot, cfg.Leader, cfg.ScanDistance = i, wire.Coordinator, 0.25
		starts = append(starts, searcher.Start)
		r.robots = append(r.robots, &robot{Driver: driver.New(g.Layout(), id, cfg, driver.Outputs{
			Log:     quietDriver{},
			Command: func(v geometry.Velocity) { r.world.Command(i, v) },
			Report:  func(m *msgs.DriverReport) { r.report(i, m) },
			Tracked: func(m *msgs.LaserPose) { r.later(func() { r.lookout.OnLaserPose(r.moment(), i, m) }) },
		})})
	}
	r.world = world.New(g.Layout(), starts, rough(seed))
	r.pursuer = coordinator.NewPursuer(id, &seed, func(m *msgs.StageDraw) { r.later(func() { r.OnDraw(r.now, m) }) })
	r.startPerception()
	r.startCoordinator()
	r.run(time.Second)
	return r
}

func (r *rig) startPerception() {
	cfg := lookout.Config{Plan: r.plan.ID(), ScanTimeout: driver.Defaults().ScanTimeout, LinkTimeout: time.Second}
	for _, searcher := range r.plan.Game().Robots {
		cfg.Radii = append(cfg.Radii, searcher.Radius)
	}
	r.lookout = lookout.New(r.ground, cfg, lookout.Outputs{
		Report:   func(m *msgs.PerceptionReport) { r.later(func() { r.OnPerception(r.now, m) }) },
		Floor:    func(m *msgs.FloorReport) { r.later(func() { r.OnFloor(r.now, m) }) },
		Sighting: func(watch.Sighting) {},
	})
}

func (r *rig) startCoordinator() {
	cfg := coordinator.Defaults()
	cfg.Threads, cfg.PlanningTime = 1, time.Hour // so that no outcome depends on the machine
	r.Coordinator = coordinator.New(r.plan, cfg, coordinator.Outputs{
		Outputs: fleet.Outputs{
			Log: r,
			Orders: func(m *msgs.Orders) {
				if !r.cutOff {
					r.toRobots(func(_ int, d *robot) { d.OnOrders(r.now, m) })
				}
			},
			Work: func(job func() func(time.Duration)) {
				r.plans++
				finish := job()
				r.later(func() { finish(r.now) })
			},
		},
		SearchOrders: func(m *msgs.SearchOrders) {
			if !r.cutOff {
				r.later(func() { r.lookout.OnOrders(r.moment(), m); r.pursuer.OnOrders(r.now, m) })
			}
		},
		Status: func(m *msgs.SearchStatus) { r.promises = slices.Compact(append(r.promises, m.Promise)) },
	})
}

func (r *rig) moment() lookout.Moment { return lookout.Moment{Wall: r.now, World: r.now} }

func (r *rig) later(deliver func()) { r.queue = append(r.queue, deliver) }

func (r *rig) toRobots(tell func(int, *robot)) {
	r.later(func() {
		for i, d := range r.robots {
			if !d.dead {
				tell(i, d)
			}
		}
	})
}

func (r *rig) report(from int, m *msgs.DriverReport) {
	r.later(func() { r.OnReport(r.now, from, m) })
	r.toRobots(func(i int, d *robot) {
		if i != from {
			d.OnPeer(r.now, from, &m.Status)
			d.OnPeerBound(from, &m.PoseError)
		}
	})
}

func (r *rig) step() {
	r.now += wire.Period
	r.world.Advance(wire.Period.Seconds())
	if r.intruder != nil && r.now%scanPeriod == 0 && r.Orders().Running {
		r.walker.StepTo(r.intruder.Move(r.world.Positions(), scanPeriod.Seconds()))
	}
	r.each()
	r.toRobots(r.sense)
	r.deliver()
	r.lookout.Tick(r.moment())
	r.pursuer.Tick(r.now)
	r.Tick(r.now)
	r.deliver()
}

func (r *rig) deliver() {
	for ; len(r.queue) > 0; r.queue = r.queue[1:] { // a delivery may add to the queue
		r.queue[0]()
	}
}

// sense gives a driver its pose, and in its turn a scan.
func (r *rig) sense(i int, d *robot) {
	if fix, ok := r.world.Localise(i); ok {
		d.localiser.Fix(locate.Reading{Stamp: r.now, Pose: fix}, locate.Error{Metres: 0.05, Radians: 0.035})
	}
	if e, ok := d.localiser.Odometry(locate.Reading{Stamp: r.now, Pose: r.world.Odometry(i)}); ok {
		d.OnPose(r.now, e)
	}
	if (r.now+time.Duration(i)*wire.Period)%scanPeriod == 0 {
		scan := r.world.LaserScan(i, 360, locate.TimeOf(r.now))
		d.OnScan(r.now, scan)
		r.later(func() { r.lookout.OnLaserScan(r.moment(), i, scan) })
	}
}

func (r *rig) run(span time.Duration) {
	for end := r.now + span; r.now < end; {
		r.step()
	}
}

func (r *rig) until(what string, condition func() bool) {
	r.Helper()
	for end := r.now + time.Hour; !condition(); r.step() {
		if r.now > end {
			r.fail("waited in vain for %s", what)
		}
	}
}

func (r *rig) story() string { return strings.Join(r.log[max(len(r.log)-25, 0):], "\n") }

func (r *rig) fail(format string, args ...any) {
	r.Helper()
	r.Logf("the status is %+v, and the log ends:\n%s", *r.Status(), r.story())
	r.Fatalf(format, args...)
}

func (r *rig) addHider(seed uint64) {
	newHider, err := r.hiders()
	if err != nil {
		r.Fatal(err)
	}
	r.intruder = newHider()
	r.walker = r.world.AddWalker(r.intruder.Begin(r.world.Positions(), rand.New(rand.NewPCG(seed, 1))))
}

// search sends a goal, and outcome waits for its result.
func (r *rig) search(goal coordinator.Goal) *rig {
	r.results = nil
	r.Search(r.now, goal, func(result msgs.SearchStatus) { r.results = append(r.results, result) })
	return r
}

func (r *rig) outcome() msgs.SearchStatus {
	r.Helper()
	r.until("a result", func() bool { return len(r.results) > 0 })
	return r.results[0]
}

// expect waits for an outcome, and checks that the robots then stop, and have touched nothing.
func (r *rig) expect(outcome uint8) msgs.SearchStatus {
	r.Helper()
	result := r.outcome()
	if result.Outcome != outcome {
		r.fail("the outcome is %s", coordinator.Describe(&result))
	}
	r.expectStop()
	if len(r.results) != 1 || r.touched() {
		r.fail("there were %d results, and the least gaps were %.3f, %.3f and %.3f m", len(r.results), r.world.MinClearance, r.world.MinGap, r.world.MinSeparation)
	}
	return result
}

func (r *rig) expectStop() {
	r.Helper()
	r.run(500 * time.Millisecond)
	for range 20 {
		if r.step(); r.moving() {
			r.fail("a robot still moves")
		}
	}
}

func (r *rig) touched() bool {
	return r.world.MinClearance <= 0 || r.world.MinGap <= 0 || r.world.MinSeparation <= 2*r.plan.Game().Robots[0].Radius
}

func (r *rig) moving() bool {
	return slices.ContainsFunc(r.world.Bases, func(b *world.Base) bool { return b.Velocity != geometry.Velocity{} })
}

// underWay waits until the robots have driven some metres in all, and one is driving.
func (r *rig) underWay(metres float64) {
	r.Helper()
	r.until("the robots to drive", func() bool {
		speed := 0.0
		for _, b := range r.world.Bases {
			speed += b.Velocity.Linear.Len()
		}
		metres -= speed * wire.Period.Seconds()
		return metres < 0 && speed > 0.1
	})
}

// kill cuts a robot's power.
func (r *rig) kill(robot int) { r.robots[robot].dead, r.world.Bases[robot].Jammed = true, true }

func (r *rig) expectSaid(words string) {
	r.Helper()
	if !slices.ContainsFunc(r.log, func(line string) bool { return strings.Contains(line, words) }) {
		r.fail("nobody said %q", words)
	}
}
