package ros

import (
	"sync"
	"time"

	"quarry/internal/ros/interfaces"
)

// The levels of a status.
const (
	OK    = interfaces.DiagnosticStatusOK
	Warn  = interfaces.DiagnosticStatusWarn
	Error = interfaces.DiagnosticStatusError
)

// HardwareID marks the statuses of quarry's nodes on /diagnostics.
const HardwareID = "quarry"

// status is what the node says of itself on /diagnostics.
type status struct {
	mu        sync.Mutex
	publisher *Publisher[interfaces.DiagnosticArray]
	current   interfaces.DiagnosticStatus
}

// SetStatus sets what the node publishes on /diagnostics, under its full name:
// at once if the level or the message is new, and each second while it spins.
// The values are keys, each followed by its value.
func (n *Node) SetStatus(level uint8, message string, values ...string) {
	next := interfaces.DiagnosticStatus{Level: level, Name: n.Name(), Message: printable(message), HardwareID: HardwareID}
	for i := 0; i+1 < len(values); i += 2 {
		next.Values = append(next.Values, interfaces.KeyValue{Key: values[i], Value: printable(values[i+1])})
	}
	s := &n.status
	s.mu.Lock()
	defer s.mu.Unlock()
	changed := s.publisher == nil || next.Level != s.current.Level || next.Message != s.current.Message
	s.current = next
	if s.publisher == nil {
		var err error
		if s.publisher, err = Advertise[interfaces.DiagnosticArray](n, "/diagnostics", Reliable); err != nil {
			n.Debugf("%v", err)
			return
		}
		n.Every(time.Second, func() {
			s.mu.Lock()
			defer s.mu.Unlock()
			n.publishStatus()
		})
	}
	if changed {
		n.publishStatus()
	}
}

func (n *Node) publishStatus() {
	report := interfaces.DiagnosticArray{Header: interfaces.Header{Stamp: Stamp(n.Now())}, Status: []interfaces.DiagnosticStatus{n.status.current}}
	if err := n.status.publisher.Publish(&report); err != nil {
		n.Debugf("%v", err)
	}
}
