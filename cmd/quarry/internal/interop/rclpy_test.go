package interop

import (
	"math"
	"slices"
	"testing"
	"time"

	"quarry/internal/ros"
	"quarry/internal/ros/rostest"
	"quarry/internal/testkit/testpeer"
	"quarry/msgs"
)

var (
	patientDriver  = "link_timeout:=5"
	patientReferee = "node_timeout:=5"
	quarryNodes    = []string{"/evader", "/evader_driver", "/perception", "/pursuer", "/pursuer_driver", "/referee"}
)

func TestRclpyPlaysBothRobotsForAWholeEpisode(t *testing.T) {
	t.Parallel()
	for _, distro := range testpeer.Distros {
		for kind, stamped := range map[string]bool{"Twist": false, "TwistStamped": true} {
			t.Run(distro+"/"+kind, func(t *testing.T) {
				t.Parallel()
				seed, value := shortEpisode(t, grid)
				m := machine{t: t, env: rostest.Env(t), game: grid, seed: seed}
				s := m.stack(distro, settings{Starts: starts[grid], Stamped: stamped, Pace: sprint, Console: true})
				m.laptop("episodes:=1", patientReferee)
				for robot, start := range starts[grid] {
					m.driver(robot, poseParameter("start_pose", start), patientDriver)
				}
				witness := rostest.Node(t, m.env, "witness")
				choices := rostest.Publisher[msgs.Choice](t, witness, "evader/choice", ros.Reliable) // as the page would
				witness.Every(200*time.Millisecond, func() { _ = choices.Publish(&msgs.Choice{}) })

				before := checkGraph(t, s, witness)
				for name, robot := range before.Robots {
					if robot.Fastest > 0 {
						t.Errorf("%s moved before the start", name)
					}
				}
				s.start()
				checkEpisode(t, s.awaitEpisodes(1), value)
				s.await("rclpy to have read every type", func(r report) bool { return len(r.Unread) == 0 })
				s.checkSilent()
			})
		}
	}
}

// checkGraph waits until rclpy finds each node by name, with just the topics that DDS shows it to have.
func checkGraph(t *testing.T, s *stack, witness *ros.Node) report {
	t.Helper()
	topics := func(node string, publishes bool) (names []string) {
		for _, e := range witness.Endpoints() {
			if e.Node == node && e.Publishes == publishes {
				names = append(names, e.Topic)
			}
		}
		return slices.Compact(names)
	}
	r := s.await("rclpy to see and follow every node", func(r report) bool {
		for _, node := range append([]string{"/evader_driver_guard", "/pursuer_driver_guard"}, quarryNodes...) {
			seen := r.Graph[node]
			if !slices.Contains(seen.Publishes, "/rosout") ||
				!slices.Equal(seen.Publishes, topics(node, true)) || !slices.Equal(seen.Subscribes, topics(node, false)) {
				return false
			}
		}
		reading := slices.ContainsFunc(witness.Subscribers("pursuer/percept"), func(e ros.Endpoint) bool { return e.Node == "/console" })
		return reading && slices.Equal(r.Diagnosed, quarryNodes) && slices.Contains(r.Graph["/pursuer_driver"].Publishes, "/pursuer/cmd_vel")
	})
	if got, want := r.Graph["/pursuer"].Subscribes, []string{"/pursuer/percept", "/stage"}; !slices.Equal(got, want) {
		t.Errorf("the pursuer subscribes to %v, want only %v", got, want)
	}
	return r
}

func checkEpisode(t *testing.T, end report, value float64) {
	t.Helper()
	if end.Captures != 1 || math.Abs(end.Return-value) > 1e-9 {
		t.Errorf("rclpy read %d captures and a return of %v; with this seed, play captures for %v", end.Captures, end.Return, value)
	}
	if len(end.Percepts) < 2 || end.Percepts[0] != [2]int{0, 0} || !slices.ContainsFunc(end.Percepts, func(p [2]int) bool { return p[1] != 0 }) {
		t.Errorf("the percepts %v do not follow a pursuer that leaves cell 0", end.Percepts)
	}
	if end.LeastSeparation < 0.3 {
		t.Errorf("the robots came within %.3f m", end.LeastSeparation)
	}
	if end.Robots["pursuer"].Fastest == 0 {
		t.Error("the pursuer got no command to drive")
	}
	for name, robot := range end.Robots {
		checkOnSpot(t, name, robot, end.Spots[name])
		if robot.Fastest > maxSpeed+1e-9 {
			t.Errorf("%s drove at up to %v m/s", name, robot.Fastest)
		}
	}
}

func TestAGameFollowsROSArguments(t *testing.T) {
	t.Parallel()
	lab := machine{t: t, env: rostest.Env(t), game: approach}.with("-r", "__ns:=/lab", "-r", "evader/cmd_vel:=/tb2/cmd_vel")
	s := lab.stack("jazzy", settings{Starts: starts[approach], Stamped: true, Clock: true, Pace: sprint, Console: true})
	m := lab.with("--params-file", "testdata/lab.yaml")
	m.with("-r", "__node:=judge").node("referee")
	for _, name := range []string{"perception", "pursuer", "evader"} {
		m.node(name)
	}
	m.driver("pursuer")
	m.with("--log-level", "fatal").driver("evader")

	s.start()
	if end := s.awaitEpisodes(1); end.Captures != 1 {
		t.Errorf("no capture: %+v", end)
	}
	end := s.await("the names", func(r report) bool {
		return slices.Contains(r.Diagnosed, "/lab/judge") && slices.Contains(r.Loggers, "lab.judge") && slices.Contains(r.Loggers, "lab.pursuer_driver") &&
			slices.Contains(r.Graph["/lab/evader_driver_guard"].Publishes, "/tb2/cmd_vel") &&
			slices.Equal(r.Graph["/lab/pursuer"].Subscribes, []string{"/clock", "/lab/pursuer/percept", "/lab/stage"})
	})
	if slices.Contains(end.Loggers, "lab.evader_driver") {
		t.Error("the evader's driver logs below its level")
	}
	s.checkSilent()
}

func TestNav2DrivesByTfUntilTheEmergencyStop(t *testing.T) {
	t.Parallel()
	m := machine{t: t, env: rostest.Env(t), game: approach}
	arenaOnMap := [3]float64{7, -3, 0.6}
	// One Nav2 is far too fast, and the other has a speed that shows its hand on the wheels.
	speeds := map[string]float64{"pursuer": 5, "evader": 0.4321}
	s := m.stack("kilted", settings{Starts: starts[approach], Stamped: true, Pace: 1, ArenaOnMap: &arenaOnMap, Nav2Speeds: speeds, Console: true})
	m.laptop("episodes:=1", patientReferee)
	for robot := range starts[approach] {
		m.driver(robot, "control:=nav2", "pose_source:=tf", "base_frame:="+robot+"/base_link", poseParameter("arena_origin", arenaOnMap), patientDriver)
	}
	s.await("every node", func(r report) bool { return r.EstopReaders >= 3 && slices.Equal(r.Diagnosed, quarryNodes) })
	s.order("pace", crawl)
	s.start()
	s.await("a robot to be under way", func(r report) bool {
		return r.Robots["pursuer"].Speed > 0 && r.Robots["pursuer"].At[0] > 0.52 || r.Robots["evader"].Speed > 0 && r.Robots["evader"].At[0] < 4.48
	})

	s.order("estop", true)
	halted := s.await("both robots to halt", func(r report) bool { return r.Robots["pursuer"].still() && r.Robots["evader"].still() && !r.Running })
	if halted.Robots["pursuer"].At[0] > 1.4 || halted.Robots["evader"].At[0] < 3.6 {
		t.Errorf("the robots did not halt in mid-move: %+v", halted.Robots)
	}
	s.order("pace", sprint)
	s.order("estop", false) // it is latched: releasing it alone moves nothing
	later := s.await("two seconds to pass", func(r report) bool { return r.Time > halted.Time+2 })
	for name, robot := range later.Robots {
		if robot.At != halted.Robots[name].At {
			t.Errorf("%s went on from %v to %v", name, halted.Robots[name].At, robot.At)
		}
	}

	s.start()
	end := s.awaitEpisodes(1)
	if end.Captures != 1 || !end.Robots["evader"].ObeyedNav2 || end.Robots["pursuer"].Fastest > maxSpeed+1e-9 || end.LeastSeparation < 0.3 {
		t.Errorf("want a capture, with Nav2 steering within the driver's limits; got %+v", end)
	}
	for name, robot := range end.Robots {
		checkOnSpot(t, name, robot, end.Spots[name])
	}
	s.checkSilent()
}
