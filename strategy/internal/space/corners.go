package space

import (
	"slices"

	"quarry/strategy/internal/lp"
)

// lowerCorners runs value iteration from above on the fully observed game, over
// the expanded states, until a round gains less than precision. A corner is at
// least the backup of its strategy at every moment, so stopping early is sound.
func (t *StateIndex) lowerCorners(precision float64) {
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
			for _, s := range open {
				if t.stopped(len(s.steps.Gains) + len(s.steps.successors)) {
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
	discount float64
	payoff   []float64
	game     lp.MatrixGame
}

func (f *fullSight) backUp(s *State, improveStrategy bool) {
	f.payoff = append(f.payoff[:0], s.steps.Gains...)
	for pair := range f.payoff {
		for _, next := range s.steps.successors[s.steps.first[pair]:s.steps.first[pair+1]] {
			f.payoff[pair] += f.discount * next.Probability * next.State.Corner
		}
	}
	s.Corner = min(s.Corner, lp.Conceded(f.payoff, s.CornerStrategy))
	if !improveStrategy || len(s.CornerStrategy) == 1 {
		return
	}
	if better := f.game.Minimise(f.payoff, len(s.CornerStrategy)); better != nil {
		if value := lp.Conceded(f.payoff, better); value < s.Corner {
			s.Corner = value
			copy(s.CornerStrategy, better)
		}
	}
}
