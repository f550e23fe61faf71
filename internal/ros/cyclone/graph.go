package cyclone

import (
	"path"
	"slices"
	"strings"
	"sync"

	"quarry/internal/ros/cyclone/entities"
	"quarry/internal/ros/transport"
)

// nodeNameKey gives our nodes' names in their participants' USER_DATA, so that
// they know each other even while they may not write ros_discovery_info.
const nodeNameKey = "quarrynode"

// peer is a DDS participant, ours included.
type peer struct {
	quarryNode string
	nodes      []entities.Node
	layout     entities.Layout
}

// graph follows who else is there, on a goroutine of its own.
type graph struct {
	node      *member
	changes   *transport.Notifier
	self      guid
	builtin   builtinReaders
	announcer announcer

	mu        sync.Mutex
	peers     map[guid]*peer
	endpoints map[guid]transport.Endpoint
}

func newGraph(n *member, changes *transport.Notifier) *graph {
	return &graph{node: n, changes: changes, peers: map[guid]*peer{}, endpoints: map[guid]transport.Endpoint{}}
}

func (g *graph) open() (err error) {
	g.self = g.node.participant.guid()
	if g.builtin, err = g.node.participant.openBuiltin(g.changes); err != nil {
		return err
	}
	return g.announcer.open(g.node, g.changes)
}

func (g *graph) watch() {
	for {
		g.update()
		select {
		case <-g.node.closed:
			return
		case <-g.changes.Notified:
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
		g.endpoints[e.id] = transport.Endpoint{
			Topic: "/" + topic, Type: rosType(e.typeName), TypeHash: userValue(e.userData, "typehash"),
			Publishes: e.writes, QoS: e.qos, Timing: e.timing, ID: e.id, Group: string(e.participant[:]), Own: e.participant == g.self,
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
			return path.Join(node.Namespace, node.Name)
		}
	}
	return p.quarryNode
}

func (g *graph) Endpoints(topic string) (found []transport.Endpoint) {
	g.mu.Lock()
	defer g.mu.Unlock()
	for _, e := range g.endpoints {
		if topic != "" && e.Topic != topic {
			continue
		}
		if p := g.peers[guid([]byte(e.Group))]; p != nil {
			e.Node = p.owner(e.ID)
		}
		found = append(found, e)
	}
	return found
}

func (g *graph) Nodes() (names []string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	for id, p := range g.peers {
		switch {
		case id == g.self:
		case p.quarryNode != "":
			names = append(names, p.quarryNode)
		default:
			for _, node := range p.nodes {
				names = append(names, path.Join(node.Namespace, node.Name))
			}
		}
	}
	return names
}

func (g *graph) MixedDistros() bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	return len(g.layouts()) > 1
}
