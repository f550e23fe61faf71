package nodes

import (
	"strings"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros"
	"quarry/internal/ros/rostest"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

// fixes gives the pursuer a localiser that speaks once.
func fixes(s *stack, b *bases, frame string, variance float64) *ros.Publisher[msgs.PoseWithCovarianceStamped] {
	s.set("pursuer_driver", "pose_source:=pose_with_covariance")
	publisher := rostest.Publisher[msgs.PoseWithCovarianceStamped](s, s.probe, "pursuer/amcl_pose", ros.Latched)
	m := msgs.PoseWithCovarianceStamped{Header: msgs.Header{FrameID: frame}}
	m.Pose.Pose, m.Pose.Covariance[0], m.Pose.Covariance[7] = locate.Raise(b.world.Bases[0].Pose), variance, variance
	_ = publisher.Publish(&m)
	return publisher
}

func TestAFaultySetUpHoldsTheGameAndNamesTheRemedy(t *testing.T) {
	t.Parallel()
	for remedy, spoil := range map[string]func(*stack, *bases){
		"the yaw of placed_at is 90, which looks like degrees: give it in radians, as 1.5708": func(s *stack, _ *bases) {
			s.set("pursuer_driver", "placed_at:=[0.25, 0.3, 90.0]")
		},
		"/evader_driver reads /pursuer/odom too": func(s *stack, _ *bases) {
			s.set("evader_driver", "pose_topic:=pursuer/odom", "placed_at:=[2.5, 0.7, 0.0]")
		},
		"/evader_driver writes /pursuer/cmd_vel too": func(s *stack, _ *bases) { s.set("evader_driver", "cmd_vel_topic:=pursuer/cmd_vel") },
		"/pursuer/odom has two publishers": func(s *stack, _ *bases) {
			rostest.Publisher[msgs.Odometry](s, s.probe, "pursuer/odom", ros.Sensor)
		},
		`are in the frame "odom", not in "map"`: func(s *stack, b *bases) { fixes(s, b, "odom", 0) },
		"the localiser may be wrong by 20.00 m": func(s *stack, b *bases) { fixes(s, b, "map", 100) },
	} {
		t.Run(remedy, func(t *testing.T) {
			t.Parallel()
			s := newStack(t, "lost").patient()
			b := newBases(s, false)
			spoil(s, b)
			b.run(b.odometry(s, geometry.Pose{}))
			s.launch(wire.Referee, "pursuer_driver", "evader_driver")
			statuses := rostest.Collect[msgs.DriverStatus](t, s.probe, statusTopic("pursuer"), ros.Reliable)
			statuses.Await(t, "the fault", func(m *msgs.DriverStatus) bool { return strings.Contains(m.Fault, remedy) })
		})
	}
}

func TestALocaliserThatDiesIsMissed(t *testing.T) {
	t.Parallel()
	s := newStack(t, "lost").patient()
	b := newBases(s, false)
	localiser := fixes(s, b, "map", 0)
	b.run(b.odometry(s, geometry.Pose{}))
	s.launch(wire.Referee, "pursuer_driver", "evader_driver").log.Await(t, "[pursuer_driver]: ready")
	localiser.Close()
	s.log.Await(t, "the localiser has gone")
}

func TestAHeartbeatDoesNotWaitForItsNode(t *testing.T) {
	t.Parallel()
	h := &host{Node: rostest.Node(t, rostest.Env(t), "thinker"), began: time.Now()}
	beats, thinking := make(chan struct{}, 1), make(chan struct{})
	h.keepBeating(func(time.Duration) {
		select {
		case beats <- struct{}{}:
		default:
		}
	})
	h.Post(func() { // a callback that ends only after some beats
		defer close(thinking)
		for range 4 {
			<-beats
		}
	})
	select {
	case <-thinking:
	case <-time.After(rostest.Patience):
		t.Error("the heartbeat stopped while a callback ran")
	}
	h.closers[0]()
}

func TestWheelOdometryIsToldFromALocalisers(t *testing.T) {
	for _, c := range []struct {
		expected, frame string
		x               float64
		placed, drifts  bool
	}{
		{"map", "odom", 3, false, true}, {"map", "tb1/odom", 3, false, true}, {"odom", "odom", 3, false, true},
		{"map", "/map", 0, false, false}, {"map", "world", 0, true, false}, {"lab", "lab", 0, false, false},
		{"map", "", 3, false, false}, {"map", "", 3, true, true}, {"map", "", 0, false, true},
	} {
		m := msgs.Odometry{Header: msgs.Header{FrameID: c.frame}}
		m.Pose.Pose.Position.X = c.x
		if s := (poseSource{frame: c.expected, placed: c.placed}); s.drifts(&m) != c.drifts {
			t.Errorf("wrong for %+v", c)
		}
	}
}
