package ros

import (
	"cmp"
	"slices"

	"quarry/internal/ros/transport"
)

// Endpoint is a publisher or a subscription, anywhere in the graph.
type Endpoint = transport.Endpoint

// endpoints returns those on a topic, or with "" all, in a steady order. A helper's count as its node's.
func (n *Node) endpoints(topic string) []Endpoint {
	found := slices.Clone(n.transport.Endpoints(topic))
	for i, e := range found {
		if helped := transport.Helped(e.Node); helped != "" {
			found[i].Node, found[i].Own = helped, helped == n.Name()
		}
		found[i].Group = cmp.Or(found[i].Node, e.Group)
	}
	slices.SortFunc(found, func(a, b Endpoint) int {
		return cmp.Or(cmp.Compare(a.Topic, b.Topic), cmp.Compare(a.Node, b.Node), slices.Compare(a.ID[:], b.ID[:]))
	})
	return found
}

// Endpoints returns the publishers and subscriptions of all other nodes.
func (n *Node) Endpoints() []Endpoint {
	return slices.DeleteFunc(n.endpoints(""), func(e Endpoint) bool { return e.Own })
}

// Publishers returns the other nodes' publishers on a topic, of whatever type and QoS.
func (n *Node) Publishers(topic string) []Endpoint { return n.endpointsOn(topic, true) }

// Subscribers returns the other nodes' subscriptions to a topic, of whatever type and QoS.
func (n *Node) Subscribers(topic string) []Endpoint { return n.endpointsOn(topic, false) }

func (n *Node) endpointsOn(topic string, publishes bool) []Endpoint {
	name, err := n.Resolve(topic)
	if err != nil { // no endpoint is on a topic with a bad name
		return nil
	}
	return slices.DeleteFunc(n.endpoints(name), func(e Endpoint) bool { return e.Own || e.Publishes != publishes })
}

// Nodes returns the full names of the other nodes, sorted. A name that two
// nodes share comes twice.
func (n *Node) Nodes() []string {
	names := slices.Sorted(slices.Values(n.transport.Nodes()))
	return slices.DeleteFunc(names, func(name string) bool { return transport.Helped(name) != "" })
}

// MixedDistros reports whether nodes of Humble and of a later distribution
// share the domain, which ROS does not support.
func (n *Node) MixedDistros() bool { return n.transport.MixedDistros() }
