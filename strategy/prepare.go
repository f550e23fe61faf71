package strategy

import (
	"slices"

	"quarry/game"
)

// explore lists what it can of a game and gives it first bounds, good to about precision.
func explore(m game.Model, w *watch, precision float64) (*space, error) {
	stop := w.stopped
	sp, err := newSpace(m)
	if err != nil {
		return nil, err
	}
	groups, _, err := sp.firstStates()
	if err != nil {
		return nil, err
	}
	listed, err := sp.list(w.halfSpent, horizon(sp.discount, sp.span, precision))
	if err != nil {
		return nil, err
	}
	sp.table.lowerCorners(stop, precision)
	if listed {
		blocks := partition(sp.table.list, groups)
		sp.closed = !slices.ContainsFunc(blocks, func(states []*state) bool { return len(states) > largestSharedBlock })
		for i := 0; sp.closed && i < len(blocks); i++ {
			sp.addBlock(blocks[i])
		}
	}
	if err := sp.findRoots(); err != nil {
		return nil, err
	}
	if sp.closed {
		err = sp.addUniformAlphas(stop, precision)
	}
	return sp, err
}

// addUniformAlphas gives each block the value of choosing uniformly for ever, by value iteration from below.
func (sp *space) addUniformAlphas(stop func() bool, precision float64) error {
	uniform := make([]*alpha, len(sp.blocks))
	for i, b := range sp.blocks {
		uniform[i] = &alpha{block: b, values: make([]float64, len(b.states))}
	}
	for _, a := range uniform {
		if stop() {
			sp.closed = false // which promises that every block is expanded
			return nil
		}
		g, err := sp.stageOf(a.block)
		if err != nil {
			return err
		}
		chance := 1 / float64(len(g.actions))
		for _, action := range g.actions {
			a.moves = append(a.moves, move{action.number, chance})
			for _, b := range action.branches {
				a.next = append(a.next, share[*alpha]{uniform[b.target.number], chance, b.link})
			}
		}
	}
	var payoff, mixed []float64
	for gained := sp.span; gained > precision*(1-sp.discount) && !stop(); {
		gained = 0
		for _, a := range slices.Backward(uniform) {
			payoff, mixed = a.block.stage.payoffOf(a, payoff, mixed)
			for s, value := range a.block.stage.leastByState(payoff) {
				gained = max(gained, value-a.values[s])
				a.values[s] = value
			}
		}
	}
	for _, a := range uniform {
		a.block.alphas.add(a)
	}
	return nil
}
