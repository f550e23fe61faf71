package controller

import (
	"math"
	"slices"
)

// drawGoals gives each robot that moves a place to make for: mostly one where the evader may be.
func (s *scout) drawGoals(v visit) {
	for range len(v.team.members) - len(s.parked) {
		goal := s.draw(v.belief)
		if s.random.IntN(3) == 0 {
			goal = int32(s.random.IntN(s.places))
		}
		s.goals = append(s.goals, goal)
	}
}

// patrol moves towards the goals, and gives them up after some stages. One step at random could not find another way round a building.
func (s *scout) patrol() *move {
	const meanStages = 6
	m := s.bestMove(func(i int) float32 {
		return s.offers[i].value - float32(s.wayTo(s.goals, s.moves[i].to.members, 0))
	})
	if s.random.IntN(meanStages) == 0 {
		s.goals = s.goals[:0]
	}
	return m
}

// wayTo returns the fewest moves in which robots can each reach one of the goals. Taken has a bit for each robot that has one.
func (s *scout) wayTo(goals []int32, robots []int, taken int) int {
	if len(goals) == 0 {
		return 0
	}
	least := math.MaxInt
	for i, place := range robots {
		if taken>>i&1 == 0 {
			least = min(least, int(s.distance[place][goals[0]])+s.wayTo(goals[1:], robots, taken|1<<i))
		}
	}
	return least
}

// explore draws a move that is not known to be good, but may be.
func (s *scout) explore() *move {
	const mostOptimism, exploreNoise = 0.3, 0.01
	optimism := s.random.Float32() * mostOptimism
	return s.bestMove(func(i int) float32 {
		return (1-optimism)*s.offers[i].value + optimism*s.dot(s.flow, s.moves[i].to.hope()) + exploreNoise*float32(s.random.NormFloat64())
	})
}

// chase moves about as pursuers who saw the evader would.
func (s *scout) chase(place int32) *move {
	const chaseMean, chaseNoise, chaseKnown = 0.1, 0.005, 0.02 // they break ties, so that the chase does not go round in circles
	return s.bestMove(func(i int) float32 {
		m, least, sum := &s.moves[i], float32(1), float32(0)
		hope, ways := m.to.hope(), s.edgesFrom(place)
		for k, way := range ways {
			value := hope[way.to]
			if slices.Contains(m.blocked, s.firstEdge[place]+int32(k)) {
				value = 1
			}
			least, sum = min(least, value), sum+value
		}
		return least + chaseMean*sum/float32(len(ways)) + chaseNoise*s.random.Float32() + chaseKnown*s.offers[i].value
	})
}

// bestMove returns the move with the highest score, of those that leave the parked robots where they are.
func (s *scout) bestMove(score func(move int) float32) (best *move) {
	most := float32(math.Inf(-1))
	for i := range s.moves {
		if !includes(s.moves[i].to.members, s.parked) {
			continue
		}
		if value := score(i); value > most {
			best, most = &s.moves[i], value
		}
	}
	s.work += int64(40 * len(s.moves))
	if best == nil {
		return &s.moves[0]
	}
	return best
}

func includes(members, places []int) bool {
	for _, place := range places {
		if !slices.Contains(members, place) {
			return false
		}
	}
	return true
}

// wander returns a team some way from another, which knows only that the evader is hidden.
func (s *scout) wander(t *team) visit {
	const mostStages = 40
	for range 1 + s.random.IntN(mostStages) {
		s.moves = t.moves()
		t = s.bestMove(func(int) float32 { return s.random.Float32() }).to
	}
	v := visit{team: t, place: -1, belief: s.newField()}
	for _, place := range t.hidden {
		v.belief[place] = 1 / float32(len(t.hidden))
	}
	return v
}
