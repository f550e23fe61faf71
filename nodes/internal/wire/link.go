package wire

import (
	"time"

	"quarry/msgs"
)

// A Link follows one other node through its restarts.
type Link struct {
	Timeout time.Duration
	// CountsChanges is for a sender whose sequence rises only with a change, so that the latest message again is news.
	CountsChanges bool

	session, sequence uint64
	heard             time.Duration
	others            map[uint64]uint64 // the latest sequence of each session that is not followed
	rivalUntil        time.Duration
}

// Accept reports whether a message is news. It follows a new session only once
// the one before has fallen silent. Sequence 0 is always news, for senders that do not count.
func (l *Link) Accept(now time.Duration, session, sequence uint64) bool {
	const mostSessions = 64
	old := func(latest uint64) bool {
		return sequence != 0 && (sequence < latest || sequence == latest && !l.CountsChanges)
	}
	if l.others != nil && session == l.session {
		if old(l.sequence) {
			return false
		}
		l.sequence, l.heard = sequence, now
		return true
	}
	if latest, known := l.others[session]; known && old(latest) {
		return false
	}
	alive := l.Alive(now)
	if l.others == nil || len(l.others) >= mostSessions {
		l.others = map[uint64]uint64{}
	}
	if alive {
		l.others[session], l.rivalUntil = sequence, now+l.Timeout
		return false
	}
	l.others[l.session] = l.sequence
	l.session, l.sequence, l.heard, l.rivalUntil = session, sequence, now, 0
	return true
}

// Session returns the session that is followed.
func (l *Link) Session() uint64 { return l.session }

// Heard reports whether the node has ever spoken.
func (l *Link) Heard() bool { return l.others != nil }

// Alive reports whether there has been news within the timeout.
func (l *Link) Alive(now time.Duration) bool { return l.Heard() && now-l.heard <= l.Timeout }

// Contested reports whether a second node speaks under the same name.
func (l *Link) Contested(now time.Duration) bool { return now < l.rivalUntil }

// Fault says what is wrong with the link to the named node, if anything.
func (l *Link) Fault(now time.Duration, node string) msgs.Reason {
	switch {
	case !l.Heard():
		return Reasonf(msgs.ReasonNodeMissing, "waiting for the node %s", node)
	case !l.Alive(now):
		return Reasonf(msgs.ReasonNodeLost, "lost the node %s", node)
	case l.Contested(now):
		return Reasonf(msgs.ReasonNodeDuplicated, "two nodes act as %s: stop one", node)
	}
	return msgs.Reason{}
}

// Trouble is the sentence of [Link.Fault].
func (l *Link) Trouble(now time.Duration, node string) string { return l.Fault(now, node).Text }
