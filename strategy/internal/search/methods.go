package search

import (
	"quarry/strategy/internal/search/hsvi"
	"quarry/strategy/internal/search/hunt"
	"quarry/strategy/internal/search/table"
)

// A Kind is one of the searches.
type Kind int

// The searches. A solve uses them all, unless it is told one.
const (
	All Kind = iota
	HSVI
	Hunting
	Table // HSVI stands in for it where the game can have none
)

func (s *solver) methods() schedule {
	if s.beforeSearch != nil {
		s.beforeSearch(s)
	}
	methods := schedule{
		{step: hsvi.New(s.space, s.symmetries, s.budget, s.Epsilon, s.Threads).Step},
		{step: hunt.New(s.space, s.symmetries, s.budget, s.Epsilon, s.Threads).Step},
	}
	if s.parts != nil {
		if t := table.New(s.parts, s.budget, s.presentRoots, s.Epsilon, s.Threads == 1); t != nil {
			methods = append(methods, &method{step: t.Step, expectedRate: t.ExpectedRate, finish: t.Finish})
		}
	}
	if s.Only != All {
		return schedule{methods[int(s.Only-HSVI)%len(methods)]}
	}
	return methods
}
