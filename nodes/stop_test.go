package nodes

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros"
	"quarry/internal/ros/rostest"
	"quarry/internal/testkit/testpeer"
	"quarry/internal/testkit/testprogram"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// A mishap is something that must stop the pursuer's robot.
type mishap struct {
	name, reason string // the reason is what some node must say
	strike, mend func(*track)
}

// A track is a game at its default timeouts, whose pursuer drives for ever: it is put back as it goes.
type track struct {
	*stack
	bases     *bases
	scanned   float32 // what the laser reads
	guards    []int   // of the pursuer's driver
	pageEstop *ros.Publisher[msgs.Bool]
	second    *ros.Publisher[msgs.Odometry]
}

var transports = []string{"cyclone", "rcl"}

func newTrack(t testing.TB, transport string) *track {
	s := newStack(t, "grid3x3").set("pursuer_driver", "scan_stop_distance:=0.3")
	k := &track{stack: s, bases: newBases(s, true), scanned: 5}
	k.pageEstop = rostest.Publisher[msgs.Bool](t, s.probe, pageEstopTopic, ros.Reliable)
	scans := rostest.Publisher[msgs.LaserScan](t, k.bases.node, "pursuer/scan", ros.Sensor)
	k.bases.node.Every(100*time.Millisecond, func() {
		scan := msgs.LaserScan{RangeMax: 10}
		k.bases.do(func() { scan.Ranges = []float32{k.scanned} })
		_ = scans.Publish(&scan)
	})
	k.bases.run(k.bases.odometry(s, geometry.Pose{}))
	if transport == "rcl" { // the test's own nodes stay on cyclone
		s.env = testpeer.Sourced(t, "jazzy", s.env)
	}
	for _, node := range everyNode {
		s.set(node, "transport:="+transport)
	}
	s.launch(everyNode...)
	return k
}

// suffer strikes while the pursuer is at full speed, and returns how long its base went on being told to drive.
func (k *track) suffer(m mishap) time.Duration {
	k.Helper()
	b := k.bases
	// Far from its start and facing it, the pursuer has a long straight drive ahead once the game is reset.
	k.await("a reset", func(s msgs.State) bool {
		_ = k.command.Publish(&msgs.String{Data: "reset"})
		return s.Stage.Game != 0 && s.Stage.Phase == msgs.StageWaiting && !s.Running
	})
	b.await(k.stack, "rest", func() bool { return b.commands[0] == geometry.Velocity{} })
	b.do(func() {
		if pursuer := b.world.Bases[0]; pursuer.Pose.At.Len() < 1.8 {
			pursuer.Pose = geometry.Pose{At: geometry.Vec{X: 2.2, Y: 2.2}, Yaw: -0.75 * math.Pi}
		}
	})
	k.start()
	k.guards = testprogram.Children(k.processes["pursuer_driver"].Process.Pid) // too slow to be part of the delay
	var since time.Time
	rostest.Eventually(k, "the pursuer to cruise", func() bool {
		if !k.state().Running {
			k.start()
		}
		b.do(func() {
			if b.commands[0].Linear.X < 0.2 {
				since = time.Now()
			}
		})
		return !since.IsZero() && time.Since(since) > 400*time.Millisecond
	})

	said, struck := len(k.log.String()), time.Now()
	m.strike(k)
	rostest.Eventually(k, m.name+": the reason "+m.reason, func() bool { return strings.Contains(k.log.String()[said:], m.reason) })
	var delay time.Duration
	b.await(k.stack, m.name+": the stop", func() bool {
		delay = b.stopped[0].Sub(struck)
		return b.commands[0] == geometry.Velocity{} && b.world.Bases[0].Velocity == geometry.Velocity{}
	})
	m.mend(k)
	return delay
}

func signals(signal syscall.Signal, name string) (mishaps []mishap) {
	for _, node := range everyNode {
		reason := "lost the node " + node
		if node == "pursuer_driver" && signal == syscall.SIGKILL {
			reason = "the driver is dead or silent"
		}
		mishaps = append(mishaps, mishap{name + "_" + node, reason, func(k *track) { k.signal(node, signal) }, func(k *track) {
			if err := k.reap(node); (err == nil) == (signal == syscall.SIGKILL) {
				k.Errorf("on %s, %s ended with %v", name, node, err)
			}
			k.launch(node)
		}})
	}
	return mishaps
}

func sensing(name, reason string, change func(*geometry.Pose) bool) mishap {
	return mishap{name, reason,
		func(k *track) { k.bases.do(func() { k.bases.sense = change }) },
		func(k *track) { k.bases.do(func() { k.bases.sense = nil }) }}
}

func scanning(name, reason string, reading float32) mishap {
	return toggling(name, reason, func(k *track, on bool) {
		k.bases.do(func() { k.scanned = map[bool]float32{true: reading, false: 5}[on] })
	})
}

func saying(word, reason string) mishap {
	return mishap{"command_" + word, reason, func(k *track) { _ = k.command.Publish(&msgs.String{Data: word}) }, func(*track) {}}
}

func toggling(name, reason string, set func(k *track, on bool)) mishap {
	return mishap{name, reason, func(k *track) { set(k, true) }, func(k *track) { set(k, false) }}
}

func (k *track) signalGuard(signal syscall.Signal) {
	guards := k.guards
	if len(guards) != 1 {
		k.Fatalf("the driver has the guards %v", guards)
	}
	if name, _ := os.ReadFile(fmt.Sprintf("/proc/%d/comm", guards[0])); strings.Contains(string(name), "quarry") {
		k.Errorf("a kill by name would end the guard, %s, with its driver", name)
	}
	_ = syscall.Kill(guards[0], signal)
}

func mishaps() map[string][]mishap {
	frozen := map[bool]syscall.Signal{true: syscall.SIGSTOP, false: syscall.SIGCONT}
	return map[string][]mishap{
		"SIGINT":  signals(syscall.SIGINT, "SIGINT"),
		"SIGTERM": signals(syscall.SIGTERM, "SIGTERM"),
		"SIGKILL": signals(syscall.SIGKILL, "SIGKILL"),
		"poses": {
			sensing("stale_pose", "the pose is stale", func(*geometry.Pose) bool { return false }),
			sensing("NaN_pose", "the pose is NaN", func(p *geometry.Pose) bool { p.At.X = math.NaN(); return true }),
			sensing("jumping_pose", "the pose jumped", func(p *geometry.Pose) bool { p.At.Y -= 0.8; return true }),
			{"clock_reset", "clock turned back", func(k *track) { k.bases.do(func() { k.bases.rewound += time.Minute }) }, func(*track) {}},
			scanning("obstacle", "the laser sees an obstacle", 0.2),
		},
		"operator": {
			scanning("scan_of_zeros", "the laser scan is stale or empty", 0),
			saying("stop", "waiting for the command start"),
			saying("halt", `unknown command "halt"`),
			toggling("page_estop", "the emergency stop is pressed", func(k *track, on bool) { _ = k.pageEstop.Publish(&msgs.Bool{Data: on}) }),
			toggling("unsure_localiser", "the localiser may be wrong", func(k *track, on bool) {
				k.bases.do(func() { k.bases.variance = map[bool]float64{true: 100}[on] })
			}),
			{"second_publisher", "has two publishers",
				func(k *track) { k.second = rostest.Publisher[msgs.Odometry](k, k.probe, "pursuer/odom", ros.Sensor) },
				func(k *track) { k.second.Close() }},
		},
		"others": {
			toggling("estop", "the emergency stop is pressed", func(k *track, on bool) { _ = k.estop.Publish(&msgs.Bool{Data: on}) }),
			toggling("stuck", "the robot is stuck", func(k *track, on bool) { k.bases.do(func() { k.bases.world.Bases[0].Jammed = on }) }),
			toggling("frozen_driver", "the driver is dead or silent", func(k *track, on bool) { k.signal("pursuer_driver", frozen[on]) }),
			toggling("frozen_guard", "the guard is not ready", func(k *track, on bool) { k.signalGuard(frozen[on]) }),
			{"SIGKILL_guard", "the guard is not", func(k *track) { k.signalGuard(syscall.SIGKILL) }, func(*track) {}},
		},
	}
}

func TestEveryMishapStopsTheBaseAndPlayGoesOn(t *testing.T) {
	t.Parallel()
	for group, mishaps := range mishaps() {
		for _, transport := range transports {
			t.Run(group+"/"+transport, func(t *testing.T) {
				t.Parallel()
				k := newTrack(t, transport)
				for _, m := range mishaps {
					k.suffer(m)
				}
				k.bases.do(func() { k.bases.hurry = true })
				k.await("a stage to be played", func(s msgs.State) bool {
					if !s.Running {
						k.start()
					}
					return s.Stage.Number > 0
				})
			})
		}
	}
}

// BenchmarkStop gives the time from each mishap to the base's zero, at the median and at worst.
func BenchmarkStop(b *testing.B) {
	for _, group := range []string{"poses", "operator", "others", "SIGINT", "SIGTERM", "SIGKILL"} {
		for _, m := range mishaps()[group] {
			for _, transport := range transports {
				b.Run(m.name+"/"+transport, func(b *testing.B) {
					k := newTrack(b, transport)
					var delays []float64
					for b.Loop() {
						delays = append(delays, 1000*k.suffer(m).Seconds())
					}
					slices.Sort(delays)
					b.ReportMetric(0, "ns/op")
					b.ReportMetric(delays[len(delays)/2], "median-ms")
					b.ReportMetric(delays[len(delays)-1], "worst-ms")
				})
			}
		}
	}
}

func TestNodesWithDifferentPlansMoveNothing(t *testing.T) {
	t.Parallel()
	s := newStack(t, "grid3x3").patient().set(wire.Pursuer, "plan:="+planFile(t, "lost"))
	b := newBases(s, false)
	b.world.Bases[0].Pose.At.X = 1.5
	b.run(b.odometry(s, geometry.Pose{}))
	statuses := rostest.Collect[msgs.DriverStatus](t, s.probe, statusTopic("pursuer"), ros.Reliable)
	s.set(wire.Referee, "autostart:=true").launch(everyNode...)
	s.log.Await(t, "different plans: pursuer has")
	s.log.Await(t, "different plans: the referee has")
	statuses.Await(t, "a driver with no fault", func(m *msgs.DriverStatus) bool { return m.Fault == "" })
	since := s.state().Stage.Sequence
	s.await("a second of the game", func(state msgs.State) bool { return state.Running && state.Stage.Sequence > since+20 })
	b.do(func() {
		if b.moved {
			t.Error("a robot was told to move")
		}
	})

	s.signal(wire.Pursuer, syscall.SIGINT)
	_ = s.reap(wire.Pursuer)
	s.set(wire.Pursuer, "plan:="+s.plan).launch(wire.Pursuer)
	b.await(s, "motion once the plans agree", func() bool { return b.moved })
}

func TestAStopPressedBeforeTheNodesBeganIsHeard(t *testing.T) {
	t.Parallel()
	s := newStack(t, "lost").patient()
	_ = rostest.Publisher[msgs.Bool](t, s.probe, estopTopic, ros.Latched).Publish(&msgs.Bool{Data: true})
	s.launch("pursuer_driver").log.Await(t, "the emergency stop is pressed")
}

func TestAStartLatchedBeforeTheRefereeBeganIsNotObeyed(t *testing.T) {
	t.Parallel()
	s := newStack(t, "lost")
	commands := rostest.Publisher[msgs.String](t, s.probe, commandTopic, ros.QoS{TransientLocal: true, Depth: 10})
	_ = commands.Publish(&msgs.String{Data: "start"})
	s.launch(wire.Referee)
	rostest.Eventually(t, "a later command to be heard", func() bool {
		_ = commands.Flush(time.Second) && commands.Matched() > 0 && commands.Publish(&msgs.String{Data: "hello"}) == nil
		return strings.Contains(s.log.String(), `unknown command "hello"`)
	})
	since := s.state().Stage.Sequence
	s.await("the state after it", func(state msgs.State) bool { return state.Stage.Sequence > since+10 })
	if s.state().Starts > 0 {
		t.Error("the old command started the game")
	}
}
