package nodes

import (
	"math"
	"slices"
	"strings"
	"syscall"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/ros"
	"quarry/internal/ros/rostest"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

// The arena lies at an angle in the map, and the odometry's zero somewhere in the arena.
var (
	arenaInMap  = geometry.Pose{At: geometry.Vec{X: -7, Y: 12}, Yaw: 2}
	odomInArena = geometry.Pose{At: geometry.Vec{X: 1, Y: 0.5}, Yaw: -1}
)

const (
	arenaOrigin = "arena_origin:=[-7, 12, 2]"
	startPose   = "start_pose:=[1, 0.5, -1]"
)

type poseOpener = func(robot string) func(msgs.Header, geometry.Pose)

func stampedPoses(s *stack, b *bases) poseOpener {
	s.set(driverKind, "pose_source:=pose", arenaOrigin)
	return func(robot string) func(msgs.Header, geometry.Pose) {
		s.set(wire.DriverOf(robot), "pose_topic:=/mocap/"+robot)
		poses := rostest.Publisher[msgs.PoseStamped](s, b.node, "/mocap/"+robot, ros.Sensor)
		return func(h msgs.Header, p geometry.Pose) {
			_ = poses.Publish(&msgs.PoseStamped{Header: h, Pose: locate.Raise(arenaInMap.Compose(p))})
		}
	}
}

// amclPoses gives a latched fix only after each quarter of a metre, the first before any driver runs.
func amclPoses(s *stack, b *bases) poseOpener {
	s.set(driverKind, "pose_source:=pose_with_covariance", arenaOrigin)
	return func(robot string) func(msgs.Header, geometry.Pose) {
		fixes := rostest.Publisher[msgs.PoseWithCovarianceStamped](s, b.node, robot+"/amcl_pose", ros.Latched)
		odometry, last := b.odometry(s, odomInArena)(robot), geometry.Vec{X: math.Inf(1)}
		return func(h msgs.Header, p geometry.Pose) {
			if odometry(h, p); p.At.Distance(last) > 0.25 {
				last = p.At
				_ = fixes.Publish(&msgs.PoseWithCovarianceStamped{Header: h, Pose: msgs.PoseWithCovariance{Pose: locate.Raise(arenaInMap.Compose(p))}})
			}
		}
	}
}

func tfPoses(s *stack, b *bases) poseOpener {
	s.set(driverKind, "pose_source:=tf", arenaOrigin)
	link := func(h msgs.Header, parent, child string, p geometry.Pose) *msgs.TFMessage {
		pose := locate.Raise(p)
		h.FrameID = parent
		return &msgs.TFMessage{Transforms: []msgs.TransformStamped{
			{Header: h, ChildFrameID: child, Transform: msgs.Transform{Translation: msgs.Vector3(pose.Position), Rotation: pose.Orientation}},
		}}
	}
	return func(robot string) func(msgs.Header, geometry.Pose) {
		s.set(wire.DriverOf(robot), "base_frame:="+robot+"/base_link")
		static := rostest.Publisher[msgs.TFMessage](s, b.node, "/tf_static", ros.Latched)
		_ = static.Publish(link(msgs.Header{}, robot+"/footprint", robot+"/base_link", geometry.Pose{}))
		tf := rostest.Publisher[msgs.TFMessage](s, b.node, "/tf", ros.Reliable)
		return func(h msgs.Header, p geometry.Pose) {
			_ = tf.Publish(link(h, "map", robot+"/odom", arenaInMap.Compose(odomInArena)))
			_ = tf.Publish(link(h, robot+"/odom", robot+"/footprint", odomInArena.Inverse().Compose(p)))
		}
	}
}

// navigator stands in for Nav2, with stamped velocities.
func navigator(s *stack, b *bases) poseOpener {
	s.set(driverKind, "control:=nav2", arenaOrigin)
	steered := false
	s.Cleanup(func() {
		b.do(func() {
			if !steered {
				s.Error("Nav2's velocity never reached a base")
			}
		})
	})
	return func(robot string) func(msgs.Header, geometry.Pose) {
		const signature = 0.123 // a speed that the driver would not hold
		var goal *geometry.Pose
		listen(s, b.node, robot+"/goal_pose", func(m *msgs.PoseStamped) {
			if p := arenaInMap.Inverse().Compose(locate.Flatten(&m.Pose)); m.Header.FrameID == "map" {
				goal = &p
			}
		})
		velocities := rostest.Publisher[msgs.TwistStamped](s, b.node, robot+"/cmd_vel_in", ros.Reliable)
		odometry := b.odometry(s, arenaInMap.Inverse())(robot)
		return func(h msgs.Header, p geometry.Pose) {
			if goal != nil {
				bearing := p.Inverse().Compose(*goal).At.Angle()
				v := geometry.Velocity{Turn: 2 * bearing}
				if math.Abs(bearing) < 0.2 {
					v.Linear.X = signature
				}
				_ = velocities.Publish(&msgs.TwistStamped{Header: h, Twist: twistOf(v)})
			}
			steered = steered || b.commands[0].Linear.X == signature
			odometry(h, p)
		}
	}
}

func TestTheDriverFitsEachKindOfRobot(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		stamped bool
		poses   func(*stack, *bases) poseOpener
	}{
		"odometry from its own zero": {true, func(s *stack, b *bases) poseOpener {
			return b.odometryIn(s.set(driverKind, startPose, "preset:=turtlebot3_burger"), "odom", odomInArena)
		}},
		"motion capture": {false, stampedPoses},
		"AMCL":           {true, amclPoses},
		"tf":             {false, tfPoses},
		"Nav2":           {false, navigator},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newStack(t, "lost").patient().set(wire.Referee, "episodes:=1")
			b := newBases(s, c.stamped)
			b.hurry = true
			b.run(c.poses(s, b))
			s.launch(everyNode...).start()
			s.await("the episode to end", func(state msgs.State) bool { return state.Stage.Phase == msgs.StageFinished })
			state := s.state()
			b.do(func() {
				for i, robot := range state.Robots {
					if at := b.world.Bases[i].Pose.At; state.Captures != 1 || at.Distance(wire.Vec(robot.Spot)) > 0.05 {
						t.Errorf("%s is at %v", robot.Name, at)
					}
				}
			})
		})
	}
}

func TestAWrongVelocityTypeIsNamed(t *testing.T) {
	t.Parallel()
	s := newStack(t, "lost").patient().set(driverKind, "cmd_vel_type:=twist")
	b := newBases(s, true)
	b.run(b.odometry(s, geometry.Pose{}))
	s.launch(wire.Referee, "pursuer_driver", "evader_driver")
	s.log.Await(t, "reads /pursuer/cmd_vel as geometry_msgs/msg/TwistStamped and does not hear the driver")
}

func TestAnotherWriterOfCommandsIsNamed(t *testing.T) {
	t.Parallel()
	s := newStack(t, "lost")
	rostest.Publisher[msgs.Twist](t, s.probe, "pursuer/cmd_vel", ros.Reliable)
	s.launch("pursuer_driver").log.Await(t, "/probe also writes /pursuer/cmd_vel")
}

// With only plan and robot set, the nodes play together on the simulator, and the pursuer hears no more than it may.
func TestDefaultsAndThePursuersEars(t *testing.T) {
	t.Parallel()
	s := newStack(t, "lost")
	clear(s.params)
	s.launch(append(everyNode, wire.Sim)...).start()
	s.await("a move", func(state msgs.State) bool { return state.Stage.Phase == msgs.StageMoving })
	var heard []string
	rostest.Eventually(t, "the pursuer's subscriptions", func() bool {
		heard = nil
		for _, e := range s.probe.Endpoints() {
			if e.Node == "/pursuer" && !e.Publishes {
				heard = append(heard, e.Topic)
			}
		}
		return len(heard) >= 2
	})
	if slices.Sort(heard); strings.Join(heard, " ") != "/pursuer/percept /stage" {
		t.Errorf("the pursuer subscribes to %v", heard)
	}
}

// A watchdog on simulated time would freeze with the simulator.
func TestAFrozenSimulatorStopsTheRobotsUnderSimulatedTime(t *testing.T) {
	t.Parallel()
	s := newStack(t, "grid3x3").set(driverKind, "use_sim_time:=true").set(wire.Referee, "use_sim_time:=true")
	commands := rostest.Collect[msgs.Twist](t, s.probe, "pursuer/cmd_vel", ros.Reliable)
	s.launch(append(everyNode, wire.Sim)...).start()
	commands.Await(t, "motion", func(m *msgs.Twist) bool { return m.Linear.X > 0 })
	s.signal(wire.Sim, syscall.SIGSTOP)
	s.await("the hold", func(state msgs.State) bool { return strings.Contains(state.Hold, "the pose is stale") })
	rostest.Eventually(t, "zero", func() bool { all := commands.All(); return *all[len(all)-1] == msgs.Twist{} })
}
