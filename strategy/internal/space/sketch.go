package space

import (
	"errors"

	"quarry/game"
	"quarry/strategy/internal/budget"
)

// Sketch gives corners to the first few stages of a game whose reward, and whose end, depend on the state alone.
// The space has no roots: it is for [Space.Fork].
func Sketch(m game.Model, w *budget.Budget, precision float64) (*Space, error) {
	const sketchedPairs = 1 << 19
	sp, err := New(m)
	if err != nil {
		return nil, err
	}
	sp.Index.OnlyEnds = true
	if _, err := sp.firstBeliefs(nil); err != nil {
		return nil, err
	}
	_, err = sp.list(func() bool { return sp.Index.Pairs > sketchedPairs || w.HalfSpent() }, 0)
	if err != nil && !errors.Is(err, ErrStopped) {
		return nil, err
	}
	sp.Index.Stop = w.Stopped
	sp.Index.lowerCorners(precision)
	for _, s := range sp.Index.List {
		s.steps = nil
	}
	return sp, nil
}

// Fork returns a space with the states and corners of a sketch, which may have none, and with roots that have no entries.
func (sp *Space) Fork() (*Space, error) {
	fork := &Space{Rules: sp.Rules, Folding: unfolded{}, Index: newStateIndex(sp.Rules)}
	fork.Index.OnlyEnds = true
	for _, s := range sp.Index.List {
		origin := s.Origin
		if origin.Parent != nil {
			origin.Parent = fork.Index.List[origin.Parent.Number]
		}
		copied := fork.Index.Add(s.State, origin)
		copied.Settled, copied.Corner, copied.CornerStrategy = s.Settled, s.Corner, s.CornerStrategy
	}
	return fork, fork.FindRoots(nil)
}
