// Package ros makes a process a ROS 2 node over Eclipse Cyclone DDS, with no
// ROS install: ROS's names, arguments, parameters, clock, logs and graph.
//
// As with a single-threaded executor, all callbacks run on the goroutine that
// calls [Node.Spin]. Every method may be called from any goroutine.
//
// There are no services, and so no parameter services: they do not work
// between DDS vendors, and a request from Cyclone can crash a Fast DDS node.
package ros

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
	"time"

	"quarry/internal/badinput"
)

// linger is how long Close waits in all for reliable messages to be acknowledged.
const linger = 250 * time.Millisecond

// Config says how to start a node.
type Config struct {
	Name   string    // before remapping
	Args   Args      // from ParseArgs
	Params *Params   // nil for none of its own; NewNode loads them if the caller has not
	Env    []string  // nil for this process's environment
	Stderr io.Writer // nil for os.Stderr
}

// Node is a ROS 2 node, with a DDS participant of its own.
type Node struct {
	id          identity
	args        Args
	discovery   discovery
	participant participant
	arrivals    *notifier
	graph       *graph
	logger      logger
	clock       clock
	status      status
	executor    executor

	mu         sync.Mutex
	ports      []*port // of ROS topics, open
	closed     chan struct{}
	closeOnce  sync.Once
	background sync.WaitGroup
}

// NewNode joins the ROS graph.
func NewNode(config Config) (*Node, error) {
	params, env := cmp.Or(config.Params, new(Params)), environment(config.Env)
	if env == nil {
		env = os.Environ()
	}
	n := &Node{id: config.Args.identity(config.Name), args: config.Args, closed: make(chan struct{})}
	if err := checkToken(n.id.name); err != nil {
		return nil, badinput.Errorf("the node's name: %w", err)
	}
	if !params.loaded {
		if err := params.Load(config.Args, config.Name); err != nil {
			return nil, err
		}
	}
	layout, err := layoutOf(params.distro, env)
	if err != nil {
		return nil, err
	}
	if n.discovery, err = readDiscovery(env, layout); err != nil {
		return nil, err
	}
	n.logger.configure(config, n.id)
	n.executor.stop = make(chan error, 1)
	if err := n.connect(); err != nil {
		return nil, err
	}
	n.graph.announcer.configured = layout
	for _, start := range []func() error{n.graph.open, n.openRosout, func() error { return n.openClock(params.useSimTime) }} {
		if err := start(); err != nil {
			n.Close()
			return nil, err
		}
	}
	n.background.Go(n.graph.watch)
	for _, warning := range slices.Concat(n.discovery.warnings, params.warnings) {
		n.Warnf("%s", warning)
	}
	return n, nil
}

func (n *Node) connect() (err error) {
	if n.arrivals, err = newNotifier(); err != nil {
		return err
	}
	changes, err := newNotifier()
	if err != nil {
		n.arrivals.close()
		return err
	}
	n.graph = newGraph(n, changes)
	userData := fmt.Sprintf("enclave=%s;%s=%s;", cmp.Or(n.args.enclave, "/"), nodeNameKey, n.id)
	n.participant, err = join(n.discovery.domain, n.discovery.cycloneConfig(), userData)
	if err == nil {
		return nil
	}
	n.arrivals.close()
	changes.close()
	if n.discovery.cycloneURI != "" {
		return badinput.Errorf("cannot join the ROS graph with %s: %w; check CYCLONEDDS_URI", n.discovery, err)
	}
	return fmt.Errorf("cannot join the ROS graph with %s: %w", n.discovery, err)
}

// Name returns the node's full name, such as /arena/referee.
func (n *Node) Name() string { return n.id.String() }

// Discovery says in words where the node looks for others.
func (n *Node) Discovery() string { return n.discovery.String() }

// Resolve returns a topic's absolute name, after remapping.
func (n *Node) Resolve(topic string) (string, error) { return n.args.resolve(n.id, topic) }

// Close ends Spin, waits a moment for what was published to arrive, and leaves
// the graph. A second call does nothing.
func (n *Node) Close() {
	n.closeOnce.Do(func() {
		n.mu.Lock()
		close(n.closed)
		ports := slices.Clone(n.ports)
		n.mu.Unlock()
		n.background.Wait()
		deadline := time.Now().Add(linger)
		for _, p := range ports {
			if p.writes {
				p.awaitAcknowledgements(time.Until(deadline))
			}
		}
		for _, p := range ports {
			p.close()
		}
		n.participant.leave()
		n.arrivals.close()
		n.graph.changes.close()
	})
}

func (n *Node) isClosed() bool {
	select {
	case <-n.closed:
		return true
	default:
		return false
	}
}
