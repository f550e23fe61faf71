package scenario

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/driver"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/match"
	"quarry/nodes/internal/play"
	"quarry/nodes/internal/player"
	"quarry/nodes/internal/released"
	"quarry/nodes/internal/traffic"
	"quarry/nodes/internal/wire"
	"quarry/nodes/internal/world"
	"quarry/strategy"
)

const posePeriod = 50 * time.Millisecond

// A rig is a game's nodes, their network and their robots. Change its settings, then call boot.
type rig struct {
	testing.TB
	plan  *strategy.Plan
	setup *play.Setup

	physics    world.Config
	refereeCfg match.Config
	driverCfg  []driver.Config
	pursuerCfg player.Config
	evaderCfg  player.Config
	planOf     map[string]string // nodes that have another plan

	// route returns the delay of each copy of a message that arrives.
	route func(from, to string) []time.Duration
	// sense may change or withhold a reading.
	sense    func(robot int, stamp *time.Duration, pose *geometry.Pose) bool
	source   func(robot int, stamp time.Duration) (locate.Estimate, bool) // in place of exact poses
	percept  func(*msgs.Percept)
	heard    func(message any) // by the pursuer's node
	thinking time.Duration     // that a slow job takes
	eachPose func()
	eachLine func(node string) // of the log
	deaf     bool              // no command reaches a base
	untyped  bool              // the drivers neither hear orders nor send reports, like those of a release

	now    time.Duration
	random *rand.Rand
	queue  []delivery
	world  *world.World

	running     map[string]func(time.Duration) // each live node's Tick
	ticking     []string                       // their names, in order
	referee     *match.Match
	drivers     []*released.Driver
	driverNames []string
	perception  *player.Perception
	pursuer     *player.Pursuer
	evader      *player.Evader

	log       []string
	commands  []geometry.Velocity // the last to each robot
	drove     bool                // any command so far was not zero
	goals     [][]geometry.Pose   // the last to each robot's Nav2
	goalsSent int
	stages    []msgs.State // one for each stage, in the phase MOVING or ENDED
	percepts  map[wire.Turn][]int
	decisions map[string]map[wire.Turn]msgs.Decision
}

type delivery struct {
	due time.Duration
	to  string
	do  func()
}

func newRig(t testing.TB, gameName string) *rig {
	seed := uint64(1)
	r := &rig{
		TB: t, physics: world.Defaults(), refereeCfg: match.Defaults(), random: rand.New(rand.NewPCG(seed, 0)), now: time.Second,
		planOf: map[string]string{}, running: map[string]func(time.Duration){}, percepts: map[wire.Turn][]int{},
		decisions: map[string]map[wire.Turn]msgs.Decision{wire.Pursuer: {}, wire.Evader: {}},
	}
	r.plan, r.setup = solved(t, gameName)
	r.refereeCfg.Seed, r.refereeCfg.MaxStages, r.refereeCfg.Intermission = &seed, strategy.Horizon(r.setup.Arena), 0
	r.pursuerCfg = player.Config{Duration: 1, Options: strategy.PlayerOptions{Seed: &seed}}
	r.evaderCfg = r.pursuerCfg
	for i := range r.setup.Robots {
		cfg := driver.Defaults()
		cfg.Robot = i
		r.driverNames = append(r.driverNames, wire.DriverOf(r.setup.Robots[i].Name))
		r.driverCfg = append(r.driverCfg, cfg)
	}
	robots := len(r.setup.Robots)
	r.drivers, r.commands, r.goals = make([]*released.Driver, robots), make([]geometry.Velocity, robots), make([][]geometry.Pose, robots)
	return r
}

func (r *rig) driverName(robot int) string { return r.driverNames[robot] }

func (r *rig) nodeNames() []string {
	names := []string{wire.Referee, wire.Perception, wire.Pursuer, wire.Evader}
	for i := range r.drivers {
		names = append(names, r.driverName(i))
	}
	return names
}

// boot starts every node but those named.
func (r *rig) boot(except ...string) *rig {
	r.world = world.New(r.setup.Arena.Layout(), traffic.Marks(r.setup.Arena.Layout()), r.physics)
	for _, name := range r.nodeNames() {
		if !slices.Contains(except, name) {
			r.launch(name)
		}
	}
	return r
}

func (r *rig) send(from, to string, do func()) {
	delays := []time.Duration{0}
	if r.route != nil {
		delays = r.route(from, to)
	}
	for _, delay := range delays {
		r.queue = append(r.queue, delivery{r.now + delay, to, do})
	}
}

func (r *rig) kill(name string) { delete(r.running, name) }

func (r *rig) launch(name string) {
	setup := *r.setup
	if other, ok := r.planOf[name]; ok {
		setup.Plan = other
	}
	log := logger{r, name}
	beat := func(m *msgs.Heartbeat) { r.send(name, wire.Referee, func() { r.referee.OnHeartbeat(r.now, m) }) }
	switch name {
	case wire.Referee:
		r.referee = match.New(&setup, r.refereeCfg, r.refereeOutputs(name))
		r.running[name] = r.referee.Tick
	case wire.Perception:
		r.perception = player.NewPerception(&setup, player.PerceptionOutputs{Heartbeat: beat, Percept: r.sendPercept, Work: r.worker(name), Log: log})
		r.running[name] = r.perception.Beat
	case wire.Pursuer:
		r.pursuer = player.NewPursuer(&setup, r.plan, r.pursuerCfg, r.sideOutputs(name, beat))
		r.running[name] = r.pursuer.Beat
	case wire.Evader:
		r.evader = player.NewEvader(&setup, r.plan, r.evaderCfg, r.sideOutputs(name, beat))
		r.running[name] = r.evader.Beat
	default:
		i := setup.Index(strings.TrimSuffix(name, wire.DriverOf("")))
		r.drivers[i] = released.NewDriver(setup.Arena.Layout(), setup.Plan, r.driverCfg[i], r.driverOutputs(i))
		r.running[name] = r.drivers[i].Tick
	}
}

// exact returns a pose from a source that does not err.
func exact(stamp time.Duration, pose geometry.Pose) locate.Estimate {
	return locate.Estimate{Reading: locate.Reading{Stamp: stamp, Pose: pose}}
}

func (r *rig) estimate(robot int) (e locate.Estimate, ok bool) {
	if r.source != nil {
		e, ok = r.source(robot, r.now+time.Hour)
	} else {
		e, ok = exact(r.now+time.Hour, r.driverCfg[robot].Frame.Inverse().Compose(r.world.Measure(robot))), true
	}
	if ok && r.sense != nil {
		ok = r.sense(robot, &e.Stamp, &e.Pose)
	}
	return e, ok
}

func (r *rig) step() {
	if r.now += wire.Tick; r.now%posePeriod == 0 {
		r.world.Advance(posePeriod.Seconds())
		if r.eachPose != nil {
			r.eachPose()
		}
		for i, d := range r.drivers {
			if r.running[r.driverName(i)] == nil {
				continue
			}
			if e, ok := r.estimate(i); ok {
				d.OnPose(r.now, e)
			}
		}
	}
	r.deliver()
	if len(r.ticking) != len(r.running) || slices.ContainsFunc(r.ticking, func(name string) bool { return r.running[name] == nil }) {
		r.ticking = slices.Sorted(maps.Keys(r.running))
	}
	for _, name := range r.ticking {
		r.running[name](r.now)
	}
	r.deliver()
}

func (r *rig) deliver() {
	kept := 0
	for i := 0; i < len(r.queue); i++ { // a delivery may add to the queue
		if d := r.queue[i]; d.due > r.now {
			r.queue[kept] = d
			kept++
		} else if r.running[d.to] != nil {
			d.do()
		}
	}
	r.queue = r.queue[:kept]
}

type logger struct {
	rig  *rig
	node string
}

func (l logger) add(level, format string, args []any) {
	if l.rig.eachLine != nil {
		l.rig.eachLine(l.node)
	}
	l.rig.log = append(l.rig.log, fmt.Sprintf("%v %s %s: %s", l.rig.now, level, l.node, fmt.Sprintf(format, args...)))
}
func (l logger) Infof(format string, args ...any)  { l.add("INFO", format, args) }
func (l logger) Warnf(format string, args ...any)  { l.add("WARN", format, args) }
func (l logger) Errorf(format string, args ...any) { l.add("ERROR", format, args) }
