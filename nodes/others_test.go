package nodes

import (
	"math"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/ros"
	"quarry/internal/ros/rostest"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

var allButTheEvader = []string{wire.Referee, wire.Perception, wire.Pursuer, "pursuer_driver", "evader_driver"}

// hurriedBases returns bases that run as fast as the drivers answer.
func hurriedBases(s *stack) *bases {
	b := newBases(s, false)
	b.hurry = true
	return b
}

// playLeft is somebody else's evader. It steps left in every stage that it is allowed to.
func playLeft(s *stack, allowed func(stage uint32) bool) {
	chosen := rostest.Publisher[msgs.Chosen](s, s.probe, chosenTopic(wire.Evader), ros.Reliable)
	goals := rostest.Publisher[msgs.VelocityGoal](s, s.probe, goalTopic(wire.Evader), ros.Reliable)
	listen(s, s.probe, stageTopic, func(m *msgs.Stage) {
		switch {
		case !allowed(m.Number):
		case m.Phase == msgs.StageChoosing:
			_ = chosen.Publish(&msgs.Chosen{Game: m.Game, Episode: m.Episode, Stage: m.Number})
		case m.Phase == msgs.StageRevealing:
			_ = goals.Publish(&msgs.VelocityGoal{Game: m.Game, Episode: m.Episode, Stage: m.Number, Velocity: msgs.Vector3{X: -0.5}, Duration: 2})
		}
	})
}

func (s *stack) awaitEvaderAt(stage uint32, x float64) {
	s.Helper()
	s.await("the evader's move", func(state msgs.State) bool { return state.Stage.Number == stage })
	if at := s.state().Robots[1].Position; math.Abs(at.X-x) > 1e-9 {
		s.Errorf("the evader is at %+v", at)
	}
}

func TestAKilledPursuerRemembersItsMoveAgainstSomeoneElsesEvader(t *testing.T) {
	t.Parallel()
	s := newStack(t, "grid3x3").patient().set(wire.Referee, "external:=[evader]")
	s.params[wire.Pursuer] = []string{"memory:=" + filepath.Join(t.TempDir(), "memory")}
	b := hurriedBases(s)
	b.run(b.odometry(s, geometry.Pose{}))
	var allowed atomic.Uint32
	playLeft(s, func(stage uint32) bool { return stage <= allowed.Load() })
	drawn := rostest.Collect[msgs.Chosen](t, s.probe, chosenTopic(wire.Pursuer), ros.Reliable)
	decisions := rostest.Collect[msgs.Decision](t, s.probe, decisionTopic(wire.Pursuer), ros.Reliable)
	s.launch(allButTheEvader...).start()
	drawn.Await(t, "the second draw", func(m *msgs.Chosen) bool { return m.Stage == 1 })
	s.awaitEvaderAt(1, 1.7)

	s.signal(wire.Pursuer, syscall.SIGKILL)
	_ = s.reap(wire.Pursuer)
	redrawn := rostest.Collect[msgs.Chosen](t, s.probe, chosenTopic(wire.Pursuer), ros.Reliable)
	s.launch(wire.Pursuer).log.Await(t, "remembering episode 0, stage 1")
	// A decision made before the new process has discovered the probe would go unheard.
	redrawn.Await(t, "the remembered draw", func(m *msgs.Chosen) bool { return m.Stage == 1 })
	allowed.Store(1)
	d := decisions.Await(t, "the remembered decision", func(m *msgs.Decision) bool { return m.Stage == 1 })
	if !d.GuaranteeHolds || d.GuaranteeRestarted || d.GuaranteeSince != 0 {
		t.Errorf("the pursuer decided %+v", d)
	}
	s.awaitEvaderAt(2, 0.7)
}

func TestATeleoperatedEvader(t *testing.T) {
	t.Parallel()
	s := newStack(t, "grid3x3").patient().set("evader_driver", "control:=teleop").set(wire.Referee, "patience:=3600")
	b := hurriedBases(s)
	b.world.Bases[1].Pose.Yaw = math.Pi
	keys := rostest.Publisher[msgs.Twist](t, b.node, "evader/cmd_vel_in", ros.Reliable)
	b.run(func(robot string) func(msgs.Header, geometry.Pose) {
		odometry := b.odometry(s, geometry.Pose{})(robot)
		return func(h msgs.Header, p geometry.Pose) {
			if robot == wire.Evader { // the key is held from before the game, until the robot has gone a cell
				_ = keys.Publish(&msgs.Twist{Linear: msgs.Vector3{X: map[bool]float64{true: 0.2}[p.At.X > 1.8]}})
			}
			odometry(h, p)
		}
	})
	decisions := rostest.Collect[msgs.Decision](t, s.probe, decisionTopic(wire.Pursuer), ros.Reliable)
	s.launch(allButTheEvader...).await("every node", func(state msgs.State) bool { return strings.Contains(state.Hold, "command start") })
	b.do(func() {
		if b.moved {
			t.Error("the key moved a robot before the start")
		}
	})
	s.start()
	s.awaitEvaderAt(1, 1.7)
	if d := decisions.Await(t, "a decision", nil); !d.GuaranteeHolds {
		t.Errorf("the pursuer decided %+v", d)
	}
}
