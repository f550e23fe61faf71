package space

import (
	"slices"

	"quarry/strategy/internal/lp"
	"quarry/strategy/internal/vector"
)

// lowerCorners runs value iteration from above on the fully observed game, over
// the expanded states, until a round gains less than precision. A corner is at
// least the backup of its strategy at every moment, so stopping early is sound.
func (t *StateIndex) lowerCorners(stop func() bool, precision float64) {
	const sweepsPerRound = 6 // a sweep under fixed strategies costs far less than the LPs that improve them
	var open []*State
	for _, s := range slices.Backward(t.List) {
		if s.steps != nil && !s.Settled {
			open = append(open, s)
			s.CornerStrategy = slices.Repeat([]float64{1 / float64(s.steps.EvaderActions)}, s.steps.EvaderActions)
		}
	}
	sight := fullSight{discount: t.Discount}
	for gained := t.Span; gained > precision; {
		gained = 0
		for sweep := range sweepsPerRound {
			for i, s := range open {
				if i%256 == 0 && stop() {
					return
				}
				before := s.Corner
				sight.backUp(s, sweep == sweepsPerRound/2)
				gained = max(gained, before-s.Corner)
			}
		}
	}
}

// fullSight solves one stage of the fully observed game.
type fullSight struct {
	discount               float64
	payoff, cornerStrategy []float64
	problem                lp.Problem
	entries                []lp.Entry
}

func (f *fullSight) backUp(s *State, improveDodge bool) {
	f.payoff = append(f.payoff[:0], s.steps.Gains...)
	for pair := range f.payoff {
		for _, next := range s.steps.successors[s.steps.first[pair]:s.steps.first[pair+1]] {
			f.payoff[pair] += f.discount * next.Probability * next.State.Corner
		}
	}
	s.Corner = min(s.Corner, f.conceded(s.CornerStrategy))
	if improveDodge && s.Corner > 0 && len(s.CornerStrategy) > 1 && f.solve(len(s.CornerStrategy)) {
		if value := f.conceded(f.cornerStrategy); value < s.Corner {
			s.Corner = value
			copy(s.CornerStrategy, f.cornerStrategy)
		}
	}
}

func (f *fullSight) conceded(cornerStrategy []float64) (most float64) {
	for row := range slices.Chunk(f.payoff, len(cornerStrategy)) {
		most = max(most, vector.Dot(cornerStrategy, row))
	}
	return most
}

// solve leaves the matrix game's minimising strategy in f.cornerStrategy.
func (f *fullSight) solve(evaderActions int) bool {
	top := slices.Max(f.payoff)
	f.problem.Reset()
	for range evaderActions {
		f.problem.AddColumn(-1, nil)
	}
	for row := range slices.Chunk(f.payoff, evaderActions) {
		f.entries = f.entries[:0]
		for column, payoff := range row {
			f.entries = append(f.entries, lp.Entry{Index: column, Value: -1 - payoff/top})
		}
		f.problem.AddRow(-1, f.entries)
	}
	if f.problem.Solve() != nil {
		return false
	}
	f.cornerStrategy = f.cornerStrategy[:0]
	for column := range evaderActions {
		f.cornerStrategy = append(f.cornerStrategy, f.problem.Value(column))
	}
	return vector.Normalise(f.cornerStrategy) > 0
}
