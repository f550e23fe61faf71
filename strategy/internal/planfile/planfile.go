// Package planfile reads and writes plan files. It checks that their numbers
// name things that exist, and leaves what they claim to package proof.
//
// A plan is a zip archive of manifest.json, the game's files under game/, and
// bounds.bin. docs/reference/plans.md gives the format.
package planfile

import "quarry/game"

// Version is the format that a [Builder] produces.
const Version = 2

// A Plan is the content of a plan file. Every value in it but the manifest's is
// measured from the manifest's MinReturn.
type Plan struct {
	Manifest Manifest
	Files    map[string][]byte // of the game; none for a model of the user's own
	States   List[State]
	Blocks   List[Block]
	Alphas   List[Alpha]
	Points   List[Point]
	Roots    []Root

	encoded [][]byte // bounds.bin, in pieces, from which the lists are read on demand
}

// A Manifest is the part of a plan that people and scripts can read.
type Manifest struct {
	Format    string     `json:"format"`
	Version   int        `json:"version"`
	Game      string     `json:"game"` // the kind of game, or "" for a model of the user's own
	Lower     float64    `json:"lower"`
	Upper     float64    `json:"upper"`
	MinReturn float64    `json:"floor"`
	Closed    bool       `json:"closed"` // every reachable state is listed, each in one block
	Ending    string     `json:"ending"`
	History   []Progress `json:"history"`
}

// Progress is the state of the search at one moment.
type Progress struct {
	Seconds float64 `json:"seconds"`
	Lower   float64 `json:"lower"`
	Upper   float64 `json:"upper"`
	Trials  int     `json:"trials"`
}

// A List yields its items on demand, so that a plan takes little more memory than its file.
type List[T any] struct {
	Len int
	At  func(i int) *T
}

// All yields the items in order.
func (l List[T]) All(yield func(int, *T) bool) {
	for i := range l.Len {
		if !yield(i, l.At(i)) {
			return
		}
	}
}

// A State is named by the way it is reached, so a plan cannot hold a state that its game lacks.
type State struct {
	Parent                      int // an earlier state, or -1 if Outcome is a particle of the start
	PursuerAction, EvaderAction int
	Outcome                     int

	Settled  bool      // every play from here is worth Corner
	Corner   float64   // the most that Strategy concedes to a pursuer who sees everything
	Strategy []float64 // the chance of each of the evader's actions; none if any will do
}

// A Block is a set of states, and the blocks that follow it.
type Block struct {
	States []int
	SameAs []int // for each of the pursuer's actions, the one whose links it uses; none if there are no links
	Links  []Link
}

// A Link is where an action and an observation lead.
type Link struct {
	Action      int
	Observation game.Observation
	Target      int
}

// A Share is the weight of an alpha or a point among those that continue play along a link.
type Share struct {
	Link, Entry int
	Weight      float64
}

// An Alpha is an α-function, with its witness.
type Alpha struct {
	Block   int
	Retired bool // it is here only because another entry rests on it
	Values  []float64
	Moves   []Move
	Next    []Share
}

// A Move is the chance of one of the pursuer's actions.
type Move struct {
	Action int
	Weight float64
}

// A Point is a belief and its upper value, with its witness. The belief is the sum of the replies.
type Point struct {
	Block   int
	Retired bool
	Value   float64
	Replies []Reply
	Next    []Share
}

// LeastWeight is that of a reply that counts. A lighter one is no part of its point.
const LeastWeight = 1e-150

// A Reply is the chance of a state, by its place in the block, together with one of the evader's actions.
type Reply struct {
	State, Action int32
	Weight        float64
}

// A Root holds the entries that bound the game's value under one first agent state.
type Root struct {
	Block int
	Alpha int     // -1 if there is none
	Cover []Share // their links mean nothing
}

func (l List[T]) kept() List[T] {
	items := make([]*T, l.Len)
	for i, item := range l.All {
		items[i] = item
	}
	return List[T]{Len: l.Len, At: func(i int) *T { return items[i] }}
}
