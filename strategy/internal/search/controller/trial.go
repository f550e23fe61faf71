package controller

import (
	"math/rand/v2"
	"sync/atomic"

	"quarry/strategy/internal/vector"
)

const (
	// The chances, at each stage, that a trial starts to chase one place, and to patrol.
	chaseChance, patrolChance = 0.015, 0.04
	lostBelow                 = 0.05 // of the hope: the nodes then show no way to a capture, and the trial chases
	refreshChance             = 0.3
	smoothing                 = 0.01 // of the belief
)

// A scout runs the trials of one thread.
type scout struct {
	*backup
	random  *rand.Rand
	stop    func() bool
	clock   *atomic.Int64 // counts the nodes that all scouts have made
	beliefs vector.Arena[float32]
	path    []visit
	single  field
	weights []float32
	goals   []int32 // for which the robots make, if there are any
	parked  []int   // the places of the robots that this trial does not move of its own accord
}

// A visit is a belief on the path of a trial.
type visit struct {
	team    *team
	place   int32 // at which the evader is seen, or -1
	belief  field
	choices []choice
}

// trial plays from a first belief until little is left to gain, and improves the nodes on the way there and back.
func (s *scout) trial(v visit, stages int) {
	if v.place < 0 && len(v.team.hidden) == 0 {
		return
	}
	s.beliefs.Reset()
	s.path, s.goals = s.path[:0], s.goals[:0]
	for chased, goesOn := int32(-1), true; goesOn && len(s.path) < stages && !s.stop(); {
		value := s.improve(&v, len(s.path) > 0)
		s.path = append(s.path, v)
		hope := s.dot(v.belief, v.team.hope())
		if chased < 0 && (value < lostBelow*hope || s.random.Float32() < chaseChance) {
			chased = s.draw(v.belief)
		}
		if len(s.goals) == 0 && s.random.Float32() < patrolChance {
			s.drawGoals(v)
		}
		v, chased, goesOn = s.advance(v, chased)
	}
	for i := len(s.path) - 1; i >= 0 && !s.stop(); i-- {
		if s.random.Float32() < refreshChance {
			s.refresh(s.path[i].team)
		}
		s.improve(&s.path[i], i > 0)
	}
}

// refresh improves every sighting of a team.
func (s *scout) refresh(t *team) {
	for place, exposure := range t.exposure {
		if exposure == seen {
			clear(s.single)
			s.single[place] = 1
			s.improve(&visit{team: t, place: int32(place), belief: s.single}, false)
		}
	}
}

// improve solves a visit's stage, keeps the node if it gains enough, and returns its value.
func (s *scout) improve(v *visit, smooth bool) float32 {
	known, belief := v.team.stock.Load(), v.belief
	var rival *node
	var before float32
	if v.place >= 0 {
		rival, before = known.sighting(v.place), known.worth[v.place]
	} else {
		if smooth {
			belief = s.smoothed(v)
		}
		rival, before = s.best(known.pool, belief)
	}
	if rival != nil && v.choices == nil {
		v.choices = rival.choices
	}
	s.solve(v.team, belief, v.choices)
	v.choices = s.choices()
	value := float32(0)
	for _, place := range s.support {
		value += belief[place] * s.earned(place)
	}
	now := s.clock.Load()
	if value <= before+slack {
		if rival != nil {
			rival.used.Store(now)
		}
		return before
	}
	n := &node{team: v.team, place: v.place, choices: v.choices, born: s.clock.Add(1)}
	n.used.Store(now)
	for _, c := range n.choices {
		if c.next != nil {
			c.next.used.Store(now)
		}
	}
	if v.place >= 0 {
		v.team.offerSighting(n, value)
		return value
	}
	n.worth = s.newField()
	for _, place := range v.team.hidden {
		n.worth[place] = s.earned(place)
	}
	v.team.add(n)
	return value
}

// smoothed makes every hidden place count a little, so that a node also serves at other beliefs.
func (s *scout) smoothed(v *visit) field {
	belief := field(s.beliefs.Take(len(v.belief)))
	clear(belief)
	for _, place := range v.team.hidden {
		belief[place] = (1-smoothing)*v.belief[place] + smoothing/float32(len(v.team.hidden))
	}
	return belief
}

// draw returns an index with a chance in proportion to its weight, or -1 if there is no weight.
func (s *scout) draw(weights []float32) int32 {
	drawn, sum := int32(-1), float32(0)
	for i, weight := range weights {
		if weight > 0 {
			if sum += weight; s.random.Float32()*sum < weight || drawn < 0 {
				drawn = int32(i)
			}
		}
	}
	return drawn
}
