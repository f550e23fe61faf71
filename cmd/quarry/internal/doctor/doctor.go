// Package doctor watches a live ROS graph for a few seconds, and says why the
// game or the search in it does not move. It publishes nothing that a node obeys.
package doctor

import (
	"context"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"time"

	"quarry/game"
	"quarry/internal/layout"
	"quarry/internal/planarchive"
	"quarry/internal/ros"
	"quarry/search"
	"quarry/strategy"
)

const nodeName = "quarry_doctor"

// Options say how to look.
type Options struct {
	Wait   time.Duration // how long to watch, at least
	Args   []string      // empty, or --ros-args and what follows
	Env    []string      // nil for this process's environment
	Stderr io.Writer
}

// Report is what the doctor found. Causes come before their symptoms.
type Report struct {
	Nodes    []string `json:"nodes"`    // quarry's, that report on /diagnostics
	Problems []string `json:"problems"` // what to mend
	Notes    []string `json:"notes"`    // what is in order, but may explain a wait
	Advice   []string `json:"advice"`   // what a person should check, as the graph cannot show it
}

// expectation is what a plan says should be there.
type expectation struct {
	path, id string
	robots   []layout.Robot
}

// Run watches the graph and examines it.
func Run(ctx context.Context, options Options) (Report, error) {
	args, err := ros.ParseArgs(options.Args)
	if err != nil {
		return Report{}, err
	}
	var plan expectation
	params := ros.Params{Onlooker: true}
	ros.Declare(&params, &plan.path, "plan", "The plan that the nodes should be playing.")
	if err := params.Load(args, nodeName); err != nil {
		return Report{}, err
	}
	if err := plan.read(); err != nil {
		return Report{}, err
	}
	node, err := ros.NewNode(ros.Config{Name: nodeName, Args: args, Params: &params, Env: options.Env, Stderr: options.Stderr})
	if err != nil {
		return Report{}, err
	}
	defer node.Close()
	s, err := watch(ctx, node, plan, options.Wait)
	if err != nil {
		return Report{}, err
	}
	return s.examine(), nil
}

func (e *expectation) read() error {
	if e.path == "" {
		return nil
	}
	if planarchive.HoldsSearch(e.path) {
		searched, id, err := search.ReadPlanGame(e.path)
		if err == nil {
			e.id, e.robots = id, searched.Layout().Robots
		}
		return err
	}
	model, id, err := strategy.ReadPlanGame(e.path)
	if err != nil {
		return err
	}
	arena, err := game.ArenaOf(model)
	if err != nil {
		return fmt.Errorf("%s: %w", e.path, err)
	}
	e.id, e.robots = id, arena.Layout().Robots
	return nil
}

// exam collects findings about a sighting.
type exam struct {
	*sighting
	Report
}

func (e *exam) problemf(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(e.Problems, text) {
		e.Problems = append(e.Problems, text)
	}
}

func (s *sighting) examine() Report {
	e := &exam{s, Report{Nodes: []string{}, Problems: []string{}, Notes: []string{}, Advice: []string{}}}
	for name := range s.statuses {
		if strings.HasPrefix(name, strings.TrimSuffix(s.namespace, "/")+"/") {
			e.Nodes = append(e.Nodes, name)
		}
	}
	slices.Sort(e.Nodes)
	for _, check := range []func(){
		e.checkNodes, e.checkPlans, e.checkInputs, e.checkOutputs, e.checkPairs,
		e.checkClock, e.checkPoses, e.checkWiring, e.checkUndrivenRobots, e.checkStatuses, e.checkSearch,
	} {
		check()
	}
	return e.Report
}

func (e *exam) isOurs(node string) bool { return slices.Contains(e.Nodes, node) }

func (e *exam) checkNodes() {
	switch {
	case len(e.nodes)+len(e.endpoints) == 0:
		e.problemf("no node of any kind can be seen with %s: start the nodes, and give every machine the same ROS_DOMAIN_ID; "+
			"if the network drops multicast, list the other machines in ROS_STATIC_PEERS", e.discovery)
	case len(e.statuses) == 0:
		e.problemf("no quarry node is running with %s; the nodes there are: %s", e.discovery, list(e.nodes))
	case len(e.Nodes) == 0:
		e.problemf("no quarry node is running in the namespace %s; the nodes elsewhere are: %s", e.namespace, list(e.nodes))
	}
	for i, name := range e.nodes {
		if i > 0 && e.nodes[i-1] == name && e.isOurs(name) {
			e.problemf("two nodes are called %s: stop one. A node that was killed is forgotten after 10 s", name)
		}
	}
	if e.mixedDistros {
		e.problemf("nodes of Humble and of a later distribution share the domain, and can crash each other: " +
			"use one distribution, and check ROS_DISTRO and ros_distro")
	}
}

func (e *exam) checkPlans() {
	first := map[string]string{} // by namespace: each may hold a game of its own
	for _, name := range e.Nodes {
		id, namespace := e.value(name, "plan"), path.Dir(name)
		switch other := first[namespace]; {
		case id == "":
		case e.plan.id != "" && id != e.plan.id:
			e.problemf("different plans: %s has not loaded %s", name, e.plan.path)
		case other == "":
			first[namespace] = name
		case id != e.value(other, "plan"):
			e.problemf("different plans: %s and %s have not loaded the same file", other, name)
		}
	}
}

// checkStatuses passes on what the nodes say of themselves.
func (e *exam) checkStatuses() {
	var complaints []string
	from := map[string][]string{}
	for _, name := range e.Nodes {
		status := e.statuses[name]
		leads := e.value(name, "stage") != "" || e.value(name, "promise") != "" // it is a referee or a coordinator
		switch awaited := e.value(name, "awaited"); {
		case leads && status.Level == ros.OK && awaited != "":
			e.Notes = append(e.Notes, fmt.Sprintf("%s: %s, and waiting for %s", name, status.Message, awaited))
		case leads && status.Level <= ros.Warn: // its one warning is that it has not been started
			e.Notes = append(e.Notes, name+": "+status.Message)
		case status.Level != ros.OK:
			if from[status.Message] == nil {
				complaints = append(complaints, status.Message)
			}
			from[status.Message] = append(from[status.Message], name)
		}
	}
	for _, complaint := range complaints {
		e.problemf("%s: %s", list(from[complaint]), complaint)
	}
}

// list joins names, without repeats and within reason.
func list(names []string) string {
	const most = 8
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	switch {
	case len(names) == 0:
		return "none with a name"
	case len(names) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
