package ros

import "slices"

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
		from, to guid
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
				talking[link{p.Topic, p.participant, s.participant}] = true
			}
		}
	}
	return slices.DeleteFunc(clashes, func(c Clash) bool {
		return talking[link{c.Publisher.Topic, c.Publisher.participant, c.Subscriber.participant}]
	})
}

// reportMismatches warns once of each clash between this node and another.
// DDS itself says nothing. A clash must last from one call to the next, which
// gives a driver time to change its type, and a peer time to give its name.
func (g *graph) reportMismatches() {
	ours := map[string]bool{}
	for _, e := range g.find(func(e Endpoint) bool { return e.participant == g.self }) {
		ours[e.Topic] = true
	}
	current := map[[2]guid]bool{}
	for _, c := range Clashes(g.find(func(e Endpoint) bool { return ours[e.Topic] })) {
		if (c.Publisher.participant == g.self) == (c.Subscriber.participant == g.self) {
			continue
		}
		pair := [2]guid{c.Publisher.id, c.Subscriber.id}
		logged, lasting := g.reported[pair]
		if lasting && !logged {
			g.node.Warnf("%s, so no message passes between them", c.Reason)
		}
		current[pair] = lasting
	}
	g.reported = current
}
