package nodes

import (
	"os/exec"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"quarry/internal/ros"
	"quarry/internal/ros/rostest"
	"quarry/internal/testkit/testprogram"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

func TestMain(m *testing.M) { testprogram.Main(m) }

func planFile(t testing.TB, game string) string {
	if game == "lost" {
		return testprogram.Plan(t, "internal/scenario/testdata/lost.yaml", 0.1)
	}
	return testprogram.Plan(t, "../config/games/"+game+".yaml", 1)
}

var everyNode = []string{wire.Referee, wire.Perception, wire.Pursuer, wire.Evader, "pursuer_driver", "evader_driver"}

// A stack is the nodes of one game, each a real process, and a probe that watches them.
type stack struct {
	testing.TB
	plan      string
	env       []string
	params    map[string][]string // by node, or by kind
	log       *rostest.Text
	processes map[string]*exec.Cmd

	probe   *ros.Node
	command *ros.Publisher[msgs.String]
	estop   *ros.Publisher[msgs.Bool]
	mu      sync.Mutex
	latest  msgs.State
}

func newStack(t testing.TB, game string) *stack {
	s := &stack{TB: t, plan: planFile(t, game), env: rostest.Env(t), log: new(rostest.Text), processes: map[string]*exec.Cmd{}}
	s.params = map[string][]string{wire.Referee: {"seed:=1", "intermission:=0"}, wire.Pursuer: {"seed:=1"}, wire.Evader: {"seed:=1"}}
	s.probe = rostest.Node(t, s.env, "probe")
	s.command = rostest.Publisher[msgs.String](t, s.probe, commandTopic, ros.Reliable)
	s.estop = rostest.Publisher[msgs.Bool](t, s.probe, estopTopic, ros.Reliable)
	listen(t, s.probe, stateTopic, func(m *msgs.State) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.latest = *m
	})
	t.Cleanup(func() {
		for _, cmd := range s.processes {
			_ = cmd.Process.Signal(syscall.SIGCONT)
			_ = cmd.Process.Signal(syscall.SIGTERM)
		}
		for _, cmd := range s.processes {
			_ = cmd.Wait()
		}
		if t.Failed() {
			t.Logf("the state is %+v, and the nodes said:\n%s", s.state(), s.log)
		}
	})
	return s
}

func listen[T any, P ros.MessagePointer[T]](t testing.TB, node *ros.Node, topic string, receive func(*T)) {
	t.Helper()
	if _, err := ros.Subscribe[T, P](node, topic, ros.Reliable, receive); err != nil {
		t.Fatal(err)
	}
}

func (s *stack) set(node string, params ...string) *stack {
	s.params[node] = append(s.params[node], params...)
	return s
}

// patient keeps a busy machine from tripping the watchdogs.
func (s *stack) patient() *stack {
	return s.set(wire.Referee, "node_timeout:=2").set(driverKind, "pose_timeout:=2", "link_timeout:=2")
}

func (s *stack) launch(names ...string) *stack {
	for _, name := range names {
		kind, params := name, []string{"plan:=" + s.plan}
		if robot, ok := strings.CutSuffix(name, wire.DriverOf("")); ok {
			kind, params = driverKind, slices.Concat(params, []string{"robot:=" + robot}, s.params[driverKind])
		}
		args := []string{"node", kind, "--ros-args"}
		for _, param := range slices.Concat(params, s.params[name]) {
			args = append(args, "-p", param)
		}
		cmd := exec.Command(testprogram.Path(s), args...)
		cmd.Env, cmd.Stderr = s.env, s.log
		cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
		if err := cmd.Start(); err != nil {
			s.Fatal(err)
		}
		s.processes[name] = cmd
	}
	return s
}

// signal signals a node's whole process group, as a terminal or a launcher would.
func (s *stack) signal(name string, signal syscall.Signal) {
	if err := syscall.Kill(-s.processes[name].Process.Pid, signal); err != nil {
		s.Fatal(err)
	}
}

// reap waits until a node has ended, and for a driver its guard too.
func (s *stack) reap(name string) error {
	defer delete(s.processes, name)
	return s.processes[name].Wait()
}

func (s *stack) state() msgs.State {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.latest
}

func (s *stack) await(what string, condition func(msgs.State) bool) {
	s.Helper()
	rostest.Eventually(s, what, func() bool { return condition(s.state()) })
}

// start sends the command until the game runs with nothing in its way.
func (s *stack) start() {
	s.Helper()
	var sent time.Time
	began := s.state().Stage
	s.await("the game to run", func(state msgs.State) bool {
		if !state.Running && time.Since(sent) > 100*time.Millisecond {
			sent = time.Now()
			_ = s.estop.Publish(&msgs.Bool{})
			_ = s.command.Publish(&msgs.String{Data: "pause"}) // or the start would be a copy of the last
			_ = s.command.Publish(&msgs.String{Data: "start"})
		}
		return state.Stage != began && state.Running && state.Hold == ""
	})
}
