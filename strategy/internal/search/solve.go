// Package search solves a game: it prepares the space, shares the threads among the searches, and makes the plan.
package search

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/factored"
	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/proof"
	"quarry/strategy/internal/search/controller"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/symmetry"
)

// Options is package strategy's SolveOptions, which explains it.
type Options struct {
	Epsilon     float64
	Threads     int
	MemoryLimit int64
	Resume      *planfile.Plan
	Progress    func(planfile.Progress)
	Checkpoint  func(*planfile.Plan)
	// CheckpointEvery is the time from the start, or from the end of one checkpoint, to the next.
	CheckpointEvery time.Duration
}

// A Result is a plan, and the fault that cut its solve short, if one did.
type Result struct {
	Plan  *planfile.Plan
	Fault error
}

// A solver is one solve.
type solver struct {
	Options
	model      game.Model
	budget     *budget.Budget
	space      *space.Space
	parts      *factored.Game // nil unless the space is made from them
	symmetries *symmetry.Group
	controller *controller.Search // nil unless the game is a plain chase
	sketch     *space.Space       // in whose forks the controller is written
	// sketched says that the game is too large to list. The space is then the latest fork, and the mutex guards which.
	sketched bool

	mutex sync.Mutex // guards the rest, and the space's roots
	log   progressLog
	saved []space.Root // at the latest checkpoint
}

// Solve bounds the value of a game by some methods, of which the first has a head start.
// It fails only for bad input: after any other fault it returns the best plan that it can prove.
func Solve(ctx context.Context, m game.Model, options Options, methods ...Method) (Result, error) {
	b, err := budget.New(ctx, options.MemoryLimit)
	if err != nil {
		return Result{}, err
	}
	s := &solver{Options: options, model: m, budget: b, log: progressLog{began: time.Now(), report: options.Progress}}
	var found *planfile.Plan
	fault := contained(func() error {
		if err := s.prepare(); err != nil {
			return err
		}
		if err := s.search(methods); err != nil {
			return err
		}
		found, err = s.snapshot(s.space, s.space.Roots, true)
		return err
	})
	switch {
	case badinput.Is(fault):
		return Result{}, fault
	case fault != nil:
		return s.salvage(fault)
	}
	if s.Resume != nil && gapOf(s.Resume) < gapOf(found) {
		found = s.finished(s.Resume)
	}
	return Result{Plan: found}, nil
}

func gapOf(p *planfile.Plan) float64 { return p.Manifest.Upper - p.Manifest.Lower }

func (s *solver) present() (*space.Space, []space.Root) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.space, slices.Clone(s.space.Roots)
}

func (s *solver) presentRoots() []space.Root {
	_, roots := s.present()
	return roots
}

// snapshot returns the plan that roots give. The searches may go on meanwhile.
func (s *solver) snapshot(sp *space.Space, roots []space.Root, withSpares bool) (*planfile.Plan, error) {
	if b := sp.Bounds(roots); !(b.Gap() >= 0) {
		return nil, fmt.Errorf("the bounds have crossed, at %v: either the model's methods are not pure, or quarry has a fault", b)
	}
	found := plan.Snapshot(sp, roots, s.symmetries, withSpares)
	// The search took the word of the user's own model that its parts agree with its steps.
	if s.parts != nil && found.Manifest.Game == "" {
		if _, err := proof.Check(found, s.model); err != nil {
			return nil, badinput.Errorf("the model's factors do not agree with it: %w", err)
		}
	}
	return s.finished(found), nil
}

// finished returns the plan with this solve's ending and history.
func (s *solver) finished(p *planfile.Plan) *planfile.Plan {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	done, ending := *p, s.budget.Ending()
	if gapOf(p) <= s.Epsilon {
		ending = budget.Converged
	}
	done.Manifest.Ending, done.Manifest.History = string(ending), s.log.until(space.Bounds{Lower: p.Manifest.Lower, Upper: p.Manifest.Upper})
	return &done
}

// keepCheckpoints hands over a plan at intervals, until done is closed.
func (s *solver) keepCheckpoints(done <-chan struct{}) error {
	for s.Checkpoint != nil {
		deadline, _ := s.budget.Deadline()
		if left := time.Until(deadline); left > 0 && left < s.CheckpointEvery*3/2 {
			return nil // the last plan comes soon after the next, and would have to wait for it
		}
		select {
		case <-done:
			return nil
		case <-time.After(s.CheckpointEvery):
		}
		sp, roots := s.present()
		saved, err := s.snapshot(sp, roots, true)
		if err != nil {
			return err
		}
		if s.Resume == nil || gapOf(saved) <= gapOf(s.Resume) {
			s.saved = roots
			s.Checkpoint(saved)
		}
	}
	return nil
}
