package strategy

import (
	"slices"

	"quarry/strategy/internal/lp"
)

// lowerCorners runs value iteration from above on the fully observed game, over
// the expanded states, until a round gains less than precision. A corner is at
// least the backup of its dodge at every moment, so stopping early is sound.
func (t *stateTable) lowerCorners(stop func() bool, precision float64) {
	const sweepsPerRound = 6 // a sweep under fixed dodges costs far less than the LPs that improve them
	var open []*state
	for _, s := range slices.Backward(t.list) {
		if s.steps != nil && !s.settled {
			open = append(open, s)
			s.dodge = slices.Repeat([]float64{1 / float64(s.steps.evaderActions)}, s.steps.evaderActions)
		}
	}
	sight := fullSight{discount: t.discount}
	for gained := t.span; gained > precision; {
		gained = 0
		for sweep := range sweepsPerRound {
			for i, s := range open {
				if i%256 == 0 && stop() {
					return
				}
				before := s.corner
				sight.backUp(s, sweep == sweepsPerRound/2)
				gained = max(gained, before-s.corner)
			}
		}
	}
}

// fullSight solves one stage of the fully observed game.
type fullSight struct {
	discount      float64
	payoff, dodge []float64
	problem       lp.Problem
	entries       []lp.Entry
}

func (f *fullSight) backUp(s *state, improveDodge bool) {
	f.payoff = append(f.payoff[:0], s.steps.gains...)
	for pair := range f.payoff {
		for _, next := range s.steps.successors[s.steps.first[pair]:s.steps.first[pair+1]] {
			f.payoff[pair] += f.discount * next.probability * next.state.corner
		}
	}
	s.corner = min(s.corner, f.conceded(s.dodge))
	if improveDodge && s.corner > 0 && len(s.dodge) > 1 && f.solve(len(s.dodge)) {
		if value := f.conceded(f.dodge); value < s.corner {
			s.corner = value
			copy(s.dodge, f.dodge)
		}
	}
}

func (f *fullSight) conceded(dodge []float64) (most float64) {
	for row := range slices.Chunk(f.payoff, len(dodge)) {
		most = max(most, dot(dodge, row))
	}
	return most
}

// solve leaves the matrix game's minimising strategy in f.dodge.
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
	f.dodge = f.dodge[:0]
	for column := range evaderActions {
		f.dodge = append(f.dodge, f.problem.Value(column))
	}
	return normalise(f.dodge) > 0
}
