package fleet

import (
	"cmp"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

var (
	estopPressed = wire.Reasonf(msgs.ReasonEmergencyStop, "the emergency stop is pressed")
	notStarted   = msgs.Reason{Code: msgs.ReasonNotStarted, Text: "waiting for the command start"}
	marksUntaken = wire.Reasonf(msgs.ReasonTakingMarks, "the drivers have yet to take their marks")
)

// An interlock decides whether the robots may move, and says why not. It alone sets Running, Starts and Hold in the orders.
type interlock struct {
	orders *orderBook
	roster *roster
	log    wire.Logger

	estop       wire.Estop
	stoppedBy   msgs.Reason // why the fleet or its mission has paused
	interrupted bool        // it has been paused at some time
	onlyLatched bool        // it is paused for a driver's latched fault, and nothing else
	wasReady    bool        // there has been a time with no fault

	autostart   bool
	requested   bool // a start command waits for what is in its way
	requestedAt time.Duration
	refusal     msgs.Reason
	startedAt   uint64 // the first message after the last start
}

func (l *interlock) requestStart(now time.Duration) {
	l.requested, l.requestedAt, l.refusal = true, now, msgs.Reason{}
}

func (l *interlock) pause() {
	l.interrupted, l.autostart, l.onlyLatched = true, false, false
	set(l.orders, &l.orders.Running, false)
}

// stop pauses, and takes back a start that is waiting.
func (l *interlock) stop() {
	l.requested = false
	l.pause()
}

func (l *interlock) stopFor(why msgs.Reason) {
	if why.Code != msgs.ReasonNone {
		l.stoppedBy = why
		l.stop()
		l.hold(why)
	}
}

// review takes the procedure and the fault that there are now, if any. It pauses for an emergency stop
// or a latched fault, so that the pause outlives a restart of the driver that latched.
func (l *interlock) review(now time.Duration, procedure, fault msgs.Reason) {
	pressed, latched := l.estop.Pressed(), false
	for _, r := range l.roster.robots {
		if r.link.Alive(now) {
			pressed = pressed || r.Status.Estop
			latched = latched || r.Status.Latched && r.heard(l.startedAt) && !r.Dropped
		}
	}
	if pressed || latched {
		onlyLatched := !pressed && (l.orders.Running || l.onlyLatched)
		l.pause()
		l.onlyLatched = onlyLatched
	}
	l.wasReady = l.wasReady || fault.Code == msgs.ReasonNone
	switch obstacle, grace := l.obstacle(pressed, procedure, fault); {
	case l.autostart, l.requested && obstacle.Code == msgs.ReasonNone:
		l.start()
	case l.requested && now > l.requestedAt+grace:
		l.requested, l.refusal = false, obstacle
		l.log.Warnf("start refused: %s", obstacle.Text)
	}
	l.hold(cmp.Or(procedure, fault, l.whyPaused()))
}

// obstacle returns what is in the way of a start, and how long the start waits for that to go: not until nobody expects it.
func (l *interlock) obstacle(pressed bool, procedure, fault msgs.Reason) (obstacle msgs.Reason, grace time.Duration) {
	const reordering = 500 * time.Millisecond // a release and a start sent together may arrive in either order
	switch {
	case pressed:
		return estopPressed, reordering
	case procedure.Code == msgs.ReasonTakingMarks:
		return marksUntaken, reordering + longestBreak
	case fault.Observed && !awaitsNode(fault) && (l.wasReady || l.orders.Begun): // while nodes boot, a start waits for them
		return fault, 2 * reordering
	}
	return msgs.Reason{}, 0
}

func (l *interlock) start() {
	l.orders.awaitAnswers() // a driver may have something to do before it drives
	l.requested, l.autostart, l.startedAt, l.stoppedBy = false, false, l.orders.since, msgs.Reason{}
	l.orders.Starts++
	l.orders.Running, l.onlyLatched = true, false
}

func (l *interlock) whyPaused() msgs.Reason {
	switch {
	case l.orders.Running:
		return msgs.Reason{}
	case l.estop.Pressed():
		return estopPressed
	}
	return cmp.Or(l.stoppedBy, notStarted)
}

func (l *interlock) hold(why msgs.Reason) {
	if why == l.orders.Hold {
		return
	}
	set(l.orders, &l.orders.Hold, why)
	switch {
	case why.Code == msgs.ReasonNone:
		l.log.Infof("playing")
	case why.Code == msgs.ReasonPlanMismatch:
		l.log.Errorf("%s", why.Text)
	case why == estopPressed, why == l.stoppedBy && !l.orders.Finished, l.orders.Running && l.orders.Begun:
		l.log.Warnf("%s", why.Text)
	default:
		l.log.Infof("%s", why.Text)
	}
}
