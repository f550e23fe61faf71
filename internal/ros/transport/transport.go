// Package transport is what a ROS 2 node needs of the middleware beneath it.
// Names are absolute and already remapped, and messages are CDR bytes. Every
// method may be called from any goroutine.
package transport

import (
	"errors"
	"path"
	"time"
)

// ErrClosed is the error of work on what has been closed.
var ErrClosed = errors.New("it is closed")

// Options say who joins the graph.
type Options struct {
	Namespace, Name string
	Enclave         string // "" for none
	Distro          string // the parameter ros_distro
	Env             Environment
	Arrivals        *Notifier // is signalled when something can be taken
	Log             Logger
}

// FullName returns a name such as /arena/referee.
func (o Options) FullName() string { return path.Join(o.Namespace, o.Name) }

// Logger is the node's log.
type Logger interface {
	Debugf(format string, args ...any)
	Warnf(format string, args ...any)
}

// Transport is one node's membership of the ROS graph.
type Transport interface {
	Advertise(Topic) (Writer, error)
	Subscribe(Topic) (Reader, error)

	// Endpoints returns those on a topic, or with "" all, the node's own among them.
	Endpoints(topic string) []Endpoint
	// Nodes returns the full names of the other nodes.
	Nodes() []string
	// MixedDistros reports whether nodes of Humble and of a later distribution are known to be there.
	MixedDistros() bool

	// Middleware returns the name of an rmw implementation, or "cyclone".
	Middleware() string
	// Discovery says in words where the node looks for others.
	Discovery() string
	// Warnings say which of the user's settings will not do what they seem to.
	Warnings() []string

	// Close leaves the graph. Every port must have been closed.
	Close()
}

// Topic describes one end of a topic.
type Topic struct {
	Name, Type, Hash string
	QoS              QoS
}

// Port is a publisher or a subscription.
type Port interface {
	// Matched returns how many endpoints at the other end fit this one.
	Matched() int
	// Close does nothing the second time.
	Close()
}

// Writer is a publisher.
type Writer interface {
	Port
	Write(sample []byte) error
	// Flush reports whether every reliable reader is known to have had everything in time.
	Flush(timeout time.Duration) bool
}

// Reader is a subscription.
type Reader interface {
	Port
	// Take returns the oldest sample, or nil, and a number that stands for its publisher.
	Take() (sample []byte, sender uint64)
}
