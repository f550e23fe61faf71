package interop

import (
	"math"
	"os"
	"regexp"
	"strings"
	"testing"

	"quarry/cmd/quarry/internal/doctor"
	"quarry/internal/ros/rostest"
)

// guide returns a machine with the game of docs/tutorials/robots.md, for robots of some radius, and the marks that the guide gives.
func guide(t *testing.T, name, radius string) (machine, map[string][3]float64) {
	page, err := os.ReadFile("../../../../docs/tutorials/robots.md")
	if err != nil {
		t.Fatal(err)
	}
	game := t.TempDir() + "/" + name + ".yaml"
	text := regexp.MustCompile("(?s)```yaml\n(.*?)```").FindSubmatch(page)[1]
	if err := os.WriteFile(game, []byte(strings.ReplaceAll(string(text), "0.11", radius)), 0o600); err != nil {
		t.Fatal(err)
	}
	return machine{t: t, env: rostest.Env(t), game: game}, map[string][3]float64{"pursuer": {0.5, 0.5, 0}, "evader": {2.5, 2.5, 0}}
}

// patiently are the parameters that keep a loaded machine from stopping a stock robot.
var patiently = []string{patientDriver, "pose_timeout:=5", "scan_timeout:=5"}

func (s *stack) awaitHold(words string) report {
	s.t.Helper()
	return s.await("the hold "+words, func(r report) bool { return strings.Contains(r.Hold, words) })
}

func (s *stack) awaitDriving() {
	s.t.Helper()
	s.await("a robot to drive", func(r report) bool { return r.Robots["pursuer"].Speed > 0 || r.Robots["evader"].Speed > 0 })
}

func (s *stack) awaitStandstill() report {
	s.t.Helper()
	return s.await("a standstill", func(r report) bool { return r.Robots["pursuer"].still() && r.Robots["evader"].still() })
}

// The robots' odometry reads 120° at first, their motors have a deadband and obey half a second late, and they have no timeout.
func TestStockRobotsPlayAsTheGuideSays(t *testing.T) {
	t.Parallel()
	for preset, radius := range map[string]string{"turtlebot3_burger": "0.11", "turtlebot4": "0.175"} {
		t.Run(preset, func(t *testing.T) {
			t.Parallel()
			m, marks := guide(t, preset, radius)
			s := m.stack("jazzy", settings{Starts: marks, Stamped: true, Pace: sprint, Console: true, Model: preset})
			m.laptop(patientReferee)
			for robot, mark := range marks {
				m.node("driver", append(patiently, "robot:="+robot, "preset:="+preset, poseParameter("placed_at", mark), "scan_stop_distance:=0.3")...)
			}
			s.awaitHold("waiting for the command start")
			m.awaitDiagnosis(func(r doctor.Report) bool { return len(r.Problems) == 0 && len(r.Advice) == 1 })

			s.order("command", "identify")
			for _, robot := range []string{"pursuer", "evader"} {
				s.await(robot+" to identify itself", func(r report) bool { return r.Robots[robot].Turned > 1.4 })
			}
			s.awaitHold("waiting for the command start")
			s.start()
			s.await("a stage to be played", func(r report) bool { return len(r.Percepts) >= 2 })

			s.order("pace", 1)
			s.awaitDriving()
			s.order("blind", true)
			s.awaitHold("the laser scan is stale or empty")
			s.awaitStandstill()
			s.order("blind", false)
			s.order("pace", sprint)
			end := s.await("three more stages", func(r report) bool { return len(r.Percepts) >= 4 || r.Episodes > 0 })
			for name, robot := range end.Robots {
				if math.Abs(robot.At[0]-1.5) > 1.25 || math.Abs(robot.At[1]-1.5) > 1.25 || end.LeastSeparation < 0.4 {
					t.Errorf("%s is at %v, and the robots came within %.2f m", name, robot.At, end.LeastSeparation)
				}
			}
		})
	}
}

func TestAHeadingThatDoesNotFitStartPoseHoldsTheGameUntilPlaced(t *testing.T) {
	t.Parallel()
	m := machine{t: t, env: rostest.Env(t), game: approach}
	s := m.stack("jazzy", settings{Starts: starts[approach], Pace: sprint, Console: true, Model: "turtlebot3_burger"})
	m.laptop(patientReferee, "autostart:=true", "episodes:=1")
	for robot, start := range starts[approach] {
		m.driver(robot, poseParameter("start_pose", start), patientDriver)
	}
	held := s.awaitHold("facing 120° from x: if the robot stands on start_pose, send placed")
	for name, robot := range s.await("a while", func(r report) bool { return r.Time > held.Time+2 }).Robots {
		if robot.Fastest > 0 || robot.Turned > 0 {
			t.Errorf("%s has moved", name)
		}
	}
	s.order("command", "placed")
	s.awaitHold("waiting for the command start")
	s.start()
	end := s.awaitEpisodes(1)
	for name, robot := range end.Robots {
		checkOnSpot(t, name, robot, end.Spots[name])
	}
}

func TestTheOperatorIsObeyed(t *testing.T) {
	t.Parallel()
	m := machine{t: t, env: rostest.Env(t), game: approach}
	s := m.stack("jazzy", settings{Starts: starts[approach], Pace: crawl, Console: true})
	m.laptop(patientReferee)
	for robot, start := range starts[approach] {
		m.driver(robot, poseParameter("placed_at", start), patientDriver)
	}
	s.awaitHold("waiting for the command start")
	for _, word := range []string{"stop", "halt"} {
		s.order("repeat", "start") // from a new publisher, as ros2 topic pub does
		s.await("the start", func(r report) bool { return r.Running })
		s.awaitDriving()
		s.order("command", word)
		s.await("the pause", func(r report) bool { return !r.Running })
		stopped := s.awaitStandstill()
		if later := s.await("more copies", func(r report) bool { return r.Copies >= stopped.Copies+3 }); later.Running || later.Starts != stopped.Starts {
			t.Errorf("after %s, a copy of start was obeyed", word)
		}
	}
}
