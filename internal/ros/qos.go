package ros

import (
	"fmt"
	"math"
	"time"
)

// QoS is the quality of service of one end of a topic.
type QoS struct {
	BestEffort     bool // lost messages are not sent again
	TransientLocal bool // late subscribers get the last Depth messages
	Depth          int  // how many of the newest messages are kept; 0 means 1
}

// The profiles that ROS users know.
var (
	Reliable = QoS{Depth: 10}
	Sensor   = QoS{BestEffort: true, Depth: 5} // as a subscriber's, hears every publisher
	Latched  = QoS{TransientLocal: true, Depth: 1}
)

func (q QoS) depth() int { return max(1, q.Depth) }

const never = time.Duration(math.MaxInt64)

// promises are the policies of timing. Our own endpoints neither make nor ask
// for any, but another's demand for one keeps it from hearing us.
type promises struct {
	deadline, lease time.Duration
	liveliness      int // stricter kinds are greater
}

// Mismatch says why the subscriber cannot hear the publisher, or returns "".
func Mismatch(publisher, subscriber Endpoint) string {
	offered, wanted := publisher.promises, subscriber.promises
	qos := func(offers, wants string) string {
		return fmt.Sprintf("QoS mismatch on %s: %s publishes %s, but %s asks for %s",
			publisher.Topic, publisher.Owner(), offers, subscriber.Owner(), wants)
	}
	switch {
	case publisher.Type != subscriber.Type:
		return fmt.Sprintf("type mismatch on %s: %s publishes %s, but %s reads %s",
			publisher.Topic, publisher.Owner(), publisher.Type, subscriber.Owner(), subscriber.Type)
	case publisher.QoS.BestEffort && !subscriber.QoS.BestEffort:
		return qos("best effort", "reliable")
	case !publisher.QoS.TransientLocal && subscriber.QoS.TransientLocal:
		return qos("volatile", "transient local")
	case offered.deadline > wanted.deadline:
		return qos("with a longer deadline or none", fmt.Sprint("a deadline of ", wanted.deadline))
	case offered.liveliness < wanted.liveliness:
		return qos("with automatic liveliness", "manual liveliness")
	case offered.lease > wanted.lease:
		return qos("with a longer liveliness lease or none", fmt.Sprint("a lease of ", wanted.lease))
	}
	return ""
}
