package nodes

import (
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/traffic"
	"quarry/nodes/internal/wire"
	"quarry/nodes/internal/world"
)

// simStep is the simulated time between two poses.
const simStep = 50 * time.Millisecond

type simNode struct {
	cfg        world.Config
	speed      float64
	cmdVelType string
	seed       *uint64
	beams      int
	scanEvery  int // steps
	marks      []geometry.Vec
	waits      func(now time.Duration) bool // for somebody other than the drivers

	world    *world.World
	clock    func(*msgs.Clock)
	sensors  []func(msgs.Time)
	steps    int
	answered []bool
	heard    map[int]time.Duration // when each robot last had a command
	stepped  time.Duration
	due      time.Duration
}

// simReport is what the simulator prints when it ends, for the demo to read.
type simReport struct {
	MinSeparation float64 `json:"min_separation"`
	MinClearance  float64 `json:"min_clearance"`
}

func newSimNode() *simNode {
	return &simNode{cfg: world.Defaults(), speed: 1, cmdVelType: plainType, scanEvery: 4, waits: func(time.Duration) bool { return false }}
}

func (n *simNode) declare(p *parameters) {
	bounded(p, &n.speed, "speed", 0.5, 1e6, "The greatest rate of simulated time. It passes faster than real time only while every pose is answered with a command.")
	p.oneOf(&n.cmdVelType, "cmd_vel_type", []string{plainType, stampedType, autoType}, "`twist` or `twist_stamped`; `auto` is `twist`.")
	ros.Declare(&p.Params, &n.cfg.Holonomic, "holonomic", "The robots can move sideways.")
	bounded(p, &n.cfg.PoseNoise, "pose_noise", 0, 1, "The standard deviation of each pose, in metres and in radians.")
	bounded(p, &n.cfg.WheelError, "wheel_error", 0, 0.5, "The greatest share by which a wheel's speed is off.")
	bounded(p, &n.cfg.Latency, "latency", 0, 10, "Simulated seconds from a command's arrival to its effect.")
	n.declareFaults(p)
	p.seed(&n.seed, "Makes the noise and the errors repeatable. Below 0, they differ on each run.")
}

func (n *simNode) start(h *host) error {
	if n.cfg.Seed = wire.NewSession(); n.seed != nil {
		n.cfg.Seed = *n.seed
	}
	if n.marks == nil {
		n.marks = traffic.Marks(h.setup.Layout)
	}
	n.world, n.answered = world.New(h.setup.Layout, n.marks, n.cfg), make([]bool, len(h.setup.Robots))
	n.heard = map[int]time.Duration{}
	n.clock = advertise[msgs.Clock](h, "/clock", ros.QoS{Depth: 1})
	for i, robot := range h.setup.Names() {
		n.sensors = append(n.sensors, n.openSensors(h, i, robot))
		obey := func(now time.Duration, m *msgs.Twist) {
			n.world.Command(i, velocityOf(m))
			n.answered[i], n.heard[i] = true, now
			n.pace(now)
		}
		if n.cmdVelType == stampedType {
			subscribe(h, robot+"/cmd_vel", ros.Sensor, func(now time.Duration, m *msgs.TwistStamped) { obey(now, &m.Twist) })
		} else {
			subscribe(h, robot+"/cmd_vel", ros.Sensor, obey)
		}
	}
	if n.onWheels() {
		n.putBackWhenPlaced(h)
	}
	h.Every(min(max(n.interval(), time.Millisecond), simStep/10), func() { n.pace(h.now()) })
	diagnose := func() {
		h.diagnose("", "", "running", "min_separation", fmt.Sprintf("%.3f", n.world.MinSeparation), "min_clearance", fmt.Sprintf("%.3f", n.world.MinClearance))
	}
	diagnose()
	h.Every(time.Second/2, diagnose)
	h.atExit(func() {
		report := simReport{MinClearance: n.world.MinClearance}
		if len(n.marks) > 1 {
			report.MinSeparation = n.world.MinSeparation
		}
		_ = json.NewEncoder(h.stdout).Encode(report)
	})
	return nil
}

func (n *simNode) interval() time.Duration { return time.Duration(float64(simStep) / n.speed) }

// pace takes a step when one is due. Were it to run ahead of the drivers, a
// hiccup of the machine would become seconds of blind driving.
func (n *simNode) pace(now time.Duration) {
	const backlog = 4 // steps that may be made up for
	if now < n.due || slices.Contains(n.answered, false) && now-n.stepped < simStep-simStep/10 || n.waits(now) {
		return
	}
	n.stepped, n.due = now, max(n.due, now-backlog*n.interval())+n.interval()
	clear(n.answered)
	n.world.Advance(simStep.Seconds())
	n.steps++
	stamp := ros.Stamp(time.Unix(0, 0).Add(time.Duration(n.steps) * simStep))
	n.clock(&msgs.Clock{Clock: stamp})
	for _, publish := range n.sensors {
		publish(stamp)
	}
}
