// Package nodes runs the ROS 2 nodes that play a plan on robots.
//
// The logic of each node is a state machine under internal/, which knows
// nothing of DDS or of the time of day. This package gives each its parameters,
// topics and clock.
package nodes

import (
	"context"
	"fmt"
	"io"
	"maps"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"quarry/game"
	"quarry/internal/abandon"
	"quarry/internal/input/badinput"
	"quarry/internal/input/suggest"
	"quarry/internal/ros"
	"quarry/nodes/internal/play"
	"quarry/nodes/internal/wire"
	"quarry/strategy"
)

// A kind is one sort of node, holding its parameters.
type kind interface {
	// declare declares every parameter but plan.
	declare(p *parameters)
	// start opens the topics and starts the timers.
	start(h *host) error
}

// kinds makes a node of each name, with its parameters at their defaults.
var kinds = map[string]func() kind{
	wire.Perception: func() kind { return new(perceptionNode) },
	wire.Pursuer:    func() kind { return newPursuerNode() },
	wire.Evader:     func() kind { return newEvaderNode() },
	wire.Referee:    func() kind { return newRefereeNode() },
	wire.Sim:        func() kind { return newSimNode() },
	driverKind:      func() kind { return newDriverNode() },
	viewerKind:      func() kind { return newViewerNode() },
}

func kindNames() []string { return slices.Sorted(maps.Keys(kinds)) }

// nodeNames returns the default names of a game's nodes.
func nodeNames(setup *play.Setup) []string {
	names := slices.DeleteFunc(kindNames(), func(name string) bool { return name == driverKind })
	for _, robot := range setup.Robots {
		names = append(names, wire.DriverOf(robot.Name))
	}
	return names
}

// Run runs the named node until ctx ends. The arguments are empty, or begin with --ros-args.
//
// A driver starts its guard by running this program again as "node guard
// ARGS", which must lead to Run(ctx, "guard", ARGS, os.Stdout, os.Stderr).
func Run(ctx context.Context, name string, rosArgs []string, stdout, stderr io.Writer) error {
	args, err := ros.ParseArgs(rosArgs)
	if err != nil {
		return err
	}
	if name == guardKind {
		return runGuard(ctx, args, stdout, stderr)
	}
	newKind, known := kinds[name]
	if !known {
		return badinput.Errorf("there is no node %q; %s", name, suggest.Hint(name, kindNames()))
	}
	node, kindName := newKind(), name
	if name == driverKind {
		if name, args, err = identifyDriver(args); err != nil {
			return err
		}
	}
	p := parametersOf(node)
	if err := p.load(args, name); err != nil {
		return err
	}
	h := &host{args: args, stdout: stdout, stderr: stderr, began: time.Now()}
	err = abandon.When(ctx, func() (err error) {
		h.plan, h.setup, err = loadPlan(p.plan, slices.Contains(needBounds, kindName))
		return err
	})
	if ctx.Err() != nil {
		return nil //nolint:nilerr // a node that is told to end has not failed
	}
	if err != nil {
		return err
	}
	debug.FreeOSMemory() // reading a plan leaves far more garbage than play ever makes
	if h.Node, err = ros.NewNode(ros.Config{Name: name, Args: args, Params: &p.Params, Peers: nodeNames(h.setup), Stderr: stderr}); err != nil {
		return err
	}
	defer h.close()
	if err := node.start(h); err != nil || h.err != nil {
		return h.firstError(err)
	}
	return h.Spin(ctx)
}

// needBounds are the nodes that load and prove a whole plan. The rest read only its game.
var needBounds = []string{wire.Pursuer, wire.Evader}

func loadPlan(path string, whole bool) (plan *strategy.Plan, setup *play.Setup, err error) {
	if strings.TrimSpace(path) == "" {
		return nil, nil, badinput.Errorf("the parameter plan is not set: add --ros-args -p plan:=FILE, with a file from quarry solve")
	}
	var model game.Model
	var id string
	if !whole {
		model, id, err = strategy.ReadPlanGame(path)
	} else if plan, err = strategy.ReadPlan(path); err == nil {
		model, id = plan.Model(), plan.ID()
	}
	if err != nil {
		return nil, nil, err
	}
	arena, err := game.ArenaOf(model)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return plan, play.NewSetup(arena, id), nil
}
