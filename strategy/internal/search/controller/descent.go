package controller

import (
	"slices"
)

const (
	exploring = 0.07 // the chance of trying a move that the node does not play
	// The share of the evader that answers the move itself: if the node plays it, and if not.
	fleeing, exploreBlend = 0.1, 0.5
	chaseWeight           = 0.05 // that the chased place gains in the belief
	hopeBlend             = 0.1  // so that the evader flees even where nothing is known
	leastGap              = 0.02 // for drawing an outcome
	seenBias              = 0.4  // a sighting is drawn less often, since every trial past its team may improve it
)

// advance plays the stage that has just been solved. A trial that chases takes one place for the evader's true one.
func (s *scout) advance(v visit, chased int32) (next visit, nextChased int32, goesOn bool) {
	var m *move
	blend := float32(fleeing)
	switch {
	case chased >= 0:
		m = s.chase(chased)
	case len(s.goals) > 0:
		m, blend = s.patrol(), exploreBlend
	case s.random.Float32() < exploring:
		m, blend = s.explore(), exploreBlend
	default:
		s.weights = s.weights[:0]
		for _, c := range v.choices {
			s.weights = append(s.weights, c.chance)
		}
		m = v.choices[s.draw(s.weights)].move
	}
	flow := s.flowAgainst(v, m, blend)
	var place int32
	if nextChased = -1; chased >= 0 {
		place = s.flee(chased, m)
		flow[place] += chaseWeight
		nextChased = place
	} else {
		place = s.drawOutcome(m.to, flow)
	}
	if place < 0 || m.to.exposure[place] == caught {
		return next, -1, false
	}
	return observed(m.to, flow, place), nextChased, true
}

// observed turns a flow into the belief that a team has if the evader is at one place.
func observed(t *team, flow field, place int32) visit {
	next := visit{team: t, place: place, belief: flow}
	if t.exposure[place] == hidden {
		next.place = -1
	}
	var mass float32
	for at := range t.exposure {
		if int32(at) != place && (next.place >= 0 || t.exposure[at] != hidden) {
			flow[at] = 0
		}
		mass += flow[at]
	}
	for at := range flow {
		flow[at] /= mass
	}
	return next
}

// flowAgainst returns where the evader goes. Mostly it answers the stage's mixture, and in part the move itself, to find that move's holes.
func (s *scout) flowAgainst(v visit, m *move, blend float32) field {
	flow := field(s.beliefs.Take(len(v.belief)))
	clear(flow)
	s.foresee(m)
	for _, place := range s.support {
		for e := s.firstEdge[place]; e < s.firstEdge[place+1]; e++ {
			if !slices.Contains(m.blocked, e) {
				flow[s.edges[e].to] += (1 - blend) * s.traffic[e]
			}
		}
		best, _ := s.bestEdge(place)
		flow[s.edges[best].to] += blend * s.belief[place]
	}
	return flow
}

// foresee leaves in s.mixed and s.bonus what a move is known to earn, and a little of what it may.
func (s *scout) foresee(m *move) {
	known := m.to.stock.Load()
	copy(s.mixed, known.worth)
	if next, _ := s.best(known.pool, s.flow); next != nil {
		s.addScaled(s.mixed, 1, next.worth)
	}
	s.addScaled(s.mixed, hopeBlend, m.to.hope())
	clear(s.bonus)
	for _, e := range m.blocked {
		s.bonus[e] = 2
	}
}

// flee returns where a chased evader goes, once the move has been foreseen.
func (s *scout) flee(from int32, m *move) int32 {
	best, _ := s.bestEdge(from)
	if slices.Contains(m.blocked, best) {
		return from
	}
	return s.edges[best].to
}

// drawOutcome draws a place by how much is left to gain there.
func (s *scout) drawOutcome(t *team, flow field) int32 {
	hope := t.hope()
	s.weights = s.weights[:0]
	for place, exposure := range t.exposure {
		gap := max((1+hopeBlend)*hope[place]-s.mixed[place], 0) + leastGap
		switch exposure {
		case caught:
			gap = 0
		case seen:
			gap *= seenBias
		case hidden:
		}
		s.weights = append(s.weights, flow[place]*gap)
	}
	return s.draw(s.weights)
}
