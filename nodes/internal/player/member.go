// Package player holds the nodes that think: perception, the pursuer and the evader.
package player

import (
	"cmp"
	"sync"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/play"
	"quarry/nodes/internal/wire"
)

// patience is how long these nodes follow a silent referee before they listen to another.
const patience = 400 * time.Millisecond

// A member is what the three nodes have in common: a heartbeat, and an ear for the referee.
type member struct {
	setup *play.Setup
	log   wire.Logger
	*heart
	referee  wire.Link
	mismatch string
}

// A heart beats on a goroutine of its own, so that it never waits for the node's computing.
type heart struct {
	mu    sync.Mutex // of the pulse's fault and sequence
	pulse msgs.Heartbeat
	beat  func(*msgs.Heartbeat)
	beats wire.Repeater
}

func newMember(name string, setup *play.Setup, beat func(*msgs.Heartbeat), log wire.Logger) member {
	return member{
		setup: setup, log: log, referee: wire.Link{Timeout: patience, CountsChanges: true},
		heart: &heart{beat: beat, pulse: msgs.Heartbeat{Node: name, Session: wire.NewSession(), Plan: setup.Plan}},
	}
}

// Beat sends the heartbeat when it is due. Unlike the node's other methods, it may be called from another goroutine.
func (h *heart) Beat(now time.Duration) {
	if h.beats.Due(now, false) {
		h.mu.Lock()
		h.pulse.Sequence++
		pulse := h.pulse
		h.mu.Unlock()
		h.beat(&pulse)
	}
}

// hears reports whether a stage is the latest, and about this node's plan.
func (m *member) hears(now time.Duration, s *msgs.Stage) bool {
	if !m.referee.Accept(now, s.Session, s.Sequence) {
		return false
	}
	mismatch := wire.Mismatch("the referee", s.Plan, m.setup.Plan).Text
	if mismatch != m.mismatch && mismatch != "" {
		m.log.Errorf("%s", mismatch)
	}
	m.mismatch = mismatch
	return mismatch == ""
}

// fail reports why the node cannot play; nil says that it can again.
func (m *member) fail(err error) {
	fault := ""
	if err != nil {
		if fault = err.Error(); fault != m.pulse.Fault {
			m.log.Errorf("%v", err)
		}
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.pulse.Fault = fault
}

// Trouble says what keeps the node from playing, or nothing.
func (m *member) Trouble(now time.Duration) string {
	return cmp.Or(m.referee.Trouble(now, wire.Referee), m.mismatch, m.pulse.Fault)
}
