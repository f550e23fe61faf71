package search

import (
	"fmt"
	"path"
	"runtime"
	"strings"

	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/proof"
	"quarry/strategy/internal/space"
)

// contained runs work, and turns a panic into an error that says where it happened.
func contained(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v, at %s", cause, placeOfPanic())
		}
	}()
	return work()
}

// placeOfPanic returns the innermost line outside Go's runtime. It is for a deferred function to call.
func placeOfPanic() string {
	const ownFrames = 3
	callers := make([]uintptr, 16)
	for frames := runtime.CallersFrames(callers[:runtime.Callers(ownFrames, callers)]); ; {
		if frame, more := frames.Next(); !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%s (%s:%d)", path.Base(frame.Function), path.Base(frame.File), frame.Line)
		}
	}
}

// salvage returns the best plan that can be proved, since a fault may have left anything behind.
func (s *solver) salvage(fault error) (Result, error) {
	var best *planfile.Plan
	for _, candidate := range []func() (*planfile.Plan, error){s.present, s.checkpoint, s.resumed, s.cornersAlone, s.unexplored} {
		_ = contained(func() error { // one that fails is passed over
			p, err := candidate()
			if p != nil && (best == nil || gapOf(p) < gapOf(best)) {
				if _, err = proof.Check(p, s.model); err == nil {
					best = p
				}
			}
			return err
		})
	}
	if best == nil {
		return Result{}, fmt.Errorf("the search failed, and left no plan that can be proved: %w", fault)
	}
	best = s.finished(best)
	best.Manifest.Ending = string(budget.Failed)
	return Result{best, fault}, nil
}

func (s *solver) checkpoint() (*planfile.Plan, error) { return s.saved, nil }
func (s *solver) resumed() (*planfile.Plan, error)    { return s.Resume, nil }

func (s *solver) present() (*planfile.Plan, error) {
	if s.space == nil {
		return nil, nil
	}
	return s.snapshot()
}

func (s *solver) cornersAlone() (*planfile.Plan, error) {
	if s.space == nil {
		return nil, nil
	}
	return plan.WithoutEntries(s.space), nil
}

func (s *solver) unexplored() (*planfile.Plan, error) {
	sp, err := space.New(s.model)
	if err == nil {
		err = sp.FindRoots()
	}
	if err != nil {
		return nil, err
	}
	return plan.WithoutEntries(sp), nil
}
