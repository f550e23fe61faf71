package ros

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"quarry/internal/ros/cdr"
	"quarry/internal/ros/transport"
)

// Message is a pointer to a generated type, of package msgs or interfaces.
type Message interface {
	TypeName() string
	TypeHash() string
}

// MessagePointer lets callers name a message's struct type alone.
type MessagePointer[T any] interface {
	*T
	Message
}

// handle is what publishers and subscriptions have in common.
type handle struct {
	node  *Node
	topic string
	port  transport.Port
}

func (n *Node) describe(topic string, kind Message, qos QoS) (transport.Topic, error) {
	name, err := n.Resolve(topic)
	return transport.Topic{Name: name, Type: kind.TypeName(), Hash: kind.TypeHash(), QoS: qos}, err
}

// open makes a port that the node will close.
func open[P transport.Port](n *Node, t transport.Topic, create func(transport.Topic) (P, error)) (port P, err error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.isClosed() {
		return port, fmt.Errorf("opening %s on %s: %w", t.Name, n.id, transport.ErrClosed)
	}
	if port, err = create(t); err != nil {
		return port, fmt.Errorf("opening %s as %s: %w", t.Name, t.Type, err)
	}
	n.ports[port] = t.Name
	return port, nil
}

func (n *Node) closePort(port transport.Port) {
	n.mu.Lock()
	delete(n.ports, port)
	n.mu.Unlock()
	port.Close()
}

// topics returns those on which the node has a port.
func (n *Node) topics() []string {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.Compact(slices.Sorted(maps.Values(n.ports)))
}

// Topic returns the topic's absolute name, after remapping.
func (h handle) Topic() string { return h.topic }

// Matched returns how many endpoints at the other end of the topic fit this
// one. They may find the match a moment later, and miss what is sent till then.
func (h handle) Matched() int { return h.port.Matched() }

// Publisher sends messages of one type on one topic.
type Publisher[T any] struct {
	handle
	description      transport.Topic
	writer, lifeline transport.Writer
}

// Advertise creates a publisher.
func Advertise[T any, P MessagePointer[T]](n *Node, topic string, qos QoS) (*Publisher[T], error) {
	t, err := n.describe(topic, P(nil), qos)
	if err != nil {
		return nil, err
	}
	return advertise[T](n, t)
}

func advertise[T any](n *Node, t transport.Topic) (*Publisher[T], error) {
	writer, err := open(n, t, n.transport.Advertise)
	if err != nil {
		return nil, err
	}
	return &Publisher[T]{handle: handle{n, t.Name, writer}, description: t, writer: writer}, nil
}

// Publish sends the message, without waiting for slow or lost subscribers.
func (p *Publisher[T]) Publish(m *T) error { return p.write(p.writer, m) }

func (p *Publisher[T]) write(writer transport.Writer, m *T) error {
	sample, err := cdr.Marshal(m)
	if err == nil {
		err = writer.Write(sample)
	}
	if err != nil {
		return fmt.Errorf("publishing on %s: %w", p.topic, err)
	}
	return nil
}

// Flush waits until every reliable subscriber has all that was published, and
// reports whether they did in time.
func (p *Publisher[T]) Flush(timeout time.Duration) bool { return p.writer.Flush(timeout) }

// Close leaves the topic. A second call does nothing.
func (p *Publisher[T]) Close() {
	p.node.closePort(p.writer)
	if p.lifeline != nil {
		p.node.closePort(p.lifeline)
	}
}

// Subscription receives messages of one type on one topic.
type Subscription struct {
	handle
	source *source
}

// Subscribe has [Node.Spin] call receive with each message, which is then the
// callback's to keep. Bytes that are no such message are dropped, with a warning.
func Subscribe[T any, P MessagePointer[T]](n *Node, topic string, qos QoS, receive func(*T)) (*Subscription, error) {
	return SubscribeFrom[T, P](n, topic, qos, func(_ uint64, m *T) { receive(m) })
}

// SubscribeFrom is [Subscribe], with a number that stands for the message's
// publisher. It is the same in all subscriptions of one node.
func SubscribeFrom[T any, P MessagePointer[T]](n *Node, topic string, qos QoS, receive func(sender uint64, m *T)) (*Subscription, error) {
	t, err := n.describe(topic, P(nil), qos)
	if err != nil {
		return nil, err
	}
	reader, err := open(n, t, n.transport.Subscribe)
	if err != nil {
		return nil, err
	}
	var lastWarning time.Time
	s := &Subscription{handle: handle{n, t.Name, reader}, source: &source{depth: qos.Kept(), deliverNext: func() bool {
		sample, sender := reader.Take()
		if sample == nil {
			return false
		}
		m := new(T)
		if err := cdr.Unmarshal(sample, m); err == nil {
			receive(sender, m)
		} else if time.Since(lastWarning) > 10*time.Second {
			lastWarning = time.Now()
			n.Warnf("dropping messages on %s: decoding a %s: %v; was its publisher built from another definition?", t.Name, t.Type, err)
		}
		return true
	}}}
	n.executor.sources.add(s.source)
	n.arrivals.Notify() // a latched message may have come already
	return s, nil
}

// Close leaves the topic. A second call does nothing.
func (s *Subscription) Close() {
	s.node.executor.sources.remove(s.source)
	s.node.closePort(s.port)
}
