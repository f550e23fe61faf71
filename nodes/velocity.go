package nodes

import (
	"path"
	"slices"
	"strings"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros"
	"quarry/msgs"
)

// The values of the parameter cmd_vel_type.
const (
	autoType    = "auto"
	plainType   = "twist"
	stampedType = "twist_stamped"
)

func twistOf(v geometry.Velocity) msgs.Twist {
	return msgs.Twist{Linear: msgs.Vector3{X: v.Linear.X, Y: v.Linear.Y}, Angular: msgs.Vector3{Z: v.Turn}}
}

func velocityOf(t *msgs.Twist) geometry.Velocity {
	return geometry.Velocity{Linear: geometry.Vec{X: t.Linear.X, Y: t.Linear.Y}, Turn: t.Angular.Z}
}

func anyOfType(endpoints []ros.Endpoint, m ros.Message) bool {
	return slices.ContainsFunc(endpoints, func(e ros.Endpoint) bool { return e.Type == m.TypeName() })
}

// wheels is a base's cmd_vel, in whichever types are read. Sending the wrong one moves nothing and raises no error.
type wheels struct {
	h       *host
	topic   string
	kind    string
	plain   *ros.Publisher[msgs.Twist]
	stamped *ros.Publisher[msgs.TwistStamped]

	noLifeline error
}

func newWheels(h *host, topic, kind string) (*wheels, error) {
	resolved, err := h.Resolve(topic)
	return &wheels{h: h, topic: resolved, kind: kind}, err
}

// match opens and closes publishers to suit the subscribers, and says if no command can arrive.
func (w *wheels) match() string {
	subscribers := w.h.Subscribers(w.topic)
	if len(subscribers) > 0 || w.kind != autoType { // a base that is out of reach for a while keeps its publisher
		suit(w, &w.plain, plainType, subscribers)
		suit(w, &w.stamped, stampedType, subscribers)
	}
	switch {
	case w.matched() > 0:
		return ""
	case len(subscribers) > 0 && w.kind != autoType:
		return subscribers[0].Owner() + " reads " + w.topic + " as " + subscribers[0].Type + " and does not hear the driver: check cmd_vel_type"
	}
	return "no base listens on " + w.topic + ": check cmd_vel_topic"
}

func suit[T any, P ros.MessagePointer[T]](w *wheels, publisher **ros.Publisher[T], kind string, subscribers []ros.Endpoint) {
	wanted := w.kind == kind || w.kind == autoType && anyOfType(subscribers, P(nil))
	var err error
	switch {
	case wanted && *publisher == nil:
		// At depth 1, an old command is never sent again after a newer one.
		if *publisher, err = ros.Advertise[T, P](w.h.Node, w.topic, ros.QoS{Depth: 1}); err != nil {
			w.h.Stop(err)
		} else if err := (*publisher).OpenLifeline(); err != nil {
			w.noLifeline = err
		}
	case !wanted && *publisher != nil:
		(*publisher).Close()
		*publisher = nil
	}
}

func (w *wheels) matched() (subscribers int) {
	if w.plain != nil {
		subscribers += w.plain.Matched()
	}
	if w.stamped != nil {
		subscribers += w.stamped.Matched()
	}
	return subscribers
}

// watchRivals returns a function that names another node that can command the
// base, for no rule applies to what it sends. It is no fault. A joystick
// is not even a concern: stock robots run one, and it is silent until it is used.
func (w *wheels) watchRivals() func() string {
	var concern string
	w.h.Every(time.Second, func() {
		found := ""
		for _, e := range w.h.Publishers(w.topic) {
			if e.Node != "" && e.Node != w.h.Name() && e.Node != w.h.Name()+guardSuffix && !strings.Contains(path.Base(e.Node), "joy") {
				found = e.Node + " also writes " + w.topic + ", and neither the driver's rules nor the emergency stop apply to it"
			}
		}
		if found != "" && found != concern {
			w.h.Warnf("%s", found)
		}
		concern = found
	})
	return func() string { return concern }
}

// send publishes a command. One that fails is followed by another within a moment.
func (w *wheels) send(v geometry.Velocity, stamp time.Time) {
	twist := twistOf(v)
	if w.plain != nil {
		command(w.plain, &twist, v)
	}
	if w.stamped != nil {
		command(w.stamped, &msgs.TwistStamped{Header: msgs.Header{Stamp: ros.Stamp(stamp), FrameID: "base_link"}, Twist: twist}, v)
	}
}

// stop sends zero, several times for a base that reads best-effort, and reports whether it is known to have arrived.
func (w *wheels) stop(stamp time.Time) bool {
	const times, pause, patience = 4, 10 * time.Millisecond, 200 * time.Millisecond
	for range times {
		w.send(geometry.Velocity{}, stamp)
		time.Sleep(pause)
	}
	return (w.plain == nil || w.plain.Flush(patience)) && (w.stamped == nil || w.stamped.Flush(patience))
}

// followVelocity subscribes to a topic of velocities, as Twist or TwistStamped according to its publishers.
func followVelocity(h *host, topic string, receive func(time.Duration, geometry.Velocity)) {
	var plain, stamped bool
	h.Every(100*time.Millisecond, func() {
		publishers := h.Publishers(topic)
		if !plain && anyOfType(publishers, (*msgs.Twist)(nil)) {
			plain = true
			subscribe(h, topic, newest, func(now time.Duration, m *msgs.Twist) { receive(now, velocityOf(m)) })
		}
		if !stamped && anyOfType(publishers, (*msgs.TwistStamped)(nil)) {
			stamped = true
			subscribe(h, topic, newest, func(now time.Duration, m *msgs.TwistStamped) { receive(now, velocityOf(&m.Twist)) })
		}
		if h.err != nil {
			h.Stop(h.err)
		}
	})
}
