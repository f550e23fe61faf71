package search

import (
	"quarry/strategy/internal/search/hsvi"
	"quarry/strategy/internal/search/hunt"
	"quarry/strategy/internal/search/table"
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
		return &method{step: p.step, estimate: s.controller.Estimate, finish: p.finish}
	}
	Table Method = func(s *solver) *method {
		if t := table.New(s.parts, s.budget, s.presentRoots, s.Epsilon, s.Threads == 1); t != nil {
			return &method{step: t.Step, expectedRate: t.ExpectedRate, finish: t.Finish}
		}
		return nil
	}
)
