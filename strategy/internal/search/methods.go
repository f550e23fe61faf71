package search

import (
	"math"

	"quarry/strategy/internal/search/hide"
	"quarry/strategy/internal/search/hsvi"
	"quarry/strategy/internal/search/hunt"
	"quarry/strategy/internal/search/table"
	"quarry/strategy/internal/space"
)

// A Method readies one of the searches for a solve, or returns nil if it does not suit the game.
type Method func(*solver) *method

// The searches.
var (
	HSVI Method = func(s *solver) *method {
		if s.sketched {
			return nil
		}
		return &method{step: hsvi.New(s.space, s.symmetries, s.budget, s.Epsilon, s.Threads).Step}
	}
	Hunting Method = func(s *solver) *method {
		if s.sketched {
			return nil
		}
		return &method{step: hunt.New(s.space, s.symmetries, s.budget, s.Epsilon, s.Threads).Step}
	}
	Controller Method = func(s *solver) *method {
		if s.controller == nil {
			return nil
		}
		p := &publisher{solver: s}
		return &method{step: p.step, finish: p.finish, estimate: func(thread int) space.Bounds {
			return space.Bounds{Lower: s.controller.Estimate(thread), Upper: math.Inf(1)}
		}}
	}
	Hiding Method = func(s *solver) *method {
		if s.controller == nil || s.parts == nil {
			return nil
		}
		h := hide.New(s.parts, s.budget.Spare())
		if h == nil {
			return nil
		}
		return &method{step: h.Step, finish: h.Finish, alone: true, estimate: func(int) space.Bounds {
			return space.Bounds{Lower: math.Inf(-1), Upper: h.Estimate()}
		}}
	}
	Table Method = func(s *solver) *method {
		if t := table.New(s.parts, s.budget, s.presentRoots, s.Epsilon, s.Threads == 1); t != nil {
			return &method{step: t.Step, expectedRate: t.ExpectedRate, finish: t.Finish, alone: true}
		}
		return nil
	}
)
