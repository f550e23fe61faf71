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
	"io"
	"maps"
	"os"
	"slices"
	"sync"
	"time"

	"quarry/internal/badinput"
	"quarry/internal/ros/cyclone"
	"quarry/internal/ros/transport"
)

const (
	// linger is how long Close waits in all for reliable messages to be acknowledged.
	linger = 250 * time.Millisecond
	// longestClose is when Close stops waiting for a middleware that waits for the network.
	longestClose = 900 * time.Millisecond
)

// Config says how to start a node.
type Config struct {
	Name   string    // before remapping
	Args   Args      // from ParseArgs
	Params *Params   // nil for none of its own; NewNode loads them if the caller has not
	Env    []string  // nil for this process's environment
	Stderr io.Writer // nil for os.Stderr
}

// Node is a ROS 2 node.
type Node struct {
	id        identity
	args      Args
	options   transport.Options
	transport transport.Transport
	arrivals  *transport.Notifier
	logger    logger
	clock     clock
	status    status
	executor  executor

	mu         sync.Mutex
	ports      map[transport.Port]string // those that are open, with their topics
	lifeline   transport.Transport       // nil until one is needed
	closed     chan struct{}
	closeOnce  sync.Once
	background sync.WaitGroup
}

// NewNode joins the ROS graph.
func NewNode(config Config) (*Node, error) {
	params, env := cmp.Or(config.Params, new(Params)), config.Env
	if env == nil {
		env = os.Environ()
	}
	n := &Node{id: config.Args.identity(config.Name), args: config.Args, ports: map[transport.Port]string{}, closed: make(chan struct{})}
	err := checkToken(n.id.name)
	if err != nil {
		return nil, badinput.Errorf("the node's name: %w", err)
	}
	if !params.loaded {
		if err := params.Load(config.Args, config.Name); err != nil {
			return nil, err
		}
	}
	n.logger.configure(config, n.id)
	n.executor.stop = make(chan error, 1)
	if n.arrivals, err = transport.NewNotifier(); err != nil {
		return nil, err
	}
	n.options = transport.Options{
		Namespace: n.id.namespace, Name: n.id.name, Enclave: n.args.enclave, Distro: params.distro, Env: env, Arrivals: n.arrivals, Log: n,
	}
	if n.transport, err = cyclone.Join(n.options); err != nil {
		n.arrivals.Close()
		return nil, err
	}
	for _, start := range []func() error{n.openRosout, func() error { return n.openClock(params.useSimTime) }} {
		if err := start(); err != nil {
			n.Close()
			return nil, err
		}
	}
	n.background.Go(n.watchMismatches)
	for _, warning := range slices.Concat(n.transport.Warnings(), params.warnings) {
		n.Warnf("%s", warning)
	}
	return n, nil
}

// Name returns the node's full name, such as /arena/referee.
func (n *Node) Name() string { return n.id.String() }

// Discovery says in words where the node looks for others.
func (n *Node) Discovery() string { return n.transport.Discovery() }

// Resolve returns a topic's absolute name, after remapping.
func (n *Node) Resolve(topic string) (string, error) { return n.args.resolve(n.id, topic) }

// Close ends Spin, waits a moment for what was published to arrive, and leaves
// the graph. It takes under a second, whatever the network does. A second call does nothing.
func (n *Node) Close() {
	n.closeOnce.Do(func() {
		n.mu.Lock()
		close(n.closed)
		ports, lifeline := maps.Clone(n.ports), n.lifeline
		n.mu.Unlock()
		left := make(chan struct{})
		go func() {
			n.leave(ports, lifeline)
			close(left)
		}()
		select {
		case <-left:
		case <-time.After(longestClose):
		}
	})
}

func (n *Node) leave(ports map[transport.Port]string, lifeline transport.Transport) {
	n.background.Wait()
	var closing sync.WaitGroup
	for port := range ports {
		closing.Go(func() {
			if writer, ok := port.(transport.Writer); ok {
				writer.Flush(linger)
			}
			port.Close()
		})
	}
	closing.Wait()
	if lifeline != nil {
		closing.Go(lifeline.Close)
	}
	n.transport.Close()
	closing.Wait()
	n.arrivals.Close()
}

func (n *Node) isClosed() bool {
	select {
	case <-n.closed:
		return true
	default:
		return false
	}
}
