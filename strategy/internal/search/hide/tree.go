package hide

import (
	"math"
	"slices"

	"quarry/strategy/internal/factored"
	"quarry/strategy/internal/vector"
)

// Weights and shares are multiples of these, which pack well, and make their sums exact.
const weightQuantum, shareQuantum = 0x1p-15, 0x1p-9

// A temper says how the evader flees: the share of a corner that it takes to save by staying out of sight, and by not moving.
// One that seldom moves leaves the same belief along many of the pursuers' ways, so that one node serves them all.
type temper struct{ hiding, staying float64 }

// A tree is the pursuers' answers to an evader of one temper. Its branches may join.
type tree struct {
	temper
	game     *factored.Game
	stations []*station // by orbit; nil until it is met
	nodes    int
	work     int64 // about in nanoseconds

	costs, weights, totals, flow []float64
}

// A station is an orbit of teams, and its nodes.
type station struct {
	*factored.Orbit
	hides []bool // by place
	nodes []*node
}

// A node is a belief about a hidden evader, and a move for each of its atoms. It is a point, once it saves on its corners.
type node struct {
	at            *station
	atoms         []atom
	corner, value float64
	answers       []answer // by action
}

type atom struct {
	place, flight int32
	weight        float64
}

// An answer is what one action earns: the corners of all that follows, less what the next node saves on its share of that.
type answer struct {
	corners, share float64
	next           *node
	tried          bool
}

func (a *answer) value() float64 {
	if a.next == nil {
		return a.corners
	}
	return a.corners - a.share*(a.next.corner-a.next.value)
}

func (s *tree) stationOf(o *factored.Orbit) *station {
	if s.stations[o.Number] == nil {
		at := &station{Orbit: o, hides: make([]bool, s.game.Places)}
		for _, class := range s.game.Classes(o) {
			for _, place := range class {
				at.hides[place] = len(class) > 1
			}
		}
		s.stations[o.Number], s.work = at, s.work+int64(300*s.game.Places)
	}
	return s.stations[o.Number]
}

func (s *tree) newNode(at *station, weights []float64) *node {
	n := &node{at: at, answers: make([]answer, len(at.Actions))}
	for place, weight := range weights {
		if weight > 0 {
			n.atoms = append(n.atoms, atom{place: int32(place), weight: weight})
			n.corner += weight * at.Corners[place]
		}
	}
	n.atoms, n.value = slices.Clone(n.atoms), n.corner // with no room to spare
	s.chooseFlight(n)
	for i := range n.answers {
		m := &at.Actions[i].Moves[0]
		for _, a := range n.atoms {
			n.answers[i].corners += a.weight * m.To.Corners[s.destination(m, a.flight)]
		}
	}
	at.nodes, s.nodes = append(at.nodes, n), s.nodes+1
	return n
}

// update lowers a node's value to the right side of inequality (2), and returns the pursuers' best action.
// Values only fall, so the inequality goes on holding for every node that names this one.
func (s *tree) update(n *node) (best *answer, action int) {
	most := math.Inf(-1)
	for i := range n.answers {
		if value := n.answers[i].value(); value > most {
			action, most = i, value
		}
	}
	quantum := vector.Quantum(s.game.Span / (1 << 21))
	n.value = min(n.value, math.Ceil(s.game.Discount*most/quantum)*quantum)
	s.work += int64(20 * len(n.answers))
	return &n.answers[action], action
}

// trial follows the pursuers' best actions to the first that has no next node yet, and gives it one.
func (s *tree) trial(n *node, stagesLeft int) {
	switch best, action := s.update(n); {
	case !best.tried:
		if s.cover(n, action); best.next != nil {
			s.update(best.next)
		}
	case best.next != nil && stagesLeft > 0:
		s.trial(best.next, stagesLeft-1)
	}
	s.update(n)
}

// cover finds a node for the hidden part of what follows an action. It may hold less than that part, but nowhere more.
func (s *tree) cover(n *node, action int) {
	// A node serves if it holds enough of the weight. Failing that, a new one takes only what it has in common with a similar one, to serve more often.
	const enough, similar = 0.95, 0.97
	m, answer := &n.at.Actions[action].Moves[0], &n.answers[action]
	to := s.stationOf(m.To)
	s.flow = vector.Zeroed(s.flow, s.game.Places)
	for _, a := range n.atoms {
		if place := s.destination(m, a.flight); to.hides[place] {
			s.flow[place] += a.weight
		}
	}
	mass := vector.Sum(s.flow)
	if answer.tried = true; mass == slices.Max(s.flow) {
		return // the pursuers know where the evader is
	}
	var near *node
	mostHeld, mostCommon := enough*mass, similar*mass
	for _, other := range slices.Backward(to.nodes[max(len(to.nodes)-mostCompared, 0):]) {
		share, held, common := s.compare(other)
		if held > mostHeld {
			answer.next, answer.share, mostHeld = other, share, held
		}
		if common > mostCommon {
			near, mostCommon = other, common
		}
	}
	if answer.next != nil {
		return
	}
	weights := s.flow
	if near != nil {
		weights = make([]float64, len(s.flow))
		for _, a := range near.atoms {
			weights[a.place] = min(s.flow[a.place], a.weight)
		}
	}
	answer.next, answer.share = s.newNode(to, weights), 1
}

const mostCompared = 256 // of a station's latest nodes

// compare returns the greatest share of a node that fits in s.flow, the weight that this holds, and the weight that the two have in common.
func (s *tree) compare(n *node) (share, held, common float64) {
	const greatestShare = 64
	share = greatestShare
	for _, a := range n.atoms {
		if flow := s.flow[a.place]; flow < a.weight {
			common += flow
		} else {
			common += a.weight
		}
		if held += a.weight; s.flow[a.place] < share*a.weight {
			share = s.flow[a.place] / a.weight
		}
	}
	share, s.work = math.Floor(share/shareQuantum)*shareQuantum, s.work+int64(4*len(n.atoms))
	return share, share * held, common
}
