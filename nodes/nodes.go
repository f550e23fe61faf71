// Package nodes runs the ROS 2 nodes that play a plan on robots.
//
// The logic of each node is a state machine under internal/, which knows
// nothing of DDS or of the time of day. This package gives each its parameters,
// topics and clock.
package nodes

import (
	"context"
	"io"
	"maps"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"quarry/internal/abandon"
	"quarry/internal/input/badinput"
	"quarry/internal/input/suggest"
	"quarry/internal/planarchive"
	"quarry/internal/ros"
	"quarry/nodes/internal/play"
	"quarry/nodes/internal/wire"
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

// searchKinds is kinds for a search's plan.
var searchKinds = map[string]func() kind{
	wire.Perception:  func() kind { return newLookoutNode() },
	wire.Pursuer:     func() kind { return new(searchPursuerNode) },
	wire.Coordinator: func() kind { return newCoordinatorNode() },
	wire.Sim:         func() kind { return newSearchSimNode() },
	driverKind:       func() kind { return newSearchDriverNode() },
	viewerKind:       func() kind { return newSearchViewerNode() },
}

func kindNames(of ...map[string]func() kind) (names []string) {
	for _, kinds := range of {
		names = slices.AppendSeq(names, maps.Keys(kinds))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// newNode makes a node of the kind that suits its plan. One that cannot be read is left for loadPlan to explain.
func newNode(kindName, planPath string) (kind, error) {
	forGame, forSearch := kinds[kindName], searchKinds[kindName]
	isSearch := planarchive.HoldsSearch(planPath)
	switch {
	case isSearch && forSearch == nil:
		return nil, badinput.Errorf("%s is a search's plan, and a search has no %s: its nodes are %s", planPath, kindName, strings.Join(kindNames(searchKinds), ", "))
	case isSearch, forGame == nil:
		return forSearch(), nil
	}
	return forGame(), nil
}

// nodeNames returns the default names of a game's nodes.
func nodeNames(setup *play.Setup) []string {
	names := slices.DeleteFunc(kindNames(kinds, searchKinds), func(name string) bool { return name == driverKind })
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
	kindName := name
	if known := kindNames(kinds, searchKinds); !slices.Contains(known, name) {
		return badinput.Errorf("there is no node %q; %s", name, suggest.Hint(name, known))
	}
	if name == driverKind {
		if name, args, err = identifyDriver(args); err != nil {
			return err
		}
	}
	planPath, _ := args.Peek(name, "plan")
	node, err := newNode(kindName, planPath)
	if err != nil {
		return err
	}
	p := parametersOf(node)
	if err := p.load(args, name); err != nil {
		return err
	}
	h := &host{args: args, stdout: stdout, stderr: stderr, began: time.Now()}
	err = abandon.When(ctx, func() (err error) {
		h.loadedPlan, err = loadPlan(ctx, p.plan, kindName)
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
