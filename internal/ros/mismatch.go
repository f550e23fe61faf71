package ros

import (
	"slices"
	"time"
)

// Clash is a publisher and a subscription on one topic that cannot talk.
type Clash struct {
	Publisher, Subscriber Endpoint
	Reason                string
}

// Clashes finds the mismatched pairs among the endpoints. It leaves out a pair
// whose nodes talk on the topic through other endpoints, as when a node
// subscribes twice in order to hear both latched and best-effort publishers.
func Clashes(endpoints []Endpoint) []Clash {
	type link struct {
		topic    string
		from, to string
	}
	var clashes []Clash
	talking := map[link]bool{}
	for _, p := range endpoints {
		if !p.Publishes {
			continue
		}
		for _, s := range endpoints {
			if s.Publishes || s.Topic != p.Topic {
				continue
			}
			if reason := Mismatch(p, s); reason != "" {
				clashes = append(clashes, Clash{p, s, reason})
			} else {
				talking[link{p.Topic, p.Group, s.Group}] = true
			}
		}
	}
	return slices.DeleteFunc(clashes, func(c Clash) bool {
		return talking[link{c.Publisher.Topic, c.Publisher.Group, c.Subscriber.Group}]
	})
}

// watchMismatches warns once of each clash between this node and another.
// DDS itself says nothing. A clash must last from one look to the next, which
// gives a driver time to change its type, and a peer time to give its name.
func (n *Node) watchMismatches() {
	review := time.NewTicker(time.Second)
	defer review.Stop()
	type pair [2][16]byte
	var reported map[pair]bool // the pairs seen last, and whether each was logged
	for {
		select {
		case <-n.closed:
			return
		case <-review.C:
		}
		current := map[pair]bool{}
		for _, topic := range n.topics() {
			for _, c := range Clashes(n.endpoints(topic)) {
				if c.Publisher.Own == c.Subscriber.Own {
					continue
				}
				p := pair{c.Publisher.ID, c.Subscriber.ID}
				logged, lasting := reported[p]
				if lasting && !logged {
					n.Warnf("%s, so no message passes between them", c.Reason)
				}
				current[p] = lasting
			}
		}
		reported = current
	}
}
