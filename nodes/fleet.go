package nodes

import (
	"cmp"
	"time"

	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/fleet"
)

func fleetOutputs(h *host) fleet.Outputs {
	return fleet.Outputs{Orders: advertise[msgs.Orders](h, ordersTopic, ros.QoS{Depth: 64}), Work: h.work, Log: h}
}

// connectFleet lets a fleet hear its drivers and the operator. The services' answers say where its mission stands.
func connectFleet(h *host, f *fleet.Fleet, where func() string) error {
	robots := len(f.Robots())
	subscribeEach(h, robots, reportTopic, repeated, f.OnReport)
	subscribeEach(h, robots, statusTopic, repeated, f.OnStatus)
	subscribeEach(h, robots, boundTopic, repeated, func(_ time.Duration, robot int, m *msgs.PoseError) { f.OnBound(robot, m) })
	// The drivers wait for a lost stop to be sent again; the fleet takes the next that comes.
	for topic, button := range estopButtons {
		h.err = cmp.Or(h.err, ros.SubscribePromptly(h.Node, topic, estopDepth, func(m *msgs.Bool) { f.OnEstop(h.now(), button, m.Data) }))
	}
	// A reliable reader would hold a new publisher's first words back for up to 3 s, and then obey them after a later pause.
	_, err := ros.SubscribeFrom(h.Node, commandTopic, repeated, func(sender uint64, m *msgs.String) { f.OnCommand(h.now(), sender, m.Data) })
	h.atExit(func() { f.Obey(h.now(), "pause") })
	return cmp.Or(err, serveCommands(h, f, where))
}

// diagnoseFleet reports a fleet's hold, with some keys and values.
func diagnoseFleet(h *host, f *fleet.Fleet, values ...string) {
	switch hold := f.Orders().Hold; hold.Code {
	case msgs.ReasonFinished:
		h.diagnose("", "", hold.Text, values...)
	case msgs.ReasonNotStarted:
		h.diagnose("", hold.Text, "", values...)
	default:
		h.diagnose(hold.Text, "", "playing", values...)
	}
}
