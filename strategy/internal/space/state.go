package space

import (
	"slices"

	"quarry/game"
)

// A State is a state of the game, and what is known of it whatever the belief.
type State struct {
	game.State
	Agent  game.AgentState
	Number int
	Origin Origin

	// A settled state is worth its corner however it is played. It belongs to no belief.
	Settled bool
	// Catalogued says that the number and the corner come from the index's catalogue.
	Catalogued bool
	// The corner is the most that the evader concedes from here to a pursuer who
	// sees everything, by playing CornerStrategy. With no strategy it is the rules' span.
	Corner         float64
	CornerStrategy []float64

	steps       *Steps // nil until the state is expanded
	Memberships []Membership
}

// A Membership is a block that holds a state, and the state's place in it.
type Membership struct {
	Block *Block
	place int
}

// PlaceIn returns -1 if b does not hold s.
func (s *State) PlaceIn(b *Block) int {
	i, held := slices.BinarySearchFunc(s.Memberships, b.Number, func(h Membership, number int) int { return h.Block.Number - number })
	if !held {
		return -1
	}
	return s.Memberships[i].place
}

// An Origin says how a state was first reached: as an outcome of a step from
// its parent or, with no parent, as a particle of the start.
type Origin struct {
	Parent                      *State
	PursuerAction, EvaderAction int
	Outcome                     int
}

// Steps holds what follows each pair of actions, numbered pursuerAction × evaderActions + evaderAction.
type Steps struct {
	PursuerActions, EvaderActions int
	Gains                         []float64 // with the worth of settled successors included
	first                         []int32   // each pair's first successor, and the end
	successors                    []Successor
}

// A Successor is a state that a step may lead to.
type Successor struct {
	State       *State
	Probability float64
	signal      int
}

// Observation is what the pursuer learns on the way to the successor.
func (s Successor) Observation() game.Observation {
	return game.Observation{Agent: s.State.Agent, Signal: s.signal}
}

// Of returns the gain of a pair of actions, and the states that may follow and are not settled.
func (t *Steps) Of(pursuerAction, evaderAction int) (gain float64, next []Successor) {
	pair := pursuerAction*t.EvaderActions + evaderAction
	return t.Gains[pair], t.successors[t.first[pair]:t.first[pair+1]]
}

func (t *Steps) sameEffect(pursuerA, evaderA, pursuerB, evaderB int) bool {
	gainA, nextA := t.Of(pursuerA, evaderA)
	gainB, nextB := t.Of(pursuerB, evaderB)
	return gainA == gainB && slices.Equal(nextA, nextB)
}

// CornerChance is the chance of an action under the corner's strategy. Where none is known, any will do.
func (s *State) CornerChance(evaderAction, evaderActions int) float64 {
	if s.CornerStrategy == nil {
		return 1 / float64(evaderActions)
	}
	return s.CornerStrategy[evaderAction]
}
