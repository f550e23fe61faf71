package online

import (
	"slices"

	"quarry/game"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// leastWeight keeps a possible state's weight from underflowing to 0 in a long game.
const leastWeight = 1e-200

// A belief is a player's distribution over states, which share one agent state. Every weight is positive.
type belief struct {
	states  []*space.State
	weights []float64
}

func uniformOver(states []*space.State) belief {
	return belief{states, slices.Repeat([]float64{1 / float64(max(len(states), 1))}, len(states))}
}

func firstBelief(r *space.Root) (b belief) {
	for place, weight := range r.Belief {
		if weight > 0 {
			b.states, b.weights = append(b.states, r.Block.States[place]), append(b.weights, weight)
		}
	}
	vector.Normalise(b.weights)
	return b
}

func (b belief) exported() game.Belief {
	particles := make(game.Belief, len(b.states))
	for i, s := range b.states {
		particles[i] = game.Particle{State: game.State{Local: s.Local, Env: slices.Clone(s.Env)}, Weight: b.weights[i]}
	}
	return particles
}

// A habit gives the chance of each of the evader's actions at a belief's state, by its index.
type habit func(state int, evaderActions int) []float64

func uniformHabit(_ int, evaderActions int) []float64 {
	return slices.Repeat([]float64{1 / float64(evaderActions)}, evaderActions)
}

// A path is one way from a state of a belief, through an action of the evader, to a state of the next belief.
type path struct {
	from, evaderAction int
	to                 int     // -1 where the game ends or is settled
	weight             float64 // before the next belief is normalised
}

// advance applies Bayes's rule. The result is empty if the observation is
// impossible. If trace is not nil, it is told every path.
func (v *View) advance(b belief, action int, evader habit, seen game.Observation, trace func(path)) (belief, error) {
	var next belief
	index := map[*space.State]int{}
	for from, s := range b.states {
		for evaderAction, chance := range evader(from, v.Model.EvaderActions(s.State)) {
			if chance == 0 {
				continue
			}
			successors, err := v.successors(s, action, evaderAction)
			if err != nil {
				return belief{}, err
			}
			ends := 1.0
			for _, successor := range successors {
				if ends -= successor.Probability; successor.Observation() != seen {
					continue
				}
				to, known := index[successor.State]
				if !known {
					to = len(next.states)
					index[successor.State] = to
					next.states, next.weights = append(next.states, successor.State), append(next.weights, 0)
				}
				weight := max(b.weights[from]*chance*successor.Probability, leastWeight)
				if next.weights[to] += weight; trace != nil {
					trace(path{from, evaderAction, to, weight})
				}
			}
			if trace != nil && ends > space.ProbabilityRounding {
				trace(path{from, evaderAction, -1, b.weights[from] * chance * ends})
			}
		}
	}
	vector.Normalise(next.weights)
	return next, nil
}

// trimmed returns the heaviest count states of b.
func (b belief) trimmed(count int) (kept belief) {
	for i, weight := range vector.Heaviest(b.weights, count) {
		if weight > 0 {
			kept.states, kept.weights = append(kept.states, b.states[i]), append(kept.weights, weight)
		}
	}
	vector.Normalise(kept.weights)
	return kept
}
