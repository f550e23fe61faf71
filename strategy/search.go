package strategy

import (
	"slices"
	"sync"

	"quarry/internal/lp"
)

// A search runs trials from the roots of a space, on several threads, until it is told to stop.
type search struct {
	*space
	precision
	epsilon float64
	watch   *watch

	mutex sync.Mutex // guards the rest, and the roots' entries
	log   *progressLog
	idle  int // trials in a row that have gained nothing
}

const (
	// After this many idle trials, trials turn careful: finer LPs, on CLP, and branches drawn at random.
	idleUntilCareful = 2
	idleUntilStalled = 50
)

func newSearch(sp *space, epsilon float64, watch *watch, log *progressLog) *search {
	unit := sp.unit()
	// The slack of every later stage adds up to this share of epsilon.
	slackShare := fknob("SLACK", 0.02)
	slack := max(slackShare*epsilon*(1-sp.discount), 4*lp.Tolerance*unit)
	return &search{space: sp, precision: precision{unit, slack}, epsilon: epsilon, watch: watch, log: log}
}

func (s *search) run(threads int) error {
	faults := make([]error, threads)
	var running sync.WaitGroup
	for thread := range threads {
		running.Go(func() {
			if faults[thread] = s.work(newExplorer(s, thread)); faults[thread] != nil {
				s.watch.stop(Interrupted)
			}
		})
	}
	running.Wait()
	for _, fault := range faults {
		if fault != nil {
			return fault
		}
	}
	return nil
}

func (s *search) work(e *explorer) error {
	for {
		r, gap, idle := s.takeStock(e)
		if s.watch.stopped() {
			return nil
		}
		belief := slices.Clone(r.belief)
		normalise(belief)
		gained, err := e.trial(r.block, belief, gap, idle >= idleUntilCareful)
		if err != nil {
			return err
		}
		s.mutex.Lock()
		s.log.trials++
		if s.idle++; gained {
			s.idle = 0
		}
		s.mutex.Unlock()
		if s.watch.stopped() {
			s.takeStock(e)
			return nil
		}
	}
}

// takeStock brings the roots up to date, and returns the one that is furthest from its aim, with its gap.
func (s *search) takeStock(e *explorer) (furthest *root, gap float64, idle int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	most := 0.0
	for _, r := range s.roots {
		if value, best := e.lowerAt(r.block, r.belief); best != nil && value >= r.lower() {
			r.alpha = best
		}
		if value, cover := e.valuer.solve(r.block, r.belief, 0, r.cover, nil, 0); value < r.upper() {
			r.cover = cover
		}
		mass := total(r.belief)
		if excess := r.upper() - r.lower() - mass*s.epsilon; furthest == nil || excess > most {
			furthest, most, gap = r, excess, (r.upper()-r.lower())/mass
		}
	}
	bounds := s.bounds()
	s.log.note(bounds)
	if bounds.Gap() <= s.epsilon {
		s.watch.stop(Converged)
	} else if s.idle >= idleUntilStalled {
		s.watch.stop(Stalled)
	}
	return furthest, gap, s.idle
}
