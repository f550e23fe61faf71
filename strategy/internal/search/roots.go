package search

import (
	"math"

	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/stagelp"
	"quarry/strategy/internal/vector"
)

// A rootKeeper finds the best entries for the roots.
type rootKeeper struct {
	additions []int // to each root's points, when its cover was last found
	ranking   space.Ranking[*space.Alpha]
	coverer   stagelp.Coverer
}

func newRootKeeper(sp *space.Space) *rootKeeper {
	k, unit := &rootKeeper{additions: make([]int, len(sp.Roots))}, sp.Unit()
	k.coverer.Precision = stagelp.Precision{Unit: unit, Slack: stagelp.FinestSlack * unit}
	return k
}

// takeStock brings the roots up to date, and returns the one whose gap exceeds epsilon by most.
func (s *solver) takeStock(k *rootKeeper) (furthest space.Root, gap float64) {
	most := math.Inf(-1)
	for i := range s.space.Roots {
		r := &s.space.Roots[i]
		if best := k.ranking.Best(&r.Block.Alphas, r.Belief); best.Entry != nil && best.Score >= r.Lower() {
			r.Alpha = best.Entry
		}
		if points := r.Block.Points.Additions(); points != k.additions[i] {
			k.additions[i] = points
			if value, cover := k.coverer.Solve(r.Block, r.Belief, 0, r.Cover, nil, 0); value < r.Upper() {
				r.Cover = cover
			}
		}
		if excess := r.Upper() - r.Lower() - vector.Sum(r.Belief)*s.Epsilon; excess > most {
			furthest, most = *r, excess
		}
	}
	bounds := s.space.Bounds(s.space.Roots)
	if s.log.note(bounds); !(bounds.Gap() > s.Epsilon) {
		s.budget.Stop(budget.Converged)
	}
	return furthest, bounds.Gap()
}
