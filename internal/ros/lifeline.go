package ros

import (
	"errors"
	"strings"

	"quarry/internal/ros/cyclone"
	"quarry/internal/ros/transport"
)

// OpenLifeline gives the publisher a second way to this machine's subscribers,
// which outlasts the loss of the machine's address. Where the first way does,
// it does nothing. Call it before other goroutines use the publisher.
func (p *Publisher[T]) OpenLifeline() error {
	helper, err := p.node.openLifeline()
	if helper == nil {
		return err
	}
	writer, err := open(p.node, p.description, helper.Advertise)
	if err == nil {
		p.lifeline = writer
	}
	return err
}

func (n *Node) openLifeline() (_ transport.Transport, err error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.lifeline == nil && !n.isClosed() && strings.Contains(n.transport.Middleware(), cyclone.Name) {
		n.lifeline, err = cyclone.JoinByLoopback(n.options)
	}
	return n.lifeline, err
}

// PublishSurely is [Publisher.Publish], by the lifeline too. The message may arrive twice, and once out of turn.
func (p *Publisher[T]) PublishSurely(m *T) error {
	if p.lifeline == nil {
		return p.Publish(m)
	}
	return errors.Join(p.write(p.lifeline, m), p.Publish(m))
}

// NeedsNetwork reports whether the publisher has subscribers, but would have none if the machine lost its address.
func (p *Publisher[T]) NeedsNetwork() bool {
	return p.lifeline != nil && p.lifeline.Matched() == 0 && p.Matched() > 0
}
