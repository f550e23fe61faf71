package interop

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"quarry/internal/ros/rostest"
	"quarry/internal/testkit/testpeer"
	"quarry/internal/testkit/testprogram"
)

const (
	grid     = "../../../../config/games/grid3x3.yaml"
	approach = "testdata/approach.yaml"

	maxSpeed = 0.6
)

// starts holds each game's starts, with headings that no axis shares.
var starts = map[string]map[string][3]float64{
	grid:     {"pursuer": {0.3, 0.3, 0.4}, "evader": {2.7, 2.7, -2}},
	approach: {"pursuer": {0.5, 0.5, 0.1}, "evader": {4.5, 0.5, 3}},
}

func TestMain(m *testing.M) { testprogram.Main(m) }

func plan(t testing.TB, game string) string { return testprogram.Plan(t, game, 1) }

// shortEpisode finds a seed with which quarry play ends in an early capture, and its return.
func shortEpisode(t testing.TB, game string) (seed int, value float64) {
	t.Helper()
	for seed = range 200 {
		output, err := exec.Command(testprogram.Path(t), "play", plan(t, game), "--json", "--episodes=1", "--max-stages=4", fmt.Sprint("--seed=", seed)).Output()
		var result struct {
			Return float64 `json:"mean_return"`
		}
		if err != nil || json.Unmarshal(output, &result) != nil {
			t.Fatalf("play: %v: %s", err, output)
		}
		if result.Return > 0 {
			return seed, result.Return
		}
	}
	t.Fatal("no seed gives an early capture")
	return 0, 0
}

// machine is where processes run: here, in a private domain, or on a host of a test network.
type machine struct {
	t        testing.TB
	env      []string
	host     *rostest.Host
	game     string
	planFile string // in place of the game's
	seed     int
	program  string   // "" for the one that the tests build
	args     []string // for each process, after --ros-args
}

// with returns a machine whose processes get more ROS arguments.
func (m machine) with(args ...string) machine {
	m.args = slices.Concat(m.args, args)
	return m
}

func (m machine) prepare(cmd *exec.Cmd) *exec.Cmd {
	if m.host != nil {
		return m.host.Enter(cmd)
	}
	return cmd
}

// node starts a node, with parameters given as name:=value.
func (m machine) node(name string, parameters ...string) *rostest.Process {
	m.t.Helper()
	if m.planFile == "" {
		m.planFile = plan(m.t, m.game)
	}
	args := []string{"node", name, "--ros-args", "-p", "plan:=" + m.planFile}
	for _, parameter := range parameters {
		args = append(args, "-p", parameter)
	}
	cmd := exec.Command(cmp.Or(m.program, testprogram.Path(m.t)), append(args, m.args...)...)
	cmd.Env = m.env
	return rostest.Run(m.t, m.prepare(cmd))
}

// laptop starts the nodes that need no robot.
func (m machine) laptop(refereeParameters ...string) []*rostest.Process {
	m.t.Helper()
	seed := fmt.Sprint("seed:=", m.seed)
	return []*rostest.Process{
		m.node("referee", append([]string{"intermission:=0", seed}, refereeParameters...)...),
		m.node("perception"), m.node("pursuer", seed), m.node("evader", seed),
	}
}

// driver starts a driver that is quick, and patient with a loaded machine's poses.
func (m machine) driver(robot string, parameters ...string) *rostest.Process {
	m.t.Helper()
	return m.node("driver", append([]string{
		"robot:=" + robot, fmt.Sprint("max_speed:=", maxSpeed), "max_acceleration:=1.5", "max_turn_rate:=3", "max_turn_acceleration:=8",
		"pose_timeout:=5", "stuck_timeout:=120",
	}, parameters...)...)
}

func poseParameter(name string, pose [3]float64) string {
	return fmt.Sprintf("%s:=[%g,%g,%g]", name, pose[0], pose[1], pose[2])
}

// settings are those of testdata/stack.py.
type settings struct {
	Starts     map[string][3]float64
	Stamped    bool
	Clock      bool    // the robots' time goes out on /clock
	Pace       float64 // the robots' seconds to one of ours, at most
	ArenaOnMap *[3]float64
	Nav2Speeds map[string]float64
	Nav2Action bool   // the stand-in has an action server, and recoveries
	Nav2Ways   string // the action by which it also takes whole ways, if any
	Console    bool
	Model      string       // of testdata/stock.py, or empty for an ideal base
	Room       [][2]float64 // its corners, for the lasers of a search
}

// The paces: so slow that a move lasts long enough to be cut short, and as fast as is answered.
const (
	crawl  = 0.2
	sprint = 10
)

type robotReport struct {
	At                   [2]float64
	Speed, Turn, Fastest float64
	StoppedAt            float64  // when it was last told to stop, in Unix seconds
	Turned               float64  // the furthest from its first heading
	Goals                []string // how each of Nav2's ended, or "active"
	Actions              []string // by which they came
	ObeyedRecovery       bool
	ObeyedNav2           bool
}

func (r robotReport) still() bool { return r.Speed == 0 && r.Turn == 0 }

func (r robotReport) distanceTo(x, y float64) float64 { return math.Hypot(r.At[0]-x, r.At[1]-y) }

// report is what the stack prints.
type report struct {
	Time, LeastSeparation float64
	Robots                map[string]robotReport

	Graph              map[string]struct{ Publishes, Subscribes []string }
	EstopReaders       int
	Unread, Diagnosed  []string
	Loggers            []string // those heard on /rosout
	Percepts           [][2]int // stage and class
	Running            bool
	Starts, Copies     int // obeyed by the referee; sent by the order repeat
	Hold               string
	Episodes, Captures int
	Return             float64
	Spots              map[string][2]float64
	Search             searchReport
}

// stack is a running testdata/stack.py.
type stack struct {
	t       testing.TB
	process *rostest.Process
	output  *rostest.Text
	orders  io.Writer
}

func (m machine) stack(distro string, s settings) *stack {
	m.t.Helper()
	argument, err := json.Marshal(s)
	if err != nil {
		m.t.Fatal(err)
	}
	cmd := m.prepare(testpeer.Rclpy(m.t, distro, m.env, "testdata/stack.py", append([]string{string(argument), "--ros-args"}, m.args...)...))
	orders, err := cmd.StdinPipe()
	if err != nil {
		m.t.Fatal(err)
	}
	process := rostest.Run(m.t, cmd)
	return &stack{m.t, process, process.Output, orders}
}

func (s *stack) order(words ...any) {
	s.t.Helper()
	if _, err := fmt.Fprintln(s.orders, words...); err != nil {
		s.t.Fatal(err)
	}
}

// await returns the latest report, once it is one that is wanted.
func (s *stack) await(what string, wanted func(report) bool) (latest report) {
	s.t.Helper()
	rostest.Eventually(s.t, what, func() bool {
		text := s.output.String()
		text = text[:strings.LastIndex(text, "}\n")+1]
		latest = report{}
		at := strings.LastIndex(text, "report {")
		return at >= 0 && json.Unmarshal([]byte(text[at+len("report "):]), &latest) == nil && wanted(latest)
	})
	return latest
}

// start says start until the referee has heard it.
func (s *stack) start() {
	s.t.Helper()
	var said float64
	s.await("the game to run", func(r report) bool {
		if !r.Running && r.Time != said {
			said = r.Time
			s.order("command", "pause") // or the start would be a copy of the last
			s.order("command", "start")
		}
		return r.Running
	})
}

// awaitEpisodes gives each stage the whole of a test's patience.
func (s *stack) awaitEpisodes(episodes int) report {
	s.t.Helper()
	var last report
	for last.Episodes < episodes {
		before := fmt.Sprint(last.Spots, last.Percepts, last.Episodes)
		last = s.await("the game to go on", func(r report) bool { return fmt.Sprint(r.Spots, r.Percepts, r.Episodes) != before })
	}
	return last
}

// checkSilent fails the test if rclpy, rmw or Fast DDS has logged anything.
func (s *stack) checkSilent() {
	s.t.Helper()
	for line := range strings.Lines(s.output.String()) {
		if strings.HasSuffix(line, "\n") && !strings.HasPrefix(line, "report {") {
			s.t.Errorf("rclpy logged: %s", line)
		}
	}
}

// checkOnSpot fails the test unless the robot stands where the referee has it.
func checkOnSpot(t *testing.T, name string, robot robotReport, spot [2]float64) {
	t.Helper()
	if off := robot.distanceTo(spot[0], spot[1]); off > 0.05 {
		t.Errorf("%s is at %v, %.3f m from its spot", name, robot.At, off)
	}
}
