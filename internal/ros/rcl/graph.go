package rcl

import (
	"encoding/hex"
	"path"
	"slices"
	"strconv"
	"sync"
	"time"

	"quarry/internal/ros/transport"
)

const (
	// freshFor spares the middleware a search of the whole graph at each tick of a node.
	freshFor = 100 * time.Millisecond
	// These are rmw's names for the node of an endpoint that no node has claimed.
	unknownName, bareName = "_NODE_NAME_UNKNOWN_", "_CREATED_BY_BARE_DDS_APP_"
)

type graph struct {
	mu   sync.Mutex
	node *node // nil once closed
	self string
	dds  bool                // the middleware is a DDS
	seen map[string]sighting // by topic
}

type sighting struct {
	at        time.Time
	endpoints []transport.Endpoint
}

func (g *graph) close() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.node = nil
}

// MixedDistros is never known: rcl does not say.
func (g *graph) MixedDistros() bool { return false }

func (g *graph) Nodes() (names []string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.node == nil {
		return nil
	}
	for _, row := range g.node.nodes() {
		names = append(names, path.Join(row...))
	}
	if at := slices.Index(names, g.self); at >= 0 {
		names = slices.Delete(names, at, at+1)
	}
	return names
}

func (g *graph) Endpoints(topic string) (found []transport.Endpoint) {
	g.mu.Lock()
	defer g.mu.Unlock()
	switch {
	case g.node == nil:
		return nil
	case topic != "":
		return g.endpointsOn(topic)
	}
	for _, row := range g.node.topics() {
		found = append(found, g.endpointsOn(row[0])...)
	}
	return found
}

func (g *graph) endpointsOn(topic string) []transport.Endpoint {
	if s, known := g.seen[topic]; known && time.Since(s.at) < freshFor {
		return s.endpoints
	}
	s := sighting{at: time.Now()}
	for _, row := range g.node.endpoints(topic) {
		if e, ok := g.endpointOf(topic, row); ok {
			e.Own = e.Node == g.self
			s.endpoints = append(s.endpoints, e)
		}
	}
	g.seen[topic] = s
	return s.endpoints
}

// endpointOf reads a row as quarry_rcl.h describes it. A peer's names may hold anything, tabs included.
func (g *graph) endpointOf(topic string, row []string) (transport.Endpoint, bool) {
	const columns, participantSize, manualByTopic = 11, 12, 2
	if len(row) != columns {
		return transport.Endpoint{}, false
	}
	e := transport.Endpoint{
		Topic: topic, Publishes: row[0] == "1", Type: row[3], TypeHash: row[4], MatchesAnyQoS: !g.dds,
		QoS:    transport.QoS{BestEffort: row[6] == "1", TransientLocal: row[7] == "1"},
		Timing: transport.Timing{Deadline: durationOf(row[8]), Lease: durationOf(row[9])},
	}
	if row[2] != unknownName && row[2] != bareName {
		e.Node = path.Join(row[1], row[2])
	}
	if row[10] == "1" {
		e.Timing.Liveliness = manualByTopic
	}
	id, err := hex.DecodeString(row[5])
	copy(e.ID[:], id)
	e.Group = string(e.ID[:participantSize])
	return e, err == nil
}

// durationOf knows that middlewares give "none" as zero, or as some 68 years or more.
func durationOf(nanoseconds string) time.Duration {
	const longest = 50 * 365 * 24 * time.Hour
	if n, err := strconv.ParseInt(nanoseconds, 10, 64); err == nil && n > 0 && time.Duration(n) < longest {
		return time.Duration(n)
	}
	return transport.Never
}
