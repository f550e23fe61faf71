package search

import (
	"cmp"
	"errors"
	"sync"

	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/space"
)

// search runs the methods on every thread, until the budget stops them or one fails.
func (s *solver) search(offered []Method) error {
	var methods schedule
	for _, ready := range offered {
		if m := ready(s); m != nil {
			methods = append(methods, m)
		}
	}
	roots, faults := newRootKeeper(s.space), make([]error, s.Threads+1)
	start := func(group *sync.WaitGroup, fault *error, work func() error) {
		group.Go(func() {
			if *fault = contained(work); *fault != nil {
				s.budget.Stop(budget.Failed)
			}
		})
	}
	var searching, saving sync.WaitGroup
	for thread := range s.Threads {
		start(&searching, &faults[thread], func() error { return s.work(thread, methods, roots) })
	}
	done := make(chan struct{})
	start(&saving, &faults[s.Threads], func() error { return s.keepCheckpoints(done) })
	searching.Wait()
	close(done)
	saving.Wait()
	if err := cmp.Or(faults...); err != nil {
		return err
	}
	for _, m := range methods {
		if m.finish != nil && s.budget.Ending() != budget.Converged {
			if err := m.finish(); err != nil {
				return err
			}
		}
	}
	s.takeStock(roots)
	return nil
}

func (s *solver) work(thread int, methods schedule, roots *rootKeeper) error {
	var last *method
	var work int64
	for {
		m, r, gap := s.next(thread, methods, roots, last, work)
		if m == nil {
			return nil
		}
		took, err := m.step(thread, r, gap)
		if err != nil && !errors.Is(err, space.ErrStopped) {
			return err
		}
		last, work = m, took
	}
}

// next takes stock after a step of one method, if any, and returns the method for the next, or nil if the solve is over.
func (s *solver) next(thread int, methods schedule, roots *rootKeeper, last *method, work int64) (*method, space.Root, float64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	before := methods.gap(s.space.Bounds(s.space.Roots))
	r, gap := s.takeStock(roots)
	bounds := s.space.Bounds(s.space.Roots)
	gain := before - methods.gap(bounds)
	if last != nil {
		s.log.trials++
	}
	if last != nil && last.estimate != nil {
		gain = last.ownGain(thread, bounds)
	}
	methods.credit(last, work, gain, s.space.Roots)
	if s.budget.Stopped() {
		return nil, r, gap
	}
	return methods.choose(), r, gap
}
