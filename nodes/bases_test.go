package nodes

import (
	"slices"
	"sync"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros"
	"quarry/internal/ros/rostest"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/traffic"
	"quarry/nodes/internal/world"
)

// robotEpoch puts the robots' clocks decades from this machine's.
var robotEpoch = time.Unix(1e9, 0)

// bases are robots with no command timeout, whose poses go out best-effort.
// Like diff_drive_controller, they drop a command stamped over 0.5 s ago.
type bases struct {
	sync.Mutex
	node     *ros.Node
	setup    []string
	world    *world.World
	commands []geometry.Velocity
	stopped  []time.Time // when each last went from moving to zero
	moved    bool
	answered []bool
	stepped  time.Time
	rewound  time.Duration
	variance float64 // that the odometry owns to

	hurry bool // step as soon as every pose is answered
	// sense may change or withhold the readings of robot 0.
	sense   func(pose *geometry.Pose) bool
	publish []func(msgs.Header, geometry.Pose)
}

func newBases(s *stack, stamped bool) *bases {
	file, err := loadGamePlan(s.plan, false)
	setup := file.setup
	if err != nil {
		s.Fatal(err)
	}
	n := len(setup.Robots)
	b := &bases{
		node: rostest.Node(s, s.env, "bases"), setup: setup.Names(), world: world.New(setup.Arena.Layout(), traffic.Marks(setup.Arena.Layout()), world.Defaults()),
		commands: make([]geometry.Velocity, n), stopped: make([]time.Time, n), answered: make([]bool, n),
	}
	for i, robot := range b.setup {
		if stamped {
			listen(s, b.node, robot+"/cmd_vel", func(m *msgs.TwistStamped) { b.obey(i, &m.Twist, ros.TimeOf(m.Header.Stamp)) })
		} else {
			listen(s, b.node, robot+"/cmd_vel", func(m *msgs.Twist) { b.obey(i, m, time.Time{}) })
		}
	}
	return b
}

func (b *bases) clock() time.Time {
	return robotEpoch.Add(time.Duration(b.world.Seconds*1e9) - b.rewound)
}

func (b *bases) obey(robot int, twist *msgs.Twist, stamp time.Time) {
	b.Lock()
	defer b.Unlock()
	if age := b.clock().Sub(stamp); !stamp.IsZero() && (age > 500*time.Millisecond || age < -time.Hour) {
		return
	}
	v := velocityOf(twist)
	if v == (geometry.Velocity{}) && b.commands[robot] != v {
		b.stopped[robot] = time.Now()
	}
	b.commands[robot], b.answered[robot], b.moved = v, true, b.moved || v != geometry.Velocity{}
	b.world.Command(robot, v)
	if b.hurry && !slices.Contains(b.answered, false) {
		b.step()
	}
}

// run starts the clock. For each robot, open returns how to publish its true pose.
func (b *bases) run(open poseOpener) {
	b.Lock()
	defer b.Unlock()
	for _, robot := range b.setup {
		b.publish = append(b.publish, open(robot))
	}
	b.node.Every(simStep, func() {
		b.Lock()
		defer b.Unlock()
		if !b.hurry || time.Since(b.stepped) > simStep/2 {
			b.step()
		}
	})
}

func (b *bases) step() {
	clear(b.answered)
	b.stepped = time.Now()
	b.world.Advance(simStep.Seconds())
	for i, publish := range b.publish {
		if pose := b.world.Measure(i); i > 0 || b.sense == nil || b.sense(&pose) {
			publish(msgs.Header{Stamp: ros.Stamp(b.clock())}, pose)
		}
	}
}

// odometry publishes each pose as seen from a frame that lies at origin in the arena.
func (b *bases) odometry(s *stack, origin geometry.Pose) poseOpener {
	return b.odometryIn(s, "map", origin)
}

func (b *bases) odometryIn(s *stack, frame string, origin geometry.Pose) poseOpener {
	return func(robot string) func(msgs.Header, geometry.Pose) {
		publisher := rostest.Publisher[msgs.Odometry](s, b.node, robot+"/odom", ros.Sensor)
		return func(h msgs.Header, p geometry.Pose) {
			h.FrameID = frame
			_ = publisher.Publish(&msgs.Odometry{Header: h, Pose: msgs.PoseWithCovariance{Pose: locate.Raise(origin.Inverse().Compose(p)), Covariance: [36]float64{b.variance}}})
		}
	}
}

func (b *bases) do(change func()) {
	b.Lock()
	defer b.Unlock()
	change()
}

func (b *bases) await(s *stack, what string, condition func() bool) {
	s.Helper()
	rostest.Eventually(s, what, func() bool {
		b.Lock()
		defer b.Unlock()
		return condition()
	})
}

// odometryFromStart reads zero where each robot now stands.
func (b *bases) odometryFromStart(s *stack) poseOpener {
	return func(robot string) func(msgs.Header, geometry.Pose) {
		return b.odometryIn(s, "odom", b.world.Bases[slices.Index(b.setup, robot)].Pose)(robot)
	}
}
