package online

import (
	"slices"

	"quarry/strategy/internal/vector"
)

const (
	// Each action starts as if it had been seen this often, which also keeps every state possible.
	habitPrior = 1.0
	// Old counts fade by this much at each episode, so that the pursuer follows an evader that changes.
	habitMemory = 0.998
)

// habits estimates how often the evader plays each of its actions, which the
// pursuer never sees. It is online expectation-maximisation: each state of the
// belief carries the expected counts of the actions that led to it, and the end
// of an episode says which states to believe. The methods of a nil *habits do nothing.
type habits struct {
	Counts  []float64   // by action, from finished episodes
	Carried [][]float64 // by state of the belief, then action
	Ending  []float64   // what the episode adds to Counts, if its latest stage ended it
}

func (h *habits) habit(_ int, evaderActions int) []float64 {
	chances := slices.Repeat([]float64{habitPrior}, evaderActions)
	for action, count := range h.Counts[:min(len(h.Counts), evaderActions)] {
		chances[action] += count
	}
	vector.Normalise(chances)
	return chances
}

func (h *habits) forgetEpisode(states int) {
	if h != nil {
		h.Carried = make([][]float64, states)
	}
}

// carry adds one path's counts, times its weight, to sum.
func (h *habits) carry(sum []float64, step path) []float64 {
	from := h.Carried[step.from]
	sum = append(sum, make([]float64, max(len(from), step.evaderAction+1, len(sum))-len(sum))...)
	vector.AddScaled(sum[:len(from)], step.weight, from)
	sum[step.evaderAction] += step.weight
	return sum
}

func (h *habits) expected(paths []path, states int, place func(path) int) [][]float64 {
	counts, weights := make([][]float64, states), make([]float64, states)
	for _, step := range paths {
		if to := place(step); to >= 0 && step.weight > 0 {
			counts[to], weights[to] = h.carry(counts[to], step), weights[to]+step.weight
		}
	}
	for to, weight := range weights {
		for action := range counts[to] {
			counts[to][action] /= weight
		}
	}
	return counts
}

func (h *habits) keepEnding(paths []path) {
	if h != nil {
		h.Ending = h.expected(paths, 1, func(step path) int { return -1 - step.to })[0]
	}
}

func (h *habits) advance(paths []path, states int) {
	if h != nil {
		h.keepEnding(paths)
		h.Carried = h.expected(paths, states, func(step path) int { return step.to })
	}
}

func (h *habits) end() {
	if h != nil {
		h.learn(h.Ending)
	}
}

// abandon learns from an episode that was cut short, in which any state of the belief may be the true one.
func (h *habits) abandon(b belief) {
	if h == nil || len(h.Carried) != len(b.states) {
		return
	}
	var counts []float64
	for i, carried := range h.Carried {
		counts = append(counts, make([]float64, max(len(carried)-len(counts), 0))...)
		vector.AddScaled(counts[:len(carried)], b.weights[i], carried)
	}
	h.learn(counts)
}

func (h *habits) learn(counts []float64) {
	h.Counts = append(h.Counts, make([]float64, max(len(counts)-len(h.Counts), 0))...)
	for action := range h.Counts {
		h.Counts[action] *= habitMemory
	}
	vector.AddScaled(h.Counts[:len(counts)], 1, counts)
	h.Carried, h.Ending = nil, nil
}
