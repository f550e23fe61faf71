// Package space holds the part of a game that has been explored, and both bounds on it.
// The searches add entries to it, and the players read it. Every value is measured from [Rules.MinReturn].
package space

import (
	"cmp"
	"sync"

	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/strategy/internal/vector"
)

const (
	// AlwaysListedPairs is how many pairs of actions, over all its states, a game may have and still be sure to be listed whole.
	AlwaysListedPairs = 1 << 20
	// Listing goes on up to this many while the states are near enough to matter.
	mostListedPairs = 1 << 23
	// Past this size, blocks of a listed game are no longer shared between histories.
	largestSharedBlock = 1 << 11
	largestBlock       = 1 << 17
)

var errMisfit = badinput.Errorf("the plan does not fit its game: check it with `quarry verify`")

// A Space is the part of a game that has been explored: its states, its blocks and their bounds.
//
// A closed space holds every reachable state, each in one block. In an open
// one, blocks are made as the search reaches them, and may overlap.
type Space struct {
	*Rules
	Closed bool
	// A sparse space is never reopened from its plan, which therefore needs only the links that its entries use.
	Sparse bool
	// Expand, unless nil, lays out a block in place of the model's steps, and sets its links if it has none.
	// It is quick, so only a closed space keeps what it gives.
	Expand  func(*Block, *Room) *Stage
	Folding Folding
	Roots   []Root
	settled float64 // what the settled first states add to the value

	mutex  sync.Mutex // guards the rest, and the states' steps
	Index  *StateIndex
	Blocks []*Block
}

// New returns the space of a game, with nothing explored.
func New(m game.Model) (*Space, error) {
	r, err := newRules(m)
	if err != nil {
		return nil, err
	}
	return &Space{Rules: r, Folding: unfolded{}, Index: newStateIndex(r)}, nil
}

// AddStates makes a block of new states, which the catalogue holds. It is safe while searches run.
func (sp *Space) AddStates(states []game.State) *Block {
	sp.mutex.Lock()
	defer sp.mutex.Unlock()
	return sp.AddBlock(vector.Map(states, func(s game.State) *State { return sp.Index.Add(s, Origin{}) }))
}

// AddBlock makes a block of states.
func (sp *Space) AddBlock(states []*State) *Block {
	b := &Block{Number: len(sp.Blocks), States: states}
	sp.Blocks = append(sp.Blocks, b)
	for place, s := range states {
		s.Memberships = append(s.Memberships, Membership{b, place})
	}
	return b
}

// blockFor returns the earliest block that holds all of states, making one if there is none.
func (sp *Space) blockFor(states []*State) (*Block, error) {
	memberships := states[0].Memberships
	if sp.Closed && len(memberships) > 0 {
		return memberships[0].Block, nil
	}
	states = Distinct(states)
	for _, h := range memberships {
		if h.Block.HoldsAll(states) {
			return h.Block, nil
		}
	}
	if len(states) > largestBlock {
		return nil, badinput.Errorf("the pursuer can be unsure among %d states; the limit is %d", len(states), largestBlock)
	}
	return sp.AddBlock(states), nil
}

// Distinct returns states without repeats, in the order of their first appearance.
func Distinct(states []*State) (list []*State) {
	seen := make(map[*State]bool, len(states))
	for _, s := range states {
		if !seen[s] {
			seen[s] = true
			list = append(list, s)
		}
	}
	return list
}

// StageOf returns the step of the game from a block. It is safe for concurrent use.
// A stage that is not kept is laid out in room, unless that is nil, and holds until room is next used.
func (sp *Space) StageOf(b *Block, room *Room) (g *Stage, err error) {
	if sp.Expand == nil {
		return sp.stageByModel(b)
	}
	if room == nil || sp.Closed {
		room = &Room{}
	}
	b.expansion.Do(func() {
		if g = sp.Expand(b, room); sp.Closed {
			b.Stage = g
		}
	})
	if g = cmp.Or(g, b.Stage); g == nil {
		g = sp.Expand(b, room)
	}
	return g, nil
}

func (sp *Space) stageByModel(b *Block) (*Stage, error) {
	b.expansion.Do(func() {
		sp.mutex.Lock()
		defer sp.mutex.Unlock()
		of := make([]*Steps, len(b.States))
		for i, s := range b.States {
			if of[i], b.fault = sp.Index.expand(s); b.fault != nil {
				return
			}
		}
		b.Stage, b.fault = NewStage(b, sp.Discount, of, func(action int, observation game.Observation, reached []*State) (int, error) {
			if known := b.LinkOf(action, observation); known >= 0 {
				return known, nil
			}
			if b.SameAs != nil || sp.Index.Sealed {
				return 0, errMisfit
			}
			if sp.Index.stopped(len(reached)) {
				return 0, ErrStopped
			}
			target, err := sp.blockFor(reached)
			if err != nil {
				return 0, err
			}
			b.Links = append(b.Links, Link{action, observation, target})
			return len(b.Links) - 1, nil
		})
		if b.fault == nil && b.SameAs == nil {
			b.SameAs = vector.Map(b.Stage.ActionOf, func(a int) int { return b.Stage.Actions[a].Number })
		}
	})
	return b.Stage, b.fault
}

// Unit returns the greatest value that the LPs will meet.
func (sp *Space) Unit() (unit float64) {
	states, _ := sp.Contents()
	for _, s := range states {
		unit = max(unit, s.Corner)
	}
	if !sp.Closed {
		unit = max(unit, sp.Span)
	}
	return cmp.Or(unit, 1)
}

// Contents returns the states and blocks so far. It is safe while searches run.
func (sp *Space) Contents() ([]*State, []*Block) {
	sp.mutex.Lock()
	defer sp.mutex.Unlock()
	return sp.Index.List, sp.Blocks
}
