package strategy

import (
	"slices"
	"sync"

	"quarry/game"
)

// A block is a set of states that the pursuer may be unable to tell apart. Every
// belief lies within one block, and both bounds are kept block by block. This is
// finer than keeping them by agent state: it also uses what the pursuer can
// work out from its own moves.
type block struct {
	number int
	states []*state
	// Both are fixed by the first expansion.
	links  []link // where play goes from here
	sameAs []int  // for each of the pursuer's actions, the first with the same effect, which has the links

	expansion sync.Once
	stage     *stage
	fault     error

	alphas pool[*alpha]
	points pool[*point]
}

// A link is the block in which the pursuer finds itself after an action and an observation.
type link struct {
	action      int
	observation game.Observation
	target      *block
}

func (b *block) linkOf(action int, observation game.Observation) int {
	return slices.IndexFunc(b.links, func(l link) bool { return l.action == action && l.observation == observation })
}

func (b *block) holdsAll(states []*state) bool {
	return len(states) <= len(b.states) && !slices.ContainsFunc(states, func(s *state) bool { return s.placeIn(b) < 0 })
}

func placesOf(states []*state) map[*state]int32 {
	places := make(map[*state]int32, len(states))
	for i, s := range states {
		places[s] = int32(i)
	}
	return places
}

// An alpha is what one strategy of the pursuer earns at least, from each state of a block.
type alpha struct {
	label
	kinship[*alpha]
	block  *block
	values []float64
	// The witness: the chance of each action, and of each action together with the alpha that follows it.
	moves []move
	next  []share[*alpha]
}

type move struct {
	action int
	weight float64
}

// A share is the weight of an entry among those that continue play along a link.
type share[E entry] struct {
	entry  E
	weight float64
	link   int32
}

func (a *alpha) coordinates() []float64 { return a.values }

// A point is what one strategy of the evader concedes at most, from a belief over a block.
type point struct {
	label
	kinship[*point]
	block  *block
	vector []float64 // the belief, then the value
	// The witness: the chance of each state together with each action, and for
	// each link, points that cover the next belief. Corners cover what they leave.
	replies []reply
	next    []share[*point]
}

type reply struct {
	state, action int32
	weight        float64
}

func (p *point) coordinates() []float64 { return p.vector }
func (p *point) belief() []float64      { return p.vector[:len(p.vector)-1] }
func (p *point) value() float64         { return p.vector[len(p.vector)-1] }
