// Package search solves a game: it prepares the space, shares the threads among the searches, and makes the plan.
package search

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"quarry/game"
	"quarry/internal/badinput"
	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/proof"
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

	// methods, unless nil, chooses the searches in place of allMethods.
	methods func(*solver) []*method
}

// A Result is a plan, and the fault that cut its solve short, if one did.
type Result struct {
	Plan  *planfile.Plan
	Fault error
}

// The first bounds are good to this share of epsilon. The search makes up the rest sooner than more sweeps would.
const firstBoundsShare = 0.05

// A solver is one solve.
type solver struct {
	Options
	model      game.Model
	budget     *budget.Budget
	space      *space.Space
	symmetries *symmetry.Group

	mutex sync.Mutex // guards the rest, and the space's roots
	log   progressLog
	saved *planfile.Plan // at the latest checkpoint
}

// Solve bounds the value of a game. It fails only for bad input: after any other fault it returns the best plan that it can prove.
func Solve(ctx context.Context, m game.Model, options Options) (Result, error) {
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
		if err := s.search(); err != nil {
			return err
		}
		found, err = s.snapshot()
		return err
	})
	switch {
	case badinput.Is(fault):
		return Result{}, fault
	case fault != nil:
		return s.salvage(fault)
	case s.Resume != nil && gapOf(s.Resume) < gapOf(found):
		found = s.finished(s.Resume)
	}
	return Result{Plan: found}, nil
}

func gapOf(p *planfile.Plan) float64 { return p.Manifest.Upper - p.Manifest.Lower }

func (s *solver) prepare() (err error) {
	var proved proof.Result
	if s.Resume != nil {
		if proved, err = proof.Check(s.Resume, s.model); err != nil {
			return badinput.Errorf("the plan to resume: %w", err)
		}
	}
	var sp *space.Space
	// A plan that was cut off before its search began may hold only part of a game that can be listed.
	if s.Resume != nil && s.Resume.Points.Len > 0 {
		s.log.resume(s.Resume.Manifest.History)
		sp, err = plan.Reopen(s.Resume, s.model, proved.States)
	} else {
		sp, err = space.Explore(s.model, s.budget, firstBoundsShare*s.Epsilon)
	}
	if err == nil {
		s.space, s.symmetries = sp, symmetry.Find(sp, s.budget)
	}
	return err
}

// snapshot returns the plan as it stands. The searches may go on meanwhile.
func (s *solver) snapshot() (*planfile.Plan, error) {
	s.mutex.Lock()
	roots := slices.Clone(s.space.Roots)
	s.mutex.Unlock()
	if b := s.space.Bounds(roots); !(b.Gap() >= 0) {
		return nil, fmt.Errorf("the bounds have crossed, at %v: either the model's methods are not pure, or quarry has a fault", b)
	}
	return s.finished(plan.Snapshot(s.space, roots, s.symmetries)), nil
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
		select {
		case <-done:
			return nil
		case <-time.After(s.CheckpointEvery):
		}
		saved, err := s.snapshot()
		if err != nil {
			return err
		}
		if s.Resume == nil || gapOf(saved) <= gapOf(s.Resume) {
			s.saved = saved
			s.Checkpoint(saved)
		}
	}
	return nil
}
