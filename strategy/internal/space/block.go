package space

import (
	"slices"
	"sync"

	"quarry/game"
)

// A Block is a set of states that the pursuer may be unable to tell apart. Every
// belief lies within one block, and both bounds are kept block by block. This is
// finer than keeping them by agent state: it also uses what the pursuer can
// work out from its own moves.
type Block struct {
	Number int
	States []*State
	// Both are fixed by the first expansion.
	Links  []Link // where play goes from here
	SameAs []int  // for each of the pursuer's actions, the first with the same effect, which has the links

	expansion sync.Once
	Stage     *Stage
	fault     error

	Alphas Pool[*Alpha]
	Points Pool[*Point]
}

// A Link is the block in which the pursuer finds itself after an action and an observation.
type Link struct {
	Action      int
	Observation game.Observation
	Target      *Block
}

// LinkOf returns the number of a link, or -1.
func (b *Block) LinkOf(action int, observation game.Observation) int {
	return slices.IndexFunc(b.Links, func(l Link) bool { return l.Action == action && l.Observation == observation })
}

// HoldsAll reports whether every one of states is in the block.
func (b *Block) HoldsAll(states []*State) bool {
	return len(states) <= len(b.States) && !slices.ContainsFunc(states, func(s *State) bool { return s.PlaceIn(b) < 0 })
}

// PlacesOf returns the place of each state in the list.
func PlacesOf(states []*State) map[*State]int32 {
	places := make(map[*State]int32, len(states))
	for i, s := range states {
		places[s] = int32(i)
	}
	return places
}

// AddAlpha puts an alpha in the block's pool, and takes out any that are of no more use.
func (b *Block) AddAlpha(a *Alpha) {
	const smallBlock, weedEvery = 3, 256
	a.Chosen.Store(true)
	b.Alphas.Add(a)
	if len(b.States) <= smallBlock {
		b.Alphas.Remove(func(other *Alpha) bool { return other != a && a.Dominates(other) })
	} else if a.Expendable && b.Alphas.Additions()%weedEvery == 0 {
		b.Alphas.Remove(func(other *Alpha) bool { return other.Expendable && !other.Chosen.Swap(false) })
	}
}
