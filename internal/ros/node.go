// Package ros makes a process a ROS 2 node: ROS's names, arguments, parameters,
// clock, logs and graph, on either of two transports. Package cyclone needs no
// ROS install; package rcl uses the user's, and adds services.
//
// As with a single-threaded executor, all callbacks run on the goroutine that
// calls [Node.Spin]. Every method of a node may be called from any goroutine.
package ros

import (
	"cmp"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"quarry/internal/input/badinput"
	"quarry/internal/ros/transport"
)

const (
	// linger is how long Close waits in all for reliable messages to be acknowledged.
	linger = 250 * time.Millisecond
	// longestClose is when Close stops waiting for a middleware that waits for the network.
	longestClose = 1200 * time.Millisecond
	// Fast DDS does not, and leaves files in /dev/shm if it is cut short on a busy machine.
	longestFastDDSClose = 10 * time.Second
)

// Config says how to start a node.
type Config struct {
	Name   string    // before remapping
	Args   Args      // from ParseArgs
	Params *Params   // nil for none of its own; NewNode loads them if the caller has not
	Peers  []string  // the default names of the nodes that may be given the same parameter files
	Env    []string  // nil for this process's environment
	Stderr io.Writer // nil for os.Stderr
}

// Node is a ROS 2 node.
type Node struct {
	id            identity
	args          Args
	options       transport.Options
	transport     transport.Transport
	transportName string
	params        paramServer
	arrivals      *transport.Notifier
	logger        logger
	clock         clock
	status        status
	executor      executor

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
	if n.transport, err = n.join(params.transport, config.Env == nil); err != nil {
		n.arrivals.Close()
		return nil, err
	}
	for _, start := range []func() error{n.openRosout, func() error { return n.openClock(params.useSimTime) }, func() error { return n.openParamServices(params) }} {
		if err := start(); err != nil {
			n.Close()
			return nil, err
		}
	}
	n.background.Go(n.watchMismatches)
	for _, warning := range slices.Concat(n.transport.Warnings(), params.idleSections(n.args, n.id, config.Peers), params.warnings) {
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
// the graph. No network can hold it up for long. A second call does nothing.
func (n *Node) Close() {
	n.closeOnce.Do(func() {
		n.mu.Lock()
		close(n.closed)
		ports, lifeline := maps.Clone(n.ports), n.lifeline
		n.mu.Unlock()
		left, patience := make(chan struct{}), longestClose
		if strings.Contains(n.transport.Middleware(), "fast") {
			patience = longestFastDDSClose
		}
		go func() {
			n.leave(ports, lifeline)
			close(left)
		}()
		select {
		case <-left:
		case <-time.After(patience):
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
