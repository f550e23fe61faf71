package search

import (
	"context"
	"fmt"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/search/internal/planner"
	"quarry/search/internal/proof"
	"quarry/search/internal/schedule"
)

// How many attempts in a row may bring nothing before the planner gives up.
const (
	patience    = 400
	sweepPolish = 200
	tourPolish  = 40
)

// A solver joins the planner to the proof, for a search's team and for each team of its first robots.
type solver struct {
	game    *game.Search
	options SolveOptions
	planner *planner.Planner
	prover  *proof.Prover
}

func newSolver(ctx context.Context, search *game.Search, options SolveOptions) (s *solver, err error) {
	defer func() {
		if err != nil && ctx.Err() != nil {
			err = noPlanYet(ctx.Err())
		}
	}()
	s = &solver{game: search, options: options}
	ground, err := proof.NewGround(ctx, search)
	if err != nil {
		return nil, err
	}
	if s.planner, err = planner.New(ctx, search, ground.Floor()); err != nil {
		return nil, err
	}
	if s.prover, err = ground.Prover(ctx, s.planner.Blind()); err != nil {
		return nil, fmt.Errorf("the blind spots could not be proved; please report this fault: %w", err)
	}
	return s, nil
}

// prove turns the planner's steps into a plan in which robots drive at the same time.
// It runs to its end whatever the context says, since it is what saves the work that was done.
func (s *solver) prove(promise Promise, robots int, steps schedule.Schedule) (*Plan, error) {
	prover := s.prover.Team(robots)
	order := prover.OrderTour
	if promise == Sure {
		order = prover.OrderSweep
	}
	steps, err := order(context.Background(), steps)
	if err != nil {
		return nil, err
	}
	return newPlan(s.game.Team(robots), promise, steps, s.planner.Blind()), nil
}

// tour returns a plan that sees all the floor.
func (s *solver) tour(ctx context.Context, robots, polish int) (*Plan, error) {
	plan, best := s.find(ctx, Still, planner.Options{Robots: robots, Patience: patience, Polish: polish}, 1)
	switch {
	case plan != nil:
		return plan, nil
	case ctx.Err() != nil:
		return nil, noPlanYet(ctx.Err())
	}
	where := "the starts"
	if left := rectsOf(schedule.GridOf(s.game), best.Left); len(left) > 0 {
		where = geometry.Format(left[0].Min)
	}
	return nil, fmt.Errorf("the robots found no way to see the floor at %s: they may stand in each other's way, so start them farther apart", where)
}

// sweep returns a plan that is sure, or else what stood in the way. It gives up if a part of the time passes without one.
func (s *solver) sweep(ctx context.Context, robots int, part float64) (*Plan, *Shortfall) {
	options := planner.Options{Robots: robots, Patience: patience, Polish: sweepPolish}
	if s.options.FirstOnly {
		options.Polish = 0
	}
	return s.sweepWith(ctx, options, part)
}

// sweepBriefly is sweep with a few attempts only.
func (s *solver) sweepBriefly(ctx context.Context, robots int, part float64) (*Plan, *Shortfall) {
	return s.sweepWith(ctx, planner.Options{Robots: robots, Patience: patience / 25}, part)
}

func (s *solver) sweepWith(ctx context.Context, options planner.Options, part float64) (*Plan, *Shortfall) {
	plan, best := s.find(ctx, Sure, options, part)
	if plan != nil {
		return plan, nil
	}
	return nil, &Shortfall{Unseen: rectsOf(schedule.GridOf(s.game), best.Left), Guards: best.Guards, Glimpsed: best.Glimpsed}
}

// find runs the planner. It proves the first complete result at once, and the best few at the end.
func (s *solver) find(ctx context.Context, promise Promise, options planner.Options, part float64) (plan *Plan, best planner.Result) {
	const finalists, proofsToFinish = 2, 7 // straightening and putting abreast take as long as a few proofs
	looking, stop := context.WithCancel(ctx)
	defer stop()
	timer := time.AfterFunc(time.Duration(1<<62), stop)
	defer timer.Stop()
	deadline, limited := ctx.Deadline()
	if limited {
		timer.Reset(time.Duration(part * float64(time.Until(deadline))))
	}
	var later []schedule.Schedule
	options.Threads = s.options.Threads
	options.Better = func(r planner.Result) bool {
		switch {
		case !r.Complete():
		case plan != nil:
			later = append(later[max(len(later)-finalists+1, 0):], r.Steps)
		default:
			began := time.Now()
			if plan, _ = s.prove(promise, options.Robots, r.Steps); plan == nil {
				return false
			}
			if limited {
				timer.Reset(time.Until(deadline) - proofsToFinish*time.Since(began))
			}
			if s.options.Checkpoint != nil {
				s.options.Checkpoint(plan)
			}
		}
		s.report(promise, options.Robots, r)
		return true
	}
	if promise == Sure {
		best = s.planner.Sweep(looking, options)
	} else {
		best = s.planner.Tour(looking, options)
	}
	if best.Complete() && options.Polish > 0 {
		straight := s.planner.Straighten(ctx, best)
		later = append(later[max(len(later)-1, 0):], straight, s.planner.PutAbreast(ctx, best, straight))
	}
	for _, steps := range slices.Backward(later) {
		if rival, err := s.prove(promise, options.Robots, steps); err == nil && rival.Seconds() < plan.Seconds() {
			if plan = rival; ctx.Err() != nil {
				break
			}
		}
	}
	return plan, best
}

func (s *solver) report(promise Promise, robots int, r planner.Result) {
	if s.options.Progress != nil {
		side := schedule.GridOf(s.game).Side
		s.options.Progress(Progress{Promise: promise, Robots: robots, Attempts: r.Attempts, Unseen: float64(r.Left.Count()) * side * side, Metres: r.Steps.Metres()})
	}
}
