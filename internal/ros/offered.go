package ros

import "time"

// SubscribeAny hears publishers of every QoS, each as well as it can be heard:
// what a reliable one loses is sent again, and what a transient-local one has
// latched is fetched. A message may so arrive up to three times.
//
// It asks for more than best effort only once a publisher offers that, because
// ROS publishers warn of every subscription that they cannot satisfy.
func SubscribeAny[T any, P MessagePointer[T]](n *Node, topic string, depth int, receive func(*T)) error {
	return subscribeAsOffered[T, P](n, topic, depth, receive, func(QoS) bool { return true })
}

// SubscribePromptly is [SubscribeAny], but hears volatile publishers best effort.
// While a process reads a publisher reliably, one lost message holds back all
// later ones, from its best-effort readers too, until the publisher's next
// heartbeat. Fast DDS sends one every 3 s, and ros2 topic pub may be gone by then.
func SubscribePromptly[T any, P MessagePointer[T]](n *Node, topic string, depth int, receive func(*T)) error {
	return subscribeAsOffered[T, P](n, topic, depth, receive, func(offer QoS) bool { return offer.TransientLocal })
}

func subscribeAsOffered[T any, P MessagePointer[T]](n *Node, topic string, depth int, receive func(*T), wanted func(QoS) bool) error {
	if _, err := Subscribe[T, P](n, topic, QoS{BestEffort: true, Depth: depth}, receive); err != nil {
		return err
	}
	opened := map[QoS]bool{{BestEffort: true}: true}
	n.Every(20*time.Millisecond, func() {
		for _, e := range n.Publishers(topic) {
			if qos := e.QoS; e.Type == P(nil).TypeName() && wanted(qos) && !opened[qos] {
				opened[qos], qos.Depth = true, depth
				if _, err := Subscribe[T, P](n, topic, qos, receive); err != nil && !n.isClosed() {
					n.Stop(err)
				}
			}
		}
	})
	return nil
}
