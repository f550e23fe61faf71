package nodes

import (
	"cmp"
	"io"
	"slices"
	"time"

	"quarry/internal/ros"
)

// The topics that belong to no one robot or side.
const (
	stageTopic     = "stage"
	ordersTopic    = "orders"
	stateTopic     = "state"
	heartbeatTopic = "heartbeat"
	commandTopic   = "command"
	estopTopic     = "estop"
	choiceTopic    = "evader/choice"
)

func statusTopic(robot string) string  { return robot + "/driver_status" }
func reportTopic(robot string) string  { return robot + "/driver_report" }
func perceptTopic(robot string) string { return robot + "/percept" }
func goalTopic(robot string) string    { return robot + "/velocity_goal" }
func chosenTopic(side string) string   { return side + "/chosen" }
func decisionTopic(side string) string { return side + "/decision" }

// repeated is how to read what is sent again and again: a reliable reader
// would hold back each new message until a lost one had been made good.
var repeated = ros.QoS{BestEffort: true, Depth: 16}

// estopDepth keeps a release from pushing an unread stop out of the queue.
const estopDepth = 10

// A host is a running node with its plan.
type host struct {
	*ros.Node
	loadedPlan
	args           ros.Args
	stdout, stderr io.Writer

	began      time.Time
	err        error // the first from advertise or subscribe
	closers    []func()
	afterClose func() // may be nil
}

// now reads the monotonic clock.
func (h *host) now() time.Duration { return time.Since(h.began) }

func (h *host) firstError(err error) error { return cmp.Or(err, h.err) }

// atExit has f called when the node has stopped spinning, and can still publish.
func (h *host) atExit(f func()) { h.closers = append(h.closers, f) }

func (h *host) close() {
	for _, f := range slices.Backward(h.closers) {
		f()
	}
	if h.Close(); h.afterClose != nil {
		h.afterClose()
	}
}

// diagnose sets the node's status on /diagnostics: an error if there is trouble, else a warning if there is a concern.
func (h *host) diagnose(trouble, concern, otherwise string, values ...string) {
	level := ros.OK
	if trouble != "" {
		level = ros.Error
	} else if concern != "" {
		level = ros.Warn
	}
	h.SetStatus(level, cmp.Or(trouble, concern, otherwise), append(values, "plan", h.setup.Plan)...)
}

// advertise returns a function that publishes. If the topic cannot be opened, the node does not start.
func advertise[T any, P ros.MessagePointer[T]](h *host, topic string, qos ros.QoS) func(*T) {
	publisher, err := ros.Advertise[T, P](h.Node, topic, qos)
	if err != nil {
		h.err = cmp.Or(h.err, err)
		return func(*T) {}
	}
	return func(m *T) {
		if err := publisher.Publish(m); err != nil {
			h.Debugf("%v", err) // it will be repeated, and if not, the other end's watchdog says so
		}
	}
}

// subscribe calls receive with each message and the time. If the topic cannot be opened, the node does not start.
func subscribe[T any, P ros.MessagePointer[T]](h *host, topic string, qos ros.QoS, receive func(time.Duration, *T)) *ros.Subscription {
	subscription, err := ros.Subscribe[T, P](h.Node, topic, qos, func(m *T) { receive(h.now(), m) })
	h.err = cmp.Or(h.err, err)
	return subscription
}

// subscribeEach subscribes to a topic of each of the first robots.
func subscribeEach[T any, P ros.MessagePointer[T]](h *host, robots int, topic func(string) string, qos ros.QoS, receive func(time.Duration, int, *T)) {
	for i, name := range h.setup.Names()[:robots] {
		subscribe[T, P](h, topic(name), qos, func(now time.Duration, m *T) { receive(now, i, m) })
	}
}

// advertiseEach advertises a topic of each robot from first up to, and without, end.
func advertiseEach[T any, P ros.MessagePointer[T]](h *host, first, end int, topic func(string) string) func(int, *T) {
	var publishers []func(*T)
	for _, name := range h.setup.Names()[first:end] {
		publishers = append(publishers, advertise[T, P](h, topic(name), ros.Reliable))
	}
	return func(robot int, m *T) { publishers[robot-first](m) }
}
