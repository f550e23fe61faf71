package search

import (
	"cmp"
	"math"
	"sync"

	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/search/hsvi"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/stagelp"
	"quarry/strategy/internal/vector"
)

// A method is one way to tighten the bounds.
type method struct {
	// step does a little of it, from a root, in a game whose bounds are gap apart. It returns the work that it took.
	step func(thread int, r space.Root, gap float64) (work int64, err error)
}

func allMethods(s *solver) []*method {
	return []*method{{step: hsvi.New(s.space, s.symmetries, s.budget, s.Epsilon, s.Threads).Step}}
}

// search runs the methods on every thread, until the budget stops them or one fails.
func (s *solver) search() error {
	if s.methods == nil {
		s.methods = allMethods
	}
	methods, faults := s.methods(s), make([]error, s.Threads+1)
	start := func(group *sync.WaitGroup, fault *error, work func() error) {
		group.Go(func() {
			if *fault = contained(work); *fault != nil {
				s.budget.Stop(budget.Failed)
			}
		})
	}
	var searching, saving sync.WaitGroup
	for thread := range s.Threads {
		start(&searching, &faults[thread], func() error { return s.work(thread, methods) })
	}
	done := make(chan struct{})
	start(&saving, &faults[s.Threads], func() error { return s.keepCheckpoints(done) })
	searching.Wait()
	close(done)
	saving.Wait()
	return cmp.Or(faults...)
}

func (s *solver) work(thread int, methods []*method) error {
	roots := newRootKeeper(s.space)
	for trials := 0; ; trials = 1 {
		r, gap := s.takeStock(roots, trials)
		if s.budget.Stopped() {
			return nil
		}
		if _, err := methods[0].step(thread, r, gap); err != nil {
			return err
		}
	}
}

type rootKeeper struct {
	ranking space.Ranking[*space.Alpha]
	coverer stagelp.Coverer
}

func newRootKeeper(sp *space.Space) *rootKeeper {
	k, unit := &rootKeeper{}, sp.Unit()
	k.coverer.Precision = stagelp.Precision{Unit: unit, Slack: stagelp.FinestSlack * unit}
	return k
}

// takeStock brings the roots up to date, and returns the one whose gap exceeds epsilon by most.
func (s *solver) takeStock(k *rootKeeper, trials int) (furthest space.Root, gap float64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	most := math.Inf(-1)
	for i := range s.space.Roots {
		r := &s.space.Roots[i]
		if best := k.ranking.Best(&r.Block.Alphas, r.Belief); best.Entry != nil && best.Score >= r.Lower() {
			r.Alpha = best.Entry
		}
		if value, cover := k.coverer.Solve(r.Block, r.Belief, 0, r.Cover, nil, 0); value < r.Upper() {
			r.Cover = cover
		}
		if excess := r.Upper() - r.Lower() - vector.Sum(r.Belief)*s.Epsilon; excess > most {
			furthest, most = *r, excess
		}
	}
	bounds := s.space.Bounds(s.space.Roots)
	s.log.trials += trials
	if s.log.note(bounds); !(bounds.Gap() > s.Epsilon) {
		s.budget.Stop(budget.Converged)
	}
	return furthest, bounds.Gap()
}
