package ros

import (
	"fmt"

	"quarry/internal/ros/transport"
)

// QoS is the quality of service of one end of a topic.
type QoS = transport.QoS

// The profiles that ROS users know.
var (
	Reliable = QoS{Depth: 10}
	Sensor   = QoS{BestEffort: true, Depth: 5} // as a subscriber's, hears every publisher
	Latched  = QoS{TransientLocal: true, Depth: 1}
)

// Mismatch says why the subscriber cannot hear the publisher, or returns "".
func Mismatch(publisher, subscriber Endpoint) string {
	offered, wanted := publisher.Timing, subscriber.Timing
	qos := func(offers, wants string) string {
		return fmt.Sprintf("QoS mismatch on %s: %s publishes %s, but %s asks for %s",
			publisher.Topic, publisher.Owner(), offers, subscriber.Owner(), wants)
	}
	switch {
	case publisher.Type != subscriber.Type:
		return fmt.Sprintf("type mismatch on %s: %s publishes %s, but %s reads %s",
			publisher.Topic, publisher.Owner(), publisher.Type, subscriber.Owner(), subscriber.Type)
	case publisher.MatchesAnyQoS:
	case publisher.QoS.BestEffort && !subscriber.QoS.BestEffort:
		return qos("best effort", "reliable")
	case !publisher.QoS.TransientLocal && subscriber.QoS.TransientLocal:
		return qos("volatile", "transient local")
	case offered.Deadline > wanted.Deadline:
		return qos("with a longer deadline or none", fmt.Sprint("a deadline of ", wanted.Deadline))
	case offered.Liveliness < wanted.Liveliness:
		return qos("with automatic liveliness", "manual liveliness")
	case offered.Lease > wanted.Lease:
		return qos("with a longer liveliness lease or none", fmt.Sprint("a lease of ", wanted.Lease))
	}
	return ""
}
