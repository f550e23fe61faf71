package strategy

import (
	"cmp"
	"math"
	"sync"
)

const (
	// After this many trials in a row that gain nothing, trials turn careful; after more, the search has stalled.
	idleUntilCareful = 2
	idleUntilStalled = 40
	// The LPs' slack, summed over all later stages, is this share of a trial's aim.
	slackShare = 0.02
)

// A search runs trials from the roots of a space, on several threads, until its watch stops it.
type search struct {
	*space
	unit    float64
	epsilon float64
	watch   *watch

	mutex sync.Mutex // guards the rest, and the roots' entries
	log   *progressLog
	gaps  []float64 // before each trial
	idle  int
}

func newSearch(sp *space, epsilon float64, watch *watch, log *progressLog) *search {
	return &search{space: sp, unit: sp.unit(), epsilon: epsilon, watch: watch, log: log}
}

func (s *search) run(threads int) error {
	faults := make([]error, threads)
	var running sync.WaitGroup
	for thread := range threads {
		running.Go(func() {
			if faults[thread] = s.work(thread); faults[thread] != nil {
				s.watch.stop(Interrupted)
			}
		})
	}
	running.Wait()
	return cmp.Or(faults...)
}

func (s *search) work(thread int) error {
	e := newExplorer(s, thread)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for {
		r := s.takeStock(e)
		if s.watch.stopped() {
			return nil
		}
		m := s.missionFor(r, thread)
		s.mutex.Unlock()
		gained, err := e.trial(r, m)
		s.mutex.Lock()
		if err != nil {
			return err
		}
		s.log.trials++
		if s.idle++; gained {
			s.idle = 0
		}
	}
}

// takeStock brings the roots up to date, and returns the one whose gap exceeds epsilon by most.
func (s *search) takeStock(e *explorer) (furthest *root) {
	most := math.Inf(-1)
	for _, r := range s.roots {
		if value, best := e.lowerAt(r.block, r.belief); best != nil && value >= r.lower() {
			r.alpha = best
		}
		if value, cover := e.valuer.solve(r.block, r.belief, 0, r.cover, nil, 0); value < r.upper() {
			r.cover = cover
		}
		if excess := r.upper() - r.lower() - total(r.belief)*s.epsilon; excess > most {
			furthest, most = r, excess
		}
	}
	bounds := s.bounds()
	s.log.note(bounds)
	s.gaps = append(s.gaps, bounds.Gap())
	if bounds.Gap() <= s.epsilon {
		s.watch.stop(Converged)
	} else if s.idle >= idleUntilStalled {
		s.watch.stop(Stalled)
	}
	return furthest
}

// missionFor aims a trial at the gap that the search can expect after a few times
// as many trials again. Aiming straight at a distant epsilon makes trials deep,
// and their points of little use to each other.
func (s *search) missionFor(r *root, thread int) mission {
	const (
		doublingsAhead = 1.5
		leastAmbition  = 0.95
		carefulSlack   = 0.01
		justInside     = 1 - 1e-6 // a gap that rounding leaves a hair above epsilon still needs a trial
	)
	last := len(s.gaps) - 1
	shrink := min(math.Pow(s.gaps[last]/s.gaps[last/2], doublingsAhead), leastAmbition)
	// Threads would otherwise all take the same way down.
	m := mission{aim: max(justInside*s.epsilon, shrink*(r.upper()-r.lower())/total(r.belief)), wandering: thread > 0}
	slack := slackShare * m.aim * (1 - s.discount)
	if s.idle >= idleUntilCareful {
		m.careful, m.wandering, slack = true, s.idle > idleUntilCareful, slack*carefulSlack
	}
	m.precision = precision{s.unit, max(slack, finestSlack*s.unit)}
	return m
}
