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
	"quarry/strategy/internal/symmetry"
	"quarry/strategy/internal/vector"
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
	for _, candidate := range s.candidates() {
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

// candidates returns ways to make a plan, from the one that trusts most to the one that trusts least.
func (s *solver) candidates() (ways []func() (*planfile.Plan, error)) {
	if s.space != nil {
		cornersAlone := vector.Map(s.space.Roots, func(r space.Root) space.Root { return space.Root{Block: r.Block, Belief: r.Belief} })
		for _, roots := range [][]space.Root{s.space.Roots, s.saved, cornersAlone} {
			if len(roots) == len(s.space.Roots) {
				ways = append(ways, func() (*planfile.Plan, error) { return s.snapshot(s.space, roots, false) })
			}
		}
	}
	return append(ways, func() (*planfile.Plan, error) { return s.Resume, nil }, func() (*planfile.Plan, error) {
		unexplored, err := space.New(s.model)
		if err == nil {
			err = unexplored.FindRoots(nil)
		}
		if err != nil {
			return nil, err
		}
		return plan.Snapshot(unexplored, unexplored.Roots, &symmetry.Group{}, false), nil
	})
}
