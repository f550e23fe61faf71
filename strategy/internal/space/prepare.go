package space

import (
	"errors"
	"slices"

	"quarry/game"
	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/vector"
)

// Explore lists what it can of a game and gives it first bounds, good to about precision.
func Explore(m game.Model, w *budget.Budget, precision float64) (*Space, error) {
	sp, err := New(m)
	if err != nil {
		return nil, err
	}
	beliefs, err := sp.firstBeliefs(nil)
	if err != nil {
		return nil, err
	}
	listed, err := sp.list(w.HalfSpent, horizon(sp.Discount, sp.Span, precision))
	if err != nil && !errors.Is(err, ErrStopped) {
		return nil, err
	}
	sp.Index.Stop = w.Stopped
	sp.Index.lowerCorners(precision)
	if listed && !w.Stopped() {
		blocks := partition(sp.Index.List, vector.Map(beliefs, func(b firstBelief) []*State { return b.states }))
		sp.Closed = !slices.ContainsFunc(blocks, func(states []*State) bool { return len(states) > largestSharedBlock })
		for i := 0; sp.Closed && i < len(blocks); i++ {
			sp.AddBlock(blocks[i])
		}
	}
	if err := sp.FindRoots(nil); err != nil {
		return nil, err
	}
	if sp.Closed {
		return sp, sp.AddUniformAlphas(w.Stopped, precision)
	}
	return sp, nil
}

// AddUniformAlphas expands every block of a closed space, and gives it the value of choosing uniformly for ever, by value iteration from below.
func (sp *Space) AddUniformAlphas(stop func() bool, precision float64) error {
	uniform := make([]*Alpha, len(sp.Blocks))
	for i, b := range sp.Blocks {
		uniform[i] = &Alpha{Block: b, Values: make([]float64, len(b.States))}
	}
	for _, a := range uniform {
		g, err := sp.StageOf(a.Block, nil)
		if stop() {
			sp.Closed = false // which promises that every block is expanded
			return nil
		}
		if err != nil {
			return err
		}
		chance := 1 / float64(len(g.Actions))
		for _, action := range g.Actions {
			a.Moves = append(a.Moves, Move{Action: action.Number, Weight: chance})
			for _, b := range action.Branches {
				a.Next = append(a.Next, Share[*Alpha]{uniform[b.Target.Number], chance, b.Link})
			}
		}
	}
	var payoff, mixed []float64
	for gained := sp.Span; gained > precision*(1-sp.Discount) && !stop(); {
		gained = 0
		for _, a := range slices.Backward(uniform) {
			payoff, mixed = a.Block.Stage.PayoffOf(a, payoff, mixed)
			for s, value := range a.Block.Stage.LeastByState(payoff) {
				gained = max(gained, value-a.Values[s])
				a.Values[s] = value
			}
		}
	}
	for _, a := range uniform {
		a.Block.Alphas.Add(a)
	}
	return nil
}

// list expands states breadth first, and reports whether it came to the end of them.
func (sp *Space) list(stop func() bool, relevantDepth int) (bool, error) {
	t := sp.Index
	t.Stop = stop
	for i, depth, depthEnds := 0, 0, len(t.List); i < len(t.List); i++ {
		if i == depthEnds {
			depth, depthEnds = depth+1, len(t.List)
		}
		if t.Pairs > mostListedPairs || t.Pairs > AlwaysListedPairs && depth >= relevantDepth || i%64 == 0 && stop() {
			return false, nil
		}
		if s := t.List[i]; !s.Settled {
			if _, err := t.expand(s); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}
