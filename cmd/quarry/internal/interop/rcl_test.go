package interop

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"

	"quarry/cmd/quarry/internal/doctor"
	"quarry/internal/ros/rostest"
	"quarry/internal/ros/transport"
	"quarry/internal/testkit/testpeer"
	"quarry/internal/testkit/testprogram"
)

// rclMachine is a host of its own, where a distribution and quarry_rcl are sourced.
func rclMachine(t testing.TB, distro string, settings ...string) machine {
	env := testpeer.Sourced(t, distro, append(rostest.DefaultEnv(), settings...))
	return machine{t: t, env: env, host: rostest.Network(t, 1)[0], game: approach}
}

func (m machine) on(transport string) machine { return m.with("-p", "transport:="+transport) }

func (m machine) drivers(parameters ...string) (drivers []*rostest.Process) {
	for robot, start := range starts[m.game] {
		drivers = append(drivers, m.driver(robot, append([]string{poseParameter("start_pose", start), patientDriver}, parameters...)...))
	}
	return drivers
}

func (m machine) serveDiscovery(distro string) {
	args := map[string][]string{"jazzy": {"-i", "0"}, "kilted": {"42"}}[distro] // its id; the number of its command "server"
	server := exec.Command(testpeer.Cached(m.t, "venv", distro, "bin", "fast-discovery-server"), append(args, "-l", "127.0.0.1", "-p", "11811")...)
	server.Env = rostest.Without(m.env, "ROS_DISCOVERY_SERVER")
	rostest.Run(m.t, m.prepare(server))
}

func checkCapture(t *testing.T, s *stack) {
	t.Helper()
	end := s.awaitEpisodes(1)
	if end.Captures != 1 || end.LeastSeparation < 0.3 {
		t.Errorf("want a capture with no contact, and got %+v", end)
	}
	for name, robot := range end.Robots {
		checkOnSpot(t, name, robot, end.Spots[name])
	}
}

func TestEpisodesOverRcl(t *testing.T) {
	t.Parallel()
	for _, distro := range testpeer.Distros {
		for name, c := range map[string]struct {
			laptop, robots string
			server         bool
		}{
			"simple discovery": {"rcl", "rcl", false},
			"discovery server": {"auto", "auto", true}, // where cyclone would find nobody
			"both transports":  {map[string]string{"jazzy": "rcl", "kilted": "cyclone"}[distro], map[string]string{"jazzy": "cyclone", "kilted": "rcl"}[distro], false},
		} {
			t.Run(distro+"/"+name, func(t *testing.T) {
				t.Parallel()
				m := rclMachine(t, distro)
				if c.server {
					m.env = append(m.env, "ROS_DISCOVERY_SERVER=127.0.0.1:11811")
					m.serveDiscovery(distro)
				}
				tools := m
				tools.env = append(slices.Clip(m.env), "ROS_SUPER_CLIENT=TRUE") // as the console needs, to look at the graph
				s := tools.stack(distro, settings{Starts: starts[approach], Stamped: distro == "kilted", Pace: sprint, Console: true})
				nodes := append(m.on(c.laptop).laptop("episodes:=1", patientReferee), m.on(c.robots).drivers()...)
				if c.server {
					m.awaitDiagnosis(func(r doctor.Report) bool { return len(r.Problems) == 0 && slices.Equal(r.Nodes, quarryNodes) })
				}
				s.start()
				checkCapture(t, s)
				for _, node := range nodes {
					if log := node.Output.String(); strings.Contains(log, "mismatch") || strings.Contains(log, "also writes") {
						t.Errorf("a false alarm:\n%s", log)
					}
				}
			})
		}
	}
}

// exchange is a call of testdata/operator_client.py, and the start of its answer.
type exchange struct {
	call []any
	want string
}

func (m machine) operate(distro string, exchanges ...exchange) {
	m.t.Helper()
	var calls [][]any
	for _, e := range exchanges {
		calls = append(calls, e.call)
	}
	argument, err := json.Marshal(calls)
	if err != nil {
		m.t.Fatal(err)
	}
	client := rostest.Run(m.t, m.prepare(testpeer.Rclpy(m.t, distro, m.env, "testdata/operator_client.py", string(argument))))
	client.Wait(m.t)
	answers := strings.Split(client.Output.String(), "answer ")[1:]
	for i, e := range exchanges {
		if i >= len(answers) || !strings.HasPrefix(answers[i], e.want) {
			m.t.Fatalf("%v: want %q, and the answers are %q", e.call, e.want, answers)
		}
	}
}

// holdBy sets the emergency stop until the referee gives that reason to hold the game.
func (s *stack) holdBy(pressed bool, hold string) {
	s.t.Helper()
	var said float64
	s.await(hold, func(r report) bool {
		if r.Time != said {
			said = r.Time
			s.order("estop", pressed)
		}
		return strings.Contains(r.Hold, hold)
	})
}

func TestRclpyUsesTheParametersAndServices(t *testing.T) {
	t.Parallel()
	const driver, referee, lowered = "/pursuer_driver", "/referee", 0.25
	say := func(want string, call ...any) exchange { return exchange{call, want} }
	for _, distro := range testpeer.Distros {
		t.Run(distro, func(t *testing.T) {
			t.Parallel()
			m := rclMachine(t, distro)
			s := m.stack(distro, settings{Starts: starts[approach], Pace: sprint, Console: true})
			m.laptop("episodes:=1", patientReferee)
			m.driver("pursuer", poseParameter("start_pose", starts[approach]["pursuer"]), patientDriver)
			s.await("the referee to miss a driver", func(r report) bool { return strings.Contains(r.Hold, "evader_driver") })
			m.operate(distro,
				say("autostart episodes external ", referee, "list"),
				say("max_speed\n", driver, "list", "max_speed", "max"),
				say(`["pursuer", 0.6, false, [0.5, 0.5, 0.1], "auto", null]`, driver, "get", "robot", "max_speed", "holonomic", "start_pose", "transport", "nothing"),
				say("[1, []]", referee, "get", "episodes", "external"),
				say("[2, 9, 0]", referee, "types", "episodes", "external", "nothing"),
				say("type 3, read-only False, range [(0.02, 0.6)]: In m/s.", driver, "describe", "max_speed"),
				say("type 4, read-only True, range []: The robot of the game", driver, "describe", "robot"),
				say("no: link_timeout is read-only", driver, "set", "link_timeout", 9.5),
				say(`no: /pursuer_driver has no parameter "max_sped"; did you mean "max_speed"?`, driver, "set", "max_sped", 0.1),
				say("no: max_speed takes a number", driver, "set", "max_speed", "slow"),
				say("no: max_speed must be from 0.02 to the 0.6 that the node was started with; yes", driver, "set", "max_speed", 0.7, "max_turn_rate", 2),
				say("yes", driver, "set", "max_speed", lowered),
				say("no: robot is read-only", driver, "atomically", "max_speed", 0.5, "robot", "evader"),
				say("[0.25, 2.0]", driver, "get", "max_speed", "max_turn_rate"),
				say("yes: the game was not running", referee, "trigger", "pause"),
				say("yes: reset", referee, "trigger", "reset"),
				say("yes: started, but held: ", referee, "trigger", "start"),
				say("yes: paused at stage 0", referee, "trigger", "pause"),
			)
			m.driver("evader", poseParameter("start_pose", starts[approach]["evader"]), patientDriver)
			s.holdBy(true, "the emergency stop is pressed")
			m.operate(distro, say("no: not started: the emergency stop is pressed", referee, "trigger", "start"))
			s.holdBy(false, "send start to go on")
			m.operate(distro, say("yes: ", referee, "trigger", "start"))
			if fastest := s.awaitEpisodes(1).Robots["pursuer"].Fastest; fastest == 0 || fastest > lowered+1e-9 {
				t.Errorf("the pursuer drove at up to %v m/s", fastest)
			}
		})
	}
}

func TestRclServesABaseThatIsReadInBothTypesAndLeavesNoSharedMemory(t *testing.T) {
	t.Parallel()
	m := rclMachine(t, "kilted")
	onCyclone := m
	onCyclone.env = rostest.DefaultEnv()
	for _, kind := range []string{"twist", "twist_stamped"} {
		onCyclone.with("-r", "__node:=sim_"+kind).node("sim", "cmd_vel_type:="+kind)
	}
	driver := m.driver("pursuer")
	watcher := m
	watcher.env = append(slices.Clone(m.env), "FASTDDS_BUILTIN_TRANSPORTS=UDPv4") // so that all shared memory is the driver's
	s := watcher.stack("kilted", settings{Starts: map[string][3]float64{}, Pace: 1, Console: true})
	s.await("the driver and its guard to write both types", func(r report) bool {
		return !slices.ContainsFunc([]string{"/pursuer_driver", "/_pursuer_driver_helper1", "/pursuer_driver_guard", "/_pursuer_driver_guard_helper1"},
			func(node string) bool { return !slices.Contains(r.Graph[node].Publishes, "/pursuer/cmd_vel") })
	})
	if len(m.host.SharedMemory()) == 0 {
		t.Error("no shared memory is in use")
	}
	s.process.Stop()
	before := m.host.SharedMemory()
	driver.Signal(syscall.SIGTERM)
	if status := driver.Wait(t); status != 0 {
		t.Errorf("the driver exited with status %d", status)
	}
	// ROS's tracing makes two small files for all processes, and never removes them.
	if left := slices.DeleteFunc(m.host.SharedMemory(), func(name string) bool { return strings.HasPrefix(name, "lttng-ust-wait") }); len(left) > 0 {
		t.Errorf("of %v, these are left: %v", before, left)
	}
}

func TestAnUnusableRclIsExplained(t *testing.T) {
	t.Parallel()
	plain := rostest.Env(t)
	sourced := testpeer.Sourced(t, "jazzy", plain)
	withoutMessages := strings.Replace(transport.Environment(sourced).Get("LD_LIBRARY_PATH"), "/ros/jazzy/lib", "/none", 1)
	for _, c := range []struct {
		env  []string
		want string
	}{
		{plain, "the package quarry_rcl is not in AMENT_PREFIX_PATH: build it with colcon"},
		{append(slices.Clip(sourced), "ROS_DISTRO=kilted"), "was built for jazzy, but ROS_DISTRO is kilted"},
		{append(slices.Clip(sourced), "RMW_IMPLEMENTATION=rmw_cyclonedds_cpp"), "rmw_cyclonedds_cpp, which is not installed"},
		{append(slices.Clip(sourced), "LD_LIBRARY_PATH="), "libquarry_rcl.so does not load"},
		{append(slices.Clip(sourced), "ROS_DOMAIN_ID=233"), "ROS_DOMAIN_ID"},
		{append(slices.Clip(sourced), "LD_LIBRARY_PATH="+withoutMessages), "the package quarry_msgs is missing"},
	} {
		referee := machine{t: t, env: c.env, game: approach}.on("rcl").node("referee")
		if status := referee.Wait(t); status != 2 || !strings.Contains(referee.Output.String(), c.want) {
			t.Errorf("want status 2 and %q; got %d and %s", c.want, status, referee.Output)
		}
	}
	stale := machine{t: t, env: append(slices.Clip(sourced), "ROS_DISTRO=kilted"), game: approach}
	log := stale.node("referee").Output
	log.Await(t, "using the transport cyclone, since rcl cannot be used")
	log.Await(t, "waiting for")
}

// With a discovery server that is not there, no two nodes on rcl would find each other.
func TestTheDemoIgnoresWhatIsSourced(t *testing.T) {
	t.Parallel()
	m := rclMachine(t, "kilted", "ROS_DISCOVERY_SERVER=127.0.0.1:11811", "ROS_DOMAIN_ID=3")
	demo := exec.Command(testprogram.Path(t), "demo", plan(t, approach), "--episodes=1", "--json")
	demo.Env = m.env
	p := rostest.Run(t, m.prepare(demo))
	if status := p.Wait(t); status != 0 || len(m.host.SharedMemory()) > 0 {
		t.Errorf("the demo exited with status %d, and left %v", status, m.host.SharedMemory())
	}
}

// BenchmarkMemoryOverRcl gives the peak resident memory of the largest node, after an episode of the 3×3 game.
func BenchmarkMemoryOverRcl(b *testing.B) {
	for _, distro := range testpeer.Distros {
		b.Run(distro, func(b *testing.B) {
			m := rclMachine(b, distro)
			m.game = grid
			m.seed, _ = shortEpisode(b, grid)
			s := m.stack(distro, settings{Starts: starts[grid], Pace: sprint, Console: true})
			nodes := append(m.on("rcl").laptop("episodes:=1", patientReferee), m.on("rcl").drivers()...)
			s.start()
			s.awaitEpisodes(1)
			largest := 0.0
			for _, node := range nodes {
				status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", node.PID())) // then the scan fails
				_, peak, _ := strings.Cut(string(status), "VmHWM:")
				var kibibytes float64
				if _, err := fmt.Sscan(peak, &kibibytes); err != nil {
					b.Fatal(err)
				}
				largest = max(largest, kibibytes*1024/1e6)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(largest, "MB")
		})
	}
}
