// Package cyclone is the transport that needs no ROS install: it speaks DDS
// through Eclipse Cyclone DDS, with ROS's names and simple discovery.
//
// It has topics alone. Services do not work between DDS vendors, and a request
// from Cyclone can crash a Fast DDS node.
package cyclone

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"quarry/internal/input/badinput"
	"quarry/internal/ros/transport"
)

// Name is the transport's, in the parameter transport.
const Name = "cyclone"

// member is a node with a DDS participant of its own.
type member struct {
	transport.Options
	discovery   discovery
	participant participant
	*graph

	mu       sync.Mutex
	ports    []*port // of ROS topics, open
	closed   chan struct{}
	watching sync.WaitGroup
}

// Join joins the ROS graph.
func Join(options transport.Options) (transport.Transport, error) {
	d, err := readDiscovery(options.Env, options.Distro)
	if err != nil {
		return nil, err
	}
	m, err := join(options, d, d.domain, d.cycloneConfig())
	switch {
	case err == nil:
		return m, nil
	case d.cycloneURI != "":
		return nil, badinput.Errorf("cannot join the ROS graph with %s: %w; check CYCLONEDDS_URI", d, err)
	}
	return nil, fmt.Errorf("cannot join the ROS graph with %s: %w", d, err)
}

func join(options transport.Options, d discovery, instance int, config string) (*member, error) {
	changes, err := transport.NewNotifier()
	if err != nil {
		return nil, err
	}
	m := &member{Options: options, discovery: d, closed: make(chan struct{})}
	m.graph = newGraph(m, changes)
	userData := fmt.Sprintf("enclave=%s;%s=%s;", cmp.Or(options.Enclave, "/"), nodeNameKey, options.FullName())
	if m.participant, err = newParticipant(instance, config, userData); err != nil {
		changes.Close()
		return nil, err
	}
	if err := m.open(); err != nil {
		m.Close()
		return nil, err
	}
	m.watching.Go(m.watch)
	return m, nil
}

func (m *member) Middleware() string { return Name }
func (m *member) Discovery() string  { return m.discovery.String() }
func (m *member) Warnings() []string { return m.discovery.warnings }

func (m *member) Close() {
	close(m.closed)
	m.watching.Wait()
	m.participant.leave()
	m.changes.Close()
}

func (m *member) Advertise(t transport.Topic) (transport.Writer, error) { return m.openTopic(t, nil) }

func (m *member) Subscribe(t transport.Topic) (transport.Reader, error) {
	return m.openTopic(t, m.Arrivals)
}

// announcedPort is a port that ros_discovery_info lists.
type announcedPort struct {
	*port
	member *member
}

func (m *member) openTopic(t transport.Topic, arrivals *transport.Notifier) (announcedPort, error) {
	p, err := m.participant.open(wireTopic{name: topicPrefix + t.Name, typeName: wireType(t.Type), userData: hashUserData(t.Hash), qos: t.QoS}, arrivals)
	if err != nil {
		return announcedPort{}, err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.ports = append(m.ports, p)
	m.changes.Notify()
	return announcedPort{p, m}, nil
}

func (p announcedPort) Close() {
	m := p.member
	m.mu.Lock()
	m.ports = slices.DeleteFunc(m.ports, func(other *port) bool { return other == p.port })
	m.mu.Unlock()
	p.port.Close()
	m.changes.Notify()
}
