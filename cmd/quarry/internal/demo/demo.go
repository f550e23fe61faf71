// Package demo plays a plan on the built-in simulator, with every node a
// process of its own. It knows the nodes as a user does, by their parameters and topics.
package demo

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"

	"quarry/game"
	"quarry/internal/input/address"
	"quarry/internal/ros"
	"quarry/strategy"
)

// The nodes that are named more than once.
const (
	sim     = "sim"
	referee = "referee"
	pursuer = "pursuer"
	evader  = "evader"
)

// Options says what [Run] plays, and how.
type Options struct {
	Program    string // the quarry command, which runs each node
	PlanFile   string // holds the plan
	Episodes   int    // 0 plays until an episode ends in a capture
	MaxStages  int    // 0 for [strategy.Horizon]
	Speed      float64
	Seed       *uint64 // at most 2⁶³ − 1; nil for the operating system's randomness
	ParamsFile string  // a ROS parameter file for every node, or ""
	Domain     *int    // the ROS domain, on loopback; nil for an unused one

	Listen string // where to serve the page: HOST:PORT, "off", or "" for the viewer's default
	Watch  bool   // wait for the command start, and with Episodes 0 play on until ctx ends
	Person bool   // a person plays the evader, on the page

	// Simulator, if not nil, starts the robots in place of the built-in ones, in the
	// domain of env. It calls end if the demo should. It measures the distances itself.
	Simulator func(env []string, end func(error)) (stop func(), err error)

	// OnStage is called with each stage, in order, once its moves are known. It may be nil.
	OnStage func(Stage)
	// Log takes the demo's progress and the nodes' warnings. It is written to from several goroutines.
	Log io.Writer
}

// A Result sums up the episodes that a demo finished.
type Result struct {
	Episodes      int     `json:"episodes"`
	Captures      int     `json:"captures"`
	MeanReturn    float64 `json:"mean_return"`
	MinSeparation float64 `json:"min_separation"` // between two robots' true centres, in metres
	MinClearance  float64 `json:"min_clearance"`  // from a robot's rim to a wall or obstacle
	Lower         float64 `json:"lower"`          // the plan's bounds on the expected return
	Upper         float64 `json:"upper"`
	Judge         any     `json:"judge,omitempty"` // the report of another simulator's judge
}

// Run plays the demo. It stays on loopback, and leaves no process behind. If
// ctx ends, it returns the result so far.
func Run(ctx context.Context, plan *strategy.Plan, options Options) (result Result, err error) {
	arena, err := game.ArenaOf(plan.Model())
	if err != nil {
		return result, err
	}
	var monitor *monitor
	printed, err := run(ctx, options, processesOf(arena, options), func(node *ros.Node) (err error) {
		monitor, err = newMonitor(node, arena, options)
		return err
	})
	if err != nil {
		return result, err
	}

	// The simulator reports the two distances.
	if err := json.Unmarshal(printed[sim], &result); err != nil && ctx.Err() == nil && options.Simulator == nil {
		return result, errNoReport
	}
	score, bounds := monitor.score, plan.Bounds()
	result.Episodes, result.Captures = int(score.Episodes), int(score.Captures)
	result.MeanReturn, result.Lower, result.Upper = score.TotalReturn/float64(max(score.Episodes, 1)), bounds.Lower, bounds.Upper
	return result, nil
}

var errNoReport = errors.New("the simulator ended without its report")

// run runs processes until the node that follows them stops, and returns what each printed.
func run(ctx context.Context, options Options, processes []process, follow func(*ros.Node) error) (printed map[string][]byte, err error) {
	if options.ParamsFile != "" { // or every node would say what is wrong with it
		if _, err := ros.ParseArgs([]string{"--ros-args", "--params-file", options.ParamsFile}); err != nil {
			return nil, err
		}
	}
	var domain *ros.Domain
	if options.Domain != nil {
		domain = &ros.Domain{ID: *options.Domain}
	} else {
		// Not the user's own: a real robot on this machine might take the commands for its own.
		if domain, err = ros.PrivateDomain(ctx); err != nil {
			return nil, err
		}
		defer domain.Release()
	}
	quiet, _ := ros.ParseArgs([]string{"--ros-args", "--log-level", "warn"})
	node, err := ros.NewNode(ros.Config{Name: "demo", Args: quiet, Env: domain.Env(), Stderr: options.Log})
	if err != nil {
		return nil, err
	}
	defer node.Close()
	if options.Simulator != nil {
		stop, err := options.Simulator(domain.Env(), node.Stop)
		if err != nil {
			return nil, err
		}
		defer stop()
	}
	if err := follow(node); err != nil {
		return nil, err
	}

	_, _ = fmt.Fprintf(options.Log, "Starting %d nodes on loopback, in ROS domain %d.\n", len(processes), domain.ID)
	launcher := &launcher{program: options.Program, env: domain.Env(), log: options.Log, failed: node.Stop}
	for _, r := range processes {
		if err = launcher.start(r); err != nil {
			break
		}
	}
	if err == nil {
		err = node.Spin(ctx)
	}
	return launcher.stop(), err
}

// A process is one process of the demo.
type process struct {
	name, kind string
	params     []string // name:=value
	file       string   // a parameter file, which overrides them
}

// processesOf lists the demo's nodes, in the order in which they start.
func processesOf(arena *game.Arena, options Options) []process {
	// The simulator waits for the drivers, so a busy machine need not stop the game.
	const timeout = "2.0"
	const intermission = 4.0 // simulated seconds
	with := options.seeded
	processes := []process{
		{name: sim, params: with(fmt.Sprintf("speed:=%f", options.Speed))},
		{name: referee, params: with(
			"episodes:="+strconv.Itoa(options.Episodes), "node_timeout:="+timeout, fmt.Sprintf("intermission:=%f", intermission/options.Speed),
			"max_stages:="+strconv.Itoa(cmp.Or(options.MaxStages, strategy.Horizon(arena))))},
		{name: "perception"},
		{name: pursuer, params: with("deadline:=0")},
		{name: evader, params: with("deadline:=0", "person:="+strconv.FormatBool(options.Person))},
		options.viewer(),
	}
	for _, robot := range arena.Robots() {
		processes = append(processes, driverOf(robot.Name, timeout))
	}
	return options.complete(processes)
}

func driverOf(robot, timeout string, params ...string) process {
	return process{name: robot + "_driver", kind: "driver", params: append(params, "robot:="+strconv.Quote(robot), "pose_timeout:="+timeout, "link_timeout:="+timeout)}
}

func (o Options) viewer(params ...string) process {
	return process{name: "viewer", params: append(params, "listen:="+strconv.Quote(cmp.Or(o.Listen, address.Default)))}
}

// seeded adds the seed, if there is one, to some parameters.
func (o Options) seeded(params ...string) []string {
	if o.Seed == nil {
		return params
	}
	return append(params, "seed:="+strconv.FormatUint(*o.Seed, 10))
}

// complete gives each process what all have. The first is the simulator, which another may replace.
func (o Options) complete(processes []process) []process {
	if o.Simulator != nil {
		processes = processes[1:]
	}
	for i := range processes {
		r := &processes[i]
		r.kind, r.file = cmp.Or(r.kind, r.name), o.ParamsFile
		r.params = append(r.params, "plan:="+strconv.Quote(o.PlanFile))
	}
	return processes
}
