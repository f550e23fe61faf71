package ros

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"quarry/internal/ros/entities"
)

// nodeNameKey gives our nodes' names in their participants' USER_DATA, so that
// they know each other even while they may not write ros_discovery_info.
const nodeNameKey = "quarrynode"

// Endpoint is a publisher or a subscription, anywhere in the graph.
type Endpoint struct {
	Topic     string // absolute
	Type      string // such as geometry_msgs/msg/Twist
	TypeHash  string // "" from Humble
	Node      string // "" if not known, or not yet
	Publishes bool
	QoS       QoS // without the depth

	id, participant guid
	promises        promises
}

// Owner returns the endpoint's node, in words if its name is not known.
func (e Endpoint) Owner() string { return cmp.Or(e.Node, "an unnamed node") }

// peer is a DDS participant, ours included.
type peer struct {
	quarryNode string
	nodes      []entities.Node
	layout     entities.Layout
}

// graph follows who else is there, on a goroutine of its own.
type graph struct {
	node      *Node
	changes   *notifier
	self      guid
	builtin   builtinReaders
	announcer announcer
	reported  map[[2]guid]bool // the mismatched pairs seen last, and whether each was logged

	mu        sync.Mutex
	peers     map[guid]*peer
	endpoints map[guid]Endpoint
}

func newGraph(n *Node, changes *notifier) *graph {
	return &graph{node: n, changes: changes, peers: map[guid]*peer{}, endpoints: map[guid]Endpoint{}}
}

func (g *graph) open() (err error) {
	g.self = g.node.participant.guid()
	if g.builtin, err = g.node.participant.openBuiltin(g.changes); err != nil {
		return err
	}
	return g.announcer.open(g.node, g.changes)
}

func (g *graph) watch() {
	review := time.NewTicker(time.Second)
	defer review.Stop()
	for {
		g.update()
		select {
		case <-g.node.closed:
			return
		case <-g.changes.notified:
		case <-review.C:
			g.reportMismatches()
		}
	}
}

func (g *graph) update() {
	// A participant is discovered before its messages come, so taking these
	// first leaves none whose sender is yet to be taken.
	announcements := g.announcer.take()
	g.mu.Lock()
	g.builtin.takeParticipants(func(id guid, userData string) {
		if g.peers[id] == nil {
			g.peers[id] = &peer{quarryNode: userValue(userData, nodeNameKey)}
		}
	}, func(id guid) { delete(g.peers, id) })
	g.builtin.takeEndpoints(g.addEndpoint, func(id guid) { delete(g.endpoints, id) })
	for _, a := range announcements {
		if p := g.peers[a.GUID]; p != nil {
			p.nodes, p.layout = a.Nodes, a.layout
		}
	}
	heard := g.layouts()
	g.mu.Unlock()
	g.announcer.announce(heard)
}

func (g *graph) addEndpoint(e wireEndpoint) {
	if topic, isROS := strings.CutPrefix(e.name, topicPrefix+"/"); isROS {
		g.endpoints[e.id] = Endpoint{
			Topic: "/" + topic, Type: rosType(e.typeName), TypeHash: userValue(e.userData, "typehash"),
			Publishes: e.writes, QoS: e.qos, id: e.id, participant: e.participant, promises: e.promises,
		}
	}
}

// layouts returns those in which others announce themselves.
func (g *graph) layouts() map[entities.Layout]bool {
	heard := map[entities.Layout]bool{}
	for id, p := range g.peers {
		if id != g.self && p.layout != entities.Unknown {
			heard[p.layout] = true
		}
	}
	return heard
}

func (p *peer) owner(endpoint guid) string {
	for _, node := range p.nodes {
		if slices.Contains(node.Readers, endpoint) || slices.Contains(node.Writers, endpoint) {
			return identity{node.Namespace, node.Name}.String()
		}
	}
	return p.quarryNode
}

// find returns the endpoints that pass the test, in a steady order.
func (g *graph) find(wanted func(Endpoint) bool) []Endpoint {
	g.mu.Lock()
	defer g.mu.Unlock()
	var found []Endpoint
	for e := range maps.Values(g.endpoints) {
		if !wanted(e) {
			continue
		}
		if p := g.peers[e.participant]; p != nil {
			e.Node = p.owner(e.id)
		}
		found = append(found, e)
	}
	slices.SortFunc(found, func(a, b Endpoint) int {
		return cmp.Or(cmp.Compare(a.Topic, b.Topic), cmp.Compare(a.Node, b.Node), slices.Compare(a.id[:], b.id[:]))
	})
	return found
}

// Endpoints returns the publishers and subscriptions of all other nodes.
func (n *Node) Endpoints() []Endpoint {
	return n.graph.find(func(e Endpoint) bool { return e.participant != n.graph.self })
}

// Publishers returns the other nodes' publishers on a topic, of whatever type and QoS.
func (n *Node) Publishers(topic string) []Endpoint { return n.endpointsOn(topic, true) }

// Subscribers returns the other nodes' subscriptions to a topic, of whatever type and QoS.
func (n *Node) Subscribers(topic string) []Endpoint { return n.endpointsOn(topic, false) }

func (n *Node) endpointsOn(topic string, publishes bool) []Endpoint {
	name, _ := n.Resolve(topic) // no endpoint is on a topic with a bad name
	return n.graph.find(func(e Endpoint) bool {
		return e.Topic == name && e.Publishes == publishes && e.participant != n.graph.self
	})
}

// Nodes returns the full names of the other nodes, sorted. A name that two
// nodes share comes twice.
func (n *Node) Nodes() []string {
	g := n.graph
	g.mu.Lock()
	defer g.mu.Unlock()
	var names []string
	for id, p := range g.peers {
		switch {
		case id == g.self:
		case p.quarryNode != "":
			names = append(names, p.quarryNode)
		default:
			for _, node := range p.nodes {
				names = append(names, identity{node.Namespace, node.Name}.String())
			}
		}
	}
	slices.Sort(names)
	return names
}

// MixedDistros reports whether nodes of Humble and of a later distribution
// share the domain, which ROS does not support.
func (n *Node) MixedDistros() bool {
	n.graph.mu.Lock()
	defer n.graph.mu.Unlock()
	return len(n.graph.layouts()) > 1
}
