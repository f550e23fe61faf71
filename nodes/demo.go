package nodes

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"

	"quarry/internal/ros"
	"quarry/internal/viewer"
	"quarry/nodes/internal/wire"
	"quarry/strategy"
)

// DemoOptions says what [Demo] plays, and how.
type DemoOptions struct {
	Program    string // the quarry command, which runs each node
	Plan       string // the plan's file
	Episodes   int    // 0 plays until an episode ends in a capture
	MaxStages  int    // 0 for [strategy.Horizon]
	Speed      float64
	Seed       *uint64 // at most 2⁶³ − 1; nil for the operating system's randomness
	ParamsFile string  // a ROS parameter file for every node, or ""
	Domain     *int    // the ROS domain, on loopback; nil for an unused one

	Listen string // where to serve the page: HOST:PORT, "off", or "" for the viewer's default
	Watch  bool   // wait for the command start, and with Episodes 0 play on until ctx ends
	Person bool   // a person plays the evader, on the page

	// OnStage is called with each stage, in order, once its moves are known. It may be nil.
	OnStage func(DemoStage)
	// Log takes the demo's progress and the nodes' warnings. It is written to from several goroutines.
	Log io.Writer
}

// A DemoResult sums up the episodes that a demo finished.
type DemoResult struct {
	Episodes      int     `json:"episodes"`
	Captures      int     `json:"captures"`
	MeanReturn    float64 `json:"mean_return"`
	MinSeparation float64 `json:"min_separation"` // between two robots' true centres, in metres
	MinClearance  float64 `json:"min_clearance"`  // from a robot's rim to a wall or obstacle
	Lower         float64 `json:"lower"`          // the plan's bounds on the expected return
	Upper         float64 `json:"upper"`
}

// Demo plays a plan on the built-in simulator, with every node a process of
// its own. It stays on loopback, and leaves no process behind. If ctx ends, it
// returns the result so far.
func Demo(ctx context.Context, options DemoOptions) (result DemoResult, err error) {
	h := &host{stderr: options.Log, began: time.Now()}
	if h.plan, h.table, err = loadPlan(options.Plan); err != nil {
		return result, err
	}
	if options.ParamsFile != "" { // or every node would say what is wrong with it
		if _, err := ros.ParseArgs([]string{"--ros-args", "--params-file", options.ParamsFile}); err != nil {
			return result, err
		}
	}
	var domain *ros.Domain
	if options.Domain != nil {
		domain = &ros.Domain{ID: *options.Domain}
	} else {
		// Not the user's own: a real robot on this machine might take the commands for its own.
		if domain, err = ros.PrivateDomain(ctx); err != nil {
			return result, err
		}
		defer domain.Release()
	}
	quiet, _ := ros.ParseArgs([]string{"--ros-args", "--log-level", "warn"})
	if h.Node, err = ros.NewNode(ros.Config{Name: "demo", Args: quiet, Env: domain.Env(), Stderr: options.Log}); err != nil {
		return result, err
	}
	defer h.close()
	audience := newAudience(h, options)
	if h.err != nil {
		return result, h.err
	}

	cast := demoCast(h.table, options)
	_, _ = fmt.Fprintf(options.Log, "Starting %d nodes on loopback, in ROS domain %d.\n", len(cast), domain.ID)
	troupe := &troupe{program: options.Program, env: domain.Env(), log: options.Log, failed: h.Stop}
	for _, r := range cast {
		if err = troupe.start(r); err != nil {
			break
		}
	}
	if err == nil {
		err = h.Spin(ctx)
	}
	printed := troupe.stop()
	if err != nil {
		return result, err
	}

	var report simReport
	if err := json.Unmarshal(printed[wire.Sim], &report); err != nil && ctx.Err() == nil {
		return result, errors.New("the simulator ended without its report")
	}
	score, bounds := audience.score, h.plan.Bounds()
	return DemoResult{
		Episodes: int(score.Episodes), Captures: int(score.Captures), MeanReturn: score.TotalReturn / float64(max(score.Episodes, 1)),
		MinSeparation: report.MinSeparation, MinClearance: report.MinClearance, Lower: bounds.Lower, Upper: bounds.Upper,
	}, nil
}

// A role is one process of the demo.
type role struct {
	name, kind string
	params     []string // name:=value
	file       string   // a parameter file, which overrides them
}

// demoCast lists the demo's nodes, in the order in which they start.
func demoCast(table *wire.Table, options DemoOptions) []role {
	// The simulator waits for the drivers, so a busy machine need not stop the game.
	const timeout = "2.0"
	const intermission = 4.0 // simulated seconds
	var seeded []string
	if options.Seed != nil {
		seeded = []string{"seed:=" + strconv.FormatUint(*options.Seed, 10)}
	}
	with := func(params ...string) []string { return append(params, seeded...) }
	cast := []role{
		{name: wire.Sim, params: with(fmt.Sprintf("speed:=%f", options.Speed))},
		{name: wire.Referee, params: with(
			"episodes:="+strconv.Itoa(options.Episodes), "node_timeout:="+timeout, fmt.Sprintf("intermission:=%f", intermission/options.Speed),
			"max_stages:="+strconv.Itoa(cmp.Or(options.MaxStages, strategy.Horizon(table.Arena))))},
		{name: wire.Perception},
		{name: wire.Pursuer, params: with("deadline:=0")},
		{name: wire.Evader, params: with("deadline:=0", "person:="+strconv.FormatBool(options.Person))},
		{name: viewerKind, params: []string{"listen:=" + strconv.Quote(cmp.Or(options.Listen, viewer.DefaultAddress))}},
	}
	for _, robot := range table.Names() {
		cast = append(cast, role{name: wire.DriverOf(robot), kind: driverKind,
			params: []string{"robot:=" + strconv.Quote(robot), "pose_timeout:=" + timeout, "link_timeout:=" + timeout}})
	}
	for i := range cast {
		r := &cast[i]
		r.kind, r.file = cmp.Or(r.kind, r.name), options.ParamsFile
		r.params = append(r.params, "plan:="+strconv.Quote(options.Plan))
	}
	return cast
}
