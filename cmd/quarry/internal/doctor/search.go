package doctor

import (
	"fmt"
	"slices"
	"strings"

	"quarry/internal/ros"
	"quarry/msgs"
)

// searches reports whether the nodes are those of a search, whichever of them are running.
func (e *exam) searches() bool {
	return slices.ContainsFunc(e.endpoints, func(p ros.Endpoint) bool {
		return e.isOurs(p.Node) && (is[msgs.LaserPose](p) || is[msgs.SearchOrders](p) || is[msgs.SearchStatus](p))
	})
}

// isIntruders reports whether an endpoint is of the intruder's pose, which only a simulator has, and only the viewer reads.
func isIntruders(e ros.Endpoint) bool { return strings.HasSuffix(e.Topic, "/intruder/pose") }

// checkSearch says what keeps a search from starting, or from keeping its promise.
func (e *exam) checkSearch() {
	coordinated := slices.ContainsFunc(e.endpoints, func(p ros.Endpoint) bool { return p.Publishes && is[msgs.SearchStatus](p) })
	if e.searches() && !coordinated {
		e.problemf("the search has no coordinator: start quarry node coordinator")
	}
	for _, name := range e.Nodes {
		if lost := e.value(name, "lost"); lost != "" {
			e.problemf("%s searches without %s, and can promise: %s", name, lost, e.value(name, "promise"))
		}
		if note := e.value(name, "note"); note != "" {
			e.Notes = append(e.Notes, name+": "+note)
		}
		if doors := e.value(name, "shut_doors"); doors != "" && doors != "0" {
			e.Notes = append(e.Notes, fmt.Sprintf("%s: doors that the lasers have found shut: %s", name, doors))
		}
	}
}
