// Package rcl is the transport that uses the user's own ROS install, and so
// whatever middleware that has. It loads the library of the package quarry_rcl
// at run time: the program itself is linked against nothing of ROS.
//
// rcl reads the environment of the process, which a node's options cannot change.
package rcl

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"quarry/internal/input/badinput"
	"quarry/internal/ros/transport"
)

// Name is the transport's, in the parameter transport.
const Name = "rcl"

// Load loads the library, once. If none is there, the error is [ErrNotSourced].
var Load = sync.OnceValue(func() error {
	env := transport.Environment(os.Environ())
	path, err := findLibrary(env)
	if err != nil {
		return err
	}
	for name, value := range settingsFor(env) {
		if err := os.Setenv(name, value); err != nil {
			return err
		}
	}
	return load(path, cycloneMiddlewareOf(env))
})

// member is a node in the graph.
type member struct {
	transport.Options
	graph

	mu    sync.Mutex
	hosts []*host // the node itself, and then its helpers
}

// A host is a node of rcl's, which can be on a topic with only one type at a time.
type host struct {
	node
	ports []*port
}

// Join joins the ROS graph.
func Join(options transport.Options) (transport.Transport, error) {
	if err := Load(); err != nil {
		return nil, badinput.Errorf("the transport rcl cannot be used: %w", err)
	}
	if _, err := options.Env.Domain(); err != nil { // Fast DDS would end the process
		return nil, err
	}
	m := &member{Options: options}
	n, err := openNode(options.Namespace, options.Name, options.Enclave)
	if err != nil {
		return nil, badinput.Errorf("cannot join the ROS graph with %s: %w", m.Discovery(), err)
	}
	m.hosts, m.graph = []*host{{node: n}}, graph{node: &n, self: options.FullName(), dds: transport.SpeaksDDS(middleware()), seen: map[string]sighting{}}
	return m, nil
}

func (m *member) Middleware() string { return middleware() }

func (m *member) Discovery() string {
	domain, _ := m.Env.Domain() // Join has checked it
	text := fmt.Sprintf("ROS_DOMAIN_ID=%d, %s", domain, middleware())
	for _, name := range []string{"ROS_DISCOVERY_SERVER", "ROS_AUTOMATIC_DISCOVERY_RANGE", "ROS_STATIC_PEERS", "ROS_LOCALHOST_ONLY"} {
		if value := m.Env.Get(name); value != "" {
			text += ", " + name + "=" + value
		}
	}
	return text
}

func (m *member) Warnings() []string {
	if m.Env.Get("ROS_DISCOVERY_SERVER") != "" && !strings.Contains(middleware(), "fast") {
		return []string{"ROS_DISCOVERY_SERVER is set, but " + middleware() + " cannot use it: set RMW_IMPLEMENTATION=rmw_fastrtps_cpp"}
	}
	return nil
}

func (m *member) Close() {
	m.close()
	m.mu.Lock()
	defer m.mu.Unlock()
	var closing sync.WaitGroup
	for _, h := range m.hosts {
		for _, p := range h.ports { // whoever else is closing them must not come after the node's end
			p.close()
		}
		closing.Go(h.close)
	}
	closing.Wait()
	m.hosts = nil
}

func (m *member) Advertise(t transport.Topic) (transport.Writer, error) {
	p, err := m.open(publisher, t)
	return writer{p}, err
}

func (m *member) Subscribe(t transport.Topic) (transport.Reader, error) {
	p, err := m.open(subscription, t)
	return reader{p}, err
}

func (m *member) Serve(t transport.Topic) (transport.Server, error) {
	p, err := m.open(server, t)
	return serverPort{p}, err
}

func (m *member) Connect(t transport.Topic) (transport.Client, error) {
	p, err := m.open(client, t)
	return clientPort{p}, err
}

func (m *member) open(r role, t transport.Topic) (*port, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.hosts == nil {
		return nil, transport.ErrClosed
	}
	at := slices.IndexFunc(m.hosts, func(h *host) bool {
		return !slices.ContainsFunc(h.ports, func(p *port) bool { return p.Name == t.Name && p.Type != t.Type })
	})
	if at < 0 { // as when cmd_vel is read as both Twist and TwistStamped
		at = len(m.hosts)
		n, err := openNode(m.Namespace, transport.HelperName(m.Name, at), m.Enclave)
		if err != nil {
			return nil, err
		}
		m.hosts = append(m.hosts, &host{node: n})
	}
	h := m.hosts[at]
	raw, err := h.open(r, t, m.Arrivals)
	if err != nil {
		return nil, badinput.Errorf("%w", err)
	}
	p := &port{rawPort: raw, Topic: t, member: m, host: h}
	h.ports = append(h.ports, p)
	return p, nil
}
