package fleet_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/msgs"
	"quarry/nodes/internal/driver"
	"quarry/nodes/internal/fleet"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
	"quarry/nodes/internal/world"
)

const radius = 0.11

func at(x, y float64) geometry.Vec { return geometry.Vec{X: x, Y: y} }

// A rig is a fleet, its drivers and simulated robots, on a virtual clock. Its mission does nothing: the test gives the ways.
type rig struct {
	testing.TB
	*fleet.Fleet
	world   *world.World
	drivers []*driver.Driver
	dead    []bool // the robots that have lost all power
	now     time.Duration
	queue   []func()
	log     []string
	each    func() // is called with every pose
}

func (*rig) Fault(time.Duration) msgs.Reason { return msgs.Reason{} }
func (*rig) Step(time.Duration)              {}
func (*rig) Notice(fleet.Event)              {}

func (r *rig) Infof(format string, args ...any)  { r.log = append(r.log, fmt.Sprintf(format, args...)) }
func (r *rig) Warnf(format string, args ...any)  { r.Infof("WARN "+format, args...) }
func (r *rig) Errorf(format string, args ...any) { r.Warnf(format, args...) }

// newRig starts rough robots in a room of 6 m square.
func newRig(t testing.TB, seed uint64, obstacles []geometry.Rect, starts ...geometry.Vec) *rig {
	floor := geometry.NewFloor(geometry.Rect{Max: at(6, 6)}, obstacles)
	site := &layout.Layout{Floor: floor, Sight: floor}
	for i, start := range starts {
		site.Robots = append(site.Robots, layout.Robot{Name: fmt.Sprint("robot", i), Radius: radius, Starts: []geometry.Vec{start}})
	}
	physics := world.Defaults()
	physics.Seed, physics.PoseNoise, physics.WheelError, physics.Latency = seed, 0.003, 0.05, 0.15
	r := &rig{TB: t, world: world.New(site, starts, physics), dead: make([]bool, len(starts)), now: time.Second, each: func() {}}
	r.Fleet = fleet.New(fleet.Config{Layout: site, Plan: "plan", Timeout: 300 * time.Millisecond}, r, fleet.Outputs{
		Log:    r,
		Orders: func(o *msgs.Orders) { r.toDrivers(func(d *driver.Driver) { d.OnOrders(r.now, o) }) },
		Work: func(job func() func(time.Duration)) {
			finish := job()
			r.queue = append(r.queue, func() { finish(r.now) })
		},
	})
	for i := range starts {
		cfg := driver.Defaults()
		cfg.Robot = i
		r.drivers = append(r.drivers, driver.New(site, "plan", cfg, driver.Outputs{
			Log:     r,
			Command: func(v geometry.Velocity) { r.world.Command(i, v) },
			Report:  func(m *msgs.DriverReport) { r.report(i, m) },
		}))
	}
	r.Begin(fleet.UnderWay)
	r.run(time.Second)
	r.Obey(r.now, "start")
	return r
}

func (r *rig) report(robot int, m *msgs.DriverReport) {
	r.queue = append(r.queue, func() { r.OnReport(r.now, robot, m) })
	r.toDrivers(func(d *driver.Driver) {
		if d != r.drivers[robot] {
			d.OnPeer(r.now, robot, &m.Status)
		}
	})
}

func (r *rig) toDrivers(tell func(*driver.Driver)) {
	for i, d := range r.drivers {
		if !r.dead[i] {
			r.queue = append(r.queue, func() { tell(d) })
		}
	}
}

func (r *rig) step() {
	r.now += wire.Tick
	if r.now%wire.Period == 0 {
		r.world.Advance(wire.Period.Seconds())
		r.each()
		r.toDrivers(func(d *driver.Driver) {
			d.OnPose(r.now, locate.Estimate{Reading: locate.Reading{Stamp: r.now, Pose: r.world.Measure(slices.Index(r.drivers, d))}})
		})
	}
	r.toDrivers(func(d *driver.Driver) { d.Tick(r.now) })
	r.Tick(r.now)
	for ; len(r.queue) > 0; r.queue = r.queue[1:] { // a delivery may add to the queue
		r.queue[0]()
	}
}

func (r *rig) run(span time.Duration) {
	for end := r.now + span; r.now < end; {
		r.step()
	}
}

func (r *rig) until(what string, condition func() bool) {
	r.Helper()
	for end := r.now + 5*time.Minute; !condition(); r.step() {
		if r.now > end {
			r.fail("waited in vain for %s", what)
		}
	}
}

func (r *rig) fail(format string, args ...any) {
	r.Helper()
	r.Logf("the fleet awaits %q, and the log ends:\n%s", r.Awaited(), strings.Join(r.log[max(len(r.log)-12, 0):], "\n"))
	r.Fatalf(format, args...)
}

func (r *rig) position(robot int) geometry.Vec { return r.world.Bases[robot].Pose.At }

func (r *rig) rolling(robot int) bool { return r.world.Bases[robot].Velocity.Linear.Len() > 0.05 }

func (r *rig) expectAt(robot int, goal geometry.Vec) {
	r.Helper()
	if r.position(robot).Distance(goal) > 0.06 {
		r.fail("robot %d is at %v, not at %v", robot, r.position(robot), goal)
	}
}

func (r *rig) expectNoContact() {
	r.Helper()
	if r.world.MinSeparation < 2*radius+layout.Gap || r.world.MinClearance <= 0 {
		r.fail("the robots came within %.3f m of each other, and %.3f m of a wall", r.world.MinSeparation, r.world.MinClearance)
	}
}

// expectNoStop shows that the traffic rules kept the robots apart, and not their drivers' last resort.
func (r *rig) expectNoStop() {
	r.Helper()
	if i := slices.IndexFunc(r.log, func(line string) bool { return strings.HasPrefix(line, "WARN") }); i >= 0 {
		r.fail("unexpected: %s", r.log[i])
	}
}
