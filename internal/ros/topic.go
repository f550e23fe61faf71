package ros

import (
	"fmt"
	"slices"
	"time"

	"quarry/msgs"
)

// MessagePointer lets callers name a message's struct type alone.
type MessagePointer[T any] interface {
	*T
	msgs.Message
}

// handle is what publishers and subscriptions have in common.
type handle struct {
	node  *Node
	topic string
	port  *port
}

func (n *Node) open(topic string, kind msgs.Message, qos QoS, arrivals *notifier) (handle, error) {
	name, err := n.Resolve(topic)
	if err != nil {
		return handle{}, err
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.isClosed() {
		return handle{}, fmt.Errorf("opening %s on %s: %w", name, n.id, errClosed)
	}
	p, err := n.participant.open(wireTopic{
		name: topicPrefix + name, typeName: wireType(kind.TypeName()), userData: hashUserData(kind.TypeHash()), qos: qos,
	}, arrivals)
	if err != nil {
		return handle{}, fmt.Errorf("opening %s as %s: %w", name, kind.TypeName(), err)
	}
	n.ports = append(n.ports, p)
	n.graph.changes.notify()
	return handle{n, name, p}, nil
}

func hashUserData(hash string) string { return "typehash=" + hash + ";" }

// Topic returns the topic's absolute name, after remapping.
func (h handle) Topic() string { return h.topic }

// Matched returns how many endpoints at the other end of the topic fit this
// one. They may find the match a moment later, and miss what is sent till then.
func (h handle) Matched() int { return h.port.matched() }

// Close leaves the topic. A second call does nothing.
func (h handle) Close() {
	h.node.mu.Lock()
	h.node.ports = slices.DeleteFunc(h.node.ports, func(p *port) bool { return p == h.port })
	h.node.mu.Unlock()
	h.port.close()
	h.node.graph.changes.notify()
}

// Publisher sends messages of one type on one topic.
type Publisher[T any] struct {
	handle
	marshal func(*T) ([]byte, error)
}

// Advertise creates a publisher.
func Advertise[T any, P MessagePointer[T]](n *Node, topic string, qos QoS) (*Publisher[T], error) {
	h, err := n.open(topic, P(nil), qos, nil)
	if err != nil {
		return nil, err
	}
	return &Publisher[T]{h, func(m *T) ([]byte, error) { return msgs.Marshal(P(m)) }}, nil
}

// Publish sends the message, without waiting for slow or lost subscribers.
func (p *Publisher[T]) Publish(m *T) error {
	sample, err := p.marshal(m)
	if err == nil {
		err = p.port.write(sample)
	}
	if err != nil {
		return fmt.Errorf("publishing on %s: %w", p.topic, err)
	}
	return nil
}

// Flush waits until every reliable subscriber has all that was published, and
// reports whether they did in time.
func (p *Publisher[T]) Flush(timeout time.Duration) bool {
	return p.port.awaitAcknowledgements(timeout)
}

// Subscription receives messages of one type on one topic.
type Subscription struct {
	handle
	depth   int
	deliver func(sample []byte)
}

// Subscribe has [Node.Spin] call receive with each message, which is then the
// callback's to keep. Bytes that are no such message are dropped, with a warning.
func Subscribe[T any, P MessagePointer[T]](n *Node, topic string, qos QoS, receive func(*T)) (*Subscription, error) {
	h, err := n.open(topic, P(nil), qos, n.arrivals)
	if err != nil {
		return nil, err
	}
	var lastWarning time.Time
	s := &Subscription{handle: h, depth: qos.depth(), deliver: func(sample []byte) {
		m := new(T)
		if err := msgs.Unmarshal(sample, P(m)); err == nil {
			receive(m)
		} else if time.Since(lastWarning) > 10*time.Second {
			lastWarning = time.Now()
			n.Warnf("dropping messages on %s: %v; was its publisher built from another definition?", h.topic, err)
		}
	}}
	n.executor.subscriptions.add(s)
	n.arrivals.notify() // a latched message may have come already
	return s, nil
}

// Close leaves the topic. A second call does nothing.
func (s *Subscription) Close() {
	s.node.executor.subscriptions.remove(s)
	s.handle.Close()
}

// SubscribeAny hears publishers of every QoS, each as well as it can be heard:
// what a reliable one loses is sent again, and what a transient-local one has
// latched is fetched. A message may so arrive up to three times.
//
// It asks for more than best effort only once a publisher offers that, because
// ROS publishers warn of every subscription that they cannot satisfy.
func SubscribeAny[T any, P MessagePointer[T]](n *Node, topic string, depth int, receive func(*T)) error {
	return subscribeAsOffered[T, P](n, topic, depth, receive, func(QoS) bool { return true })
}

// SubscribePromptly is [SubscribeAny], but hears volatile publishers best effort.
// While a process reads a publisher reliably, one lost message holds back all
// later ones, from its best-effort readers too, until the publisher's next
// heartbeat. Fast DDS sends one every 3 s, and ros2 topic pub may be gone by then.
func SubscribePromptly[T any, P MessagePointer[T]](n *Node, topic string, depth int, receive func(*T)) error {
	return subscribeAsOffered[T, P](n, topic, depth, receive, func(offer QoS) bool { return offer.TransientLocal })
}

func subscribeAsOffered[T any, P MessagePointer[T]](n *Node, topic string, depth int, receive func(*T), wanted func(QoS) bool) error {
	if _, err := Subscribe[T, P](n, topic, QoS{BestEffort: true, Depth: depth}, receive); err != nil {
		return err
	}
	opened := map[QoS]bool{{BestEffort: true}: true}
	n.Every(20*time.Millisecond, func() {
		for _, e := range n.Publishers(topic) {
			if qos := e.QoS; e.Type == P(nil).TypeName() && wanted(qos) && !opened[qos] {
				opened[qos], qos.Depth = true, depth
				if _, err := Subscribe[T, P](n, topic, qos, receive); err != nil && !n.isClosed() {
					n.Stop(err)
				}
			}
		}
	})
	return nil
}
