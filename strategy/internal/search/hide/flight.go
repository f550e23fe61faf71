package hide

import (
	"math"
	"slices"

	"quarry/strategy/internal/factored"
	"quarry/strategy/internal/vector"
)

// chooseFlight gives each atom of a node one move. The pursuers cannot follow all atoms at once, so the evader flees
// from the actions that serve them best as a whole, and it gives up a little distance to stay out of sight.
func (s *tree) chooseFlight(n *node) {
	const rounds, caution = 3, 0.02 // an action that earns this share less than the best counts 1/e as much
	s.listCosts(n)
	s.weights = vector.Zeroed(s.weights, len(n.at.Actions))
	for i := range s.weights {
		s.weights[i] = 1 / float64(len(s.weights))
	}
	for round := range rounds {
		s.fleeFromWeights(n)
		most := slices.Max(s.totals)
		for i, total := range s.totals {
			s.totals[i] = math.Exp((total - most) / (caution*most + math.SmallestNonzeroFloat64))
		}
		vector.Normalise(s.totals)
		for i := range s.weights {
			s.weights[i] += (s.totals[i] - s.weights[i]) / float64(round+2)
		}
	}
	s.work += int64(15 * len(s.costs))
}

// listCosts guesses what each move of each atom concedes to each action.
func (s *tree) listCosts(n *node) {
	g, actions := s.game, n.at.Actions
	s.costs = s.costs[:0]
	for _, a := range n.atoms {
		for c := g.FirstCase[a.place]; c < g.FirstCase[a.place+1]; c++ {
			for i := range actions {
				m := &actions[i].Moves[0]
				to := s.destination(m, c)
				cost := a.weight * m.To.Corners[to]
				if s.stationOf(m.To).hides[to] {
					cost *= 1 - s.hiding
				}
				if to == a.place {
					cost *= 1 - s.staying
				}
				s.costs = append(s.costs, cost)
			}
		}
	}
}

// fleeFromWeights answers the weights of the actions, and leaves in s.totals what each action then earns.
func (s *tree) fleeFromWeights(n *node) {
	actions, costs := len(s.weights), s.costs
	s.totals = vector.Zeroed(s.totals, actions)
	for k := range n.atoms {
		a, least := &n.atoms[k], math.Inf(1)
		var best []float64
		for c := s.game.FirstCase[a.place]; c < s.game.FirstCase[a.place+1]; c, costs = c+1, costs[actions:] {
			if cost := vector.Dot(s.weights, costs); cost < least {
				a.flight, best, least = c, costs[:actions], cost
			}
		}
		vector.AddScaled(s.totals, 1, best)
	}
}

// destination returns where a case leaves the evader. With no slip, each case has one edge, of the same number.
func (s *tree) destination(m *factored.Move, c int32) int32 {
	if slices.Contains(m.Blocked, c) {
		return s.game.Edges[c].From
	}
	return s.game.Edges[c].To
}
