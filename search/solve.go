package search

import (
	"context"
	"fmt"
	"time"

	"quarry/game"
)

// SolveOptions tune [Solve]. The zero value is good.
type SolveOptions struct {
	// Threads is how many attempts run at once; 0 is one for each processor. With 1, and no deadline, a solve is repeatable.
	Threads int
	// FirstOnly stops at the first sweep, and looks for no quicker one.
	FirstOnly bool
	// Progress is told of each gain, and Checkpoint is given the first plan of each promise. Neither is called twice at once.
	Progress   func(Progress)
	Checkpoint func(*Plan)
}

// Progress is the best attempt so far at a promise.
type Progress struct {
	Promise  Promise
	Robots   int
	Attempts int
	Unseen   float64 // square metres that it leaves; 0 once it keeps the promise
	Metres   float64
	Seconds  float64 // for [Likely], about how long it takes to a chance of 0.9
}

// Solve finds the strongest promise that it can for a search's team, and proves it. It looks for a quicker plan until
// that stops paying. If the context ends first, it returns the best plan so far, or an error if there is none yet.
func Solve(ctx context.Context, search *game.Search, options SolveOptions) (*Plan, error) {
	s, err := newSolver(ctx, search, options)
	if err != nil {
		return nil, err
	}
	robots := len(search.Robots)
	// A rough tour comes first, so that there is soon a plan to keep.
	tour, err := s.tour(ctx, robots, 0)
	if err != nil {
		return nil, err
	}
	sweep, shortfall := s.sweep(ctx, robots, sweepShare(robots))
	if sweep != nil {
		return sweep, nil
	}
	if !options.FirstOnly {
		polishing, cancel := share(ctx, 0.1)
		defer cancel()
		if better, err := s.tour(polishing, robots, tourPolish); err == nil && better.Seconds() < tour.Seconds() {
			tour = better
		}
	}
	playing, stop := share(ctx, 0.85)
	defer stop()
	if tour = s.likely(playing, tour); tour.promise == Sure {
		return tour, nil
	}
	counting, cancel := share(ctx, 0.8)
	defer cancel()
	if !shortfall.Glimpsed {
		shortfall.Enough = s.enough(counting)
	}
	tour.shortfall = shortfall
	return tour, nil
}

// sweepShare is the part of the time that may go by without a sweep. A small team seldom has one, and has a game to fall back on.
func sweepShare(robots int) float64 {
	if robots <= 2 {
		return 0.25
	}
	return 0.7
}

// share returns a context that ends after a part of the time that another has left.
func share(ctx context.Context, part float64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(part*float64(time.Until(deadline))))
}

// enough returns the smallest larger team for which a sweep is soon found, or 0.
func (s *solver) enough(ctx context.Context) (robots int) {
	grown := withRobots(s.game, mostRobots)
	if len(grown.Robots) == len(s.game.Robots) {
		return 0
	}
	options := s.options
	options.FirstOnly, options.Checkpoint = true, nil
	larger, err := newSolver(ctx, grown, options)
	if err != nil {
		return 0
	}
	plan, _ := larger.smallestTeam(ctx, len(s.game.Robots)+1)
	if plan == nil {
		return 0
	}
	return len(plan.game.Robots)
}

func noPlanYet(cause error) error {
	return fmt.Errorf("there was no plan yet when the time ran out: %w", cause)
}
