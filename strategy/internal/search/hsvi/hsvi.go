// Package hsvi is heuristic search value iteration: trials that tighten both bounds along one descent.
package hsvi

import (
	"math"
	"math/rand/v2"
	"sync"

	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/lp"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/stagelp"
	"quarry/strategy/internal/symmetry"
	"quarry/strategy/internal/vector"
)

const (
	// After this many trials in a row that gain nothing, trials turn careful; after more, the search has stalled.
	idleUntilCareful = 2
	idleUntilStalled = 40
	// The LPs' slack, summed over all later stages, is this share of a trial's aim.
	slackShare = 0.02
)

// A Search runs trials on several threads at once.
type Search struct {
	space         *space.Space
	symmetries    *symmetry.Group
	budget        *budget.Budget
	unit, epsilon float64
	searchers     []*searcher // by thread

	mutex sync.Mutex // guards the rest
	gaps  []float64  // before each trial
	idle  int
}

// New returns a search for a gap of epsilon.
func New(sp *space.Space, symmetries *symmetry.Group, b *budget.Budget, epsilon float64, threads int) *Search {
	return &Search{space: sp, symmetries: symmetries, budget: b, unit: sp.Unit(), epsilon: epsilon, searchers: make([]*searcher, threads)}
}

// Step runs one trial from a root, in a game whose bounds are gap apart, and returns the work that it took.
func (s *Search) Step(thread int, r space.Root, gap float64) (work int64, err error) {
	if s.searchers[thread] == nil {
		s.searchers[thread] = s.newSearcher(thread)
	}
	e := s.searchers[thread]
	before := e.work()
	gained, err := e.trial(r, s.settingsFor(r, gap, thread))
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.idle++; gained {
		s.idle = 0
	} else if s.idle >= idleUntilStalled {
		s.budget.Stop(budget.Stalled)
	}
	return e.work() - before, err
}

func (s *Search) newSearcher(thread int) *searcher {
	e := &searcher{Search: s, random: rand.New(rand.NewPCG(uint64(thread), 0))}
	e.valuer.Precision = stagelp.Precision{Unit: s.unit, Slack: stagelp.FinestSlack * s.unit}
	stopped, careful := s.budget.Stopped, func() bool { return e.careful }
	for i := range e.levels {
		for _, problem := range []*lp.Problem{&e.levels[i].lower.Problem, &e.levels[i].upper.Problem} {
			problem.Stop, problem.PreferCLP = stopped, careful
		}
	}
	return e
}

func (e *searcher) work() int64 {
	work := e.valuer.Work() + e.ranking.Work
	for i := range e.levels {
		l := &e.levels[i]
		work += l.lower.Work() + l.upper.Work() + l.upper.Check.Work()
	}
	return work
}

// settingsFor aims a trial at the gap that the search can expect after a few times
// as many trials again. Aiming straight at a distant epsilon makes trials deep,
// and their points of little use to each other.
func (s *Search) settingsFor(r space.Root, gap float64, thread int) settings {
	const (
		doublingsAhead = 1.5
		leastAmbition  = 0.95
		carefulSlack   = 0.01
		justInside     = 1 - 1e-6 // a gap that rounding leaves a hair above epsilon still needs a trial
	)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.gaps = append(s.gaps, gap)
	shrink := min(math.Pow(gap/s.gaps[(len(s.gaps)-1)/2], doublingsAhead), leastAmbition)
	// Threads would otherwise all take the same way down.
	m := settings{aim: max(justInside*s.epsilon, shrink*(r.Upper()-r.Lower())/vector.Sum(r.Belief)), wandering: thread > 0}
	slack := slackShare * m.aim * (1 - s.space.Discount)
	if s.idle >= idleUntilCareful {
		m.careful, m.wandering, slack = true, s.idle > idleUntilCareful, slack*carefulSlack
	}
	m.precision = stagelp.Precision{Unit: s.unit, Slack: max(slack, stagelp.FinestSlack*s.unit)}
	return m
}
