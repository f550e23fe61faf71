// Package player holds the nodes that think: perception, the pursuer and the evader.
package player

import (
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// patience is how long these nodes follow a silent referee before they listen to another.
const patience = 400 * time.Millisecond

// A member is what the three nodes have in common: a heartbeat, and an ear for the referee.
type member struct {
	setup    *wire.Setup
	log      wire.Logger
	beat     func(*msgs.Heartbeat)
	pulse    msgs.Heartbeat
	beats    wire.Repeater
	referee  wire.Link
	mismatch string
}

func newMember(name string, setup *wire.Setup, beat func(*msgs.Heartbeat), log wire.Logger) member {
	return member{
		setup: setup, log: log, beat: beat, referee: wire.Link{Timeout: patience},
		pulse: msgs.Heartbeat{Node: name, Session: wire.NewSession(), Plan: setup.Plan},
	}
}

// Tick sends the heartbeat when it is due.
func (m *member) Tick(now time.Duration) {
	if m.beats.Due(now, false) {
		m.pulse.Sequence++
		pulse := m.pulse
		m.beat(&pulse)
	}
}

// hears reports whether a stage is news, and about this node's plan.
func (m *member) hears(now time.Duration, s *msgs.Stage) bool {
	if !m.referee.Accept(now, s.Session, s.Sequence) {
		return false
	}
	mismatch := m.setup.Mismatch("the referee", s.Plan)
	if mismatch != m.mismatch && mismatch != "" {
		m.log.Errorf("%s", mismatch)
	}
	m.mismatch = mismatch
	return mismatch == ""
}

// fail reports why the node cannot play; nil says that it can again.
func (m *member) fail(err error) {
	if err == nil {
		m.pulse.Fault = ""
	} else if err.Error() != m.pulse.Fault {
		m.pulse.Fault = err.Error()
		m.log.Errorf("%v", err)
	}
}

// Trouble says what keeps the node from playing, or nothing.
func (m *member) Trouble(now time.Duration) string {
	if why := m.referee.Trouble(now, wire.Referee); why != "" {
		return why
	}
	if m.mismatch != "" {
		return m.mismatch
	}
	return m.pulse.Fault
}
