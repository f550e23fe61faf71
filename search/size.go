package search

import (
	"context"

	"quarry/game"
)

// Size returns a plan for each size of team, from one robot up to the first team that is [Sure], or to the most.
// A team is the search's first robots. Where those run out, more like the last start beside them; such a plan cannot be written.
// If the context ends first, the list may have gaps.
func Size(ctx context.Context, search *game.Search, most int, options SolveOptions) ([]*Plan, error) {
	plans, err := size(ctx, withRobots(search.Team(most), min(most, mostRobots)), options)
	for _, plan := range plans {
		plan.addedRobots = len(plan.game.Robots) > len(search.Robots)
	}
	return plans, err
}

// SmallestTeam returns a [Sure] plan for as few of a search's first robots as it can find one for. If there is none, it returns a tour by them all.
func SmallestTeam(ctx context.Context, search *game.Search, options SolveOptions) (*Plan, error) {
	quick := options
	quick.FirstOnly, quick.Checkpoint = true, nil
	s, err := newSolver(ctx, search, quick)
	if err != nil {
		return nil, err
	}
	counting, cancel := share(ctx, 0.7)
	defer cancel()
	sure, _ := s.smallestTeam(counting, 1)
	if sure == nil {
		return s.tour(ctx, len(search.Robots), 0)
	}
	s.options.FirstOnly = options.FirstOnly
	return s.quicker(ctx, sure), nil
}

func size(ctx context.Context, search *game.Search, options SolveOptions) ([]*Plan, error) {
	options.Checkpoint = nil
	quick := options
	quick.FirstOnly = true
	s, err := newSolver(ctx, search, quick)
	if err != nil {
		return nil, err
	}
	counting, cancel := share(ctx, 0.5)
	defer cancel()
	sure, shortfalls := s.smallestTeam(counting, 1)
	tooSmall := len(search.Robots)
	if sure != nil {
		tooSmall = len(sure.game.Robots) - 1
	}
	var plans []*Plan
	for robots := 1; robots <= tooSmall; robots++ {
		turn, cancel := share(ctx, 1/float64(tooSmall-robots+2))
		plan := s.lesserPlan(turn, robots, shortfalls[robots])
		cancel()
		if plan != nil && plan.promise == Sure {
			sure = plan
			break
		}
		if plan != nil {
			plans = append(plans, plan)
		}
	}
	if sure != nil {
		for _, plan := range plans {
			plan.shortfall.Enough = len(sure.game.Robots)
		}
		s.options = options
		return append(plans, s.quicker(ctx, sure)), nil
	}
	if len(plans) == 0 {
		_, err = s.tour(ctx, 1, 0) // for the reason
	}
	return plans, err
}

// lesserPlan returns the best that a team can promise if it has no sweep, or nil if there is no time.
func (s *solver) lesserPlan(ctx context.Context, robots int, shortfall *Shortfall) *Plan {
	if shortfall == nil {
		_, shortfall = s.sweepBriefly(ctx, robots, 0.1)
	}
	plan, err := s.tour(ctx, robots, tourPolish/4)
	if err != nil {
		return nil
	}
	if plan = s.likely(ctx, plan); plan.promise == Sure {
		return plan
	}
	if plan.shortfall = shortfall; shortfall == nil {
		plan.shortfall = &Shortfall{}
	}
	return plan
}

func (s *solver) quicker(ctx context.Context, plan *Plan) *Plan {
	if s.options.FirstOnly {
		return plan
	}
	if rival, _ := s.sweep(ctx, len(plan.game.Robots), 1); rival != nil && rival.Seconds() < plan.Seconds() {
		return rival
	}
	return plan
}

// smallestTeam returns a sweep by as few robots as it can find one for, though no fewer than some, and what defeated the teams that it tried.
// A team that is large enough mostly has its sweep at once, so it counts upwards with little patience, and then down with more.
func (s *solver) smallestTeam(ctx context.Context, least int) (sure *Plan, shortfalls map[int]*Shortfall) {
	shortfalls = map[int]*Shortfall{}
	for robots := least; robots <= len(s.game.Robots) && sure == nil && ctx.Err() == nil; robots++ {
		sure, shortfalls[robots] = s.sweepBriefly(ctx, robots, 0.12)
	}
	for robots := len(s.game.Robots); robots >= least && ctx.Err() == nil; robots-- {
		if sure != nil && robots >= len(sure.game.Robots) {
			continue
		}
		fewer, shortfall := s.sweep(ctx, robots, 1)
		if fewer == nil {
			shortfalls[robots] = shortfall
			break
		}
		sure = fewer
	}
	return sure, shortfalls
}
