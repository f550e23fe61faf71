package space

import (
	"quarry/game"
	"quarry/strategy/internal/vector"
)

// A Folding says how the blocks of a space stand for the game's. Where the game has parts that
// play alike, one block stands for a copy in each, and a frame says which copy is meant.
type Folding interface {
	// Unfold returns a block as the game has it, in one frame. It gives the links only if asked, and then the block must have its own.
	Unfold(b *Block, frame int, withLinks bool) Copy
	// Seen returns what the pursuer observes along a link of one of the block's copies.
	Seen(b *Block, l CopiedLink) game.Observation
	// RootFrame returns the frame of a root's block.
	RootFrame(root int) int
}

// A Copy is a block as the game has it. Its states are in the block's order.
type Copy struct {
	States []int // by their numbers
	// For each of the pursuer's actions: the first with the same effect, and the block's own action that stands for it.
	SameAs, Folded []int
	Links          []CopiedLink
}

// A CopiedLink is a link of a copy, which leads to a copy of the target of one of the block's own.
type CopiedLink struct {
	Action, Folded, Frame int32
}

// unfolded is the folding of a space whose blocks are the game's.
type unfolded struct{}

func (unfolded) RootFrame(int) int { return 0 }

func (unfolded) Seen(b *Block, l CopiedLink) game.Observation { return b.Links[l.Folded].Observation }

func (unfolded) Unfold(b *Block, _ int, withLinks bool) Copy {
	c := Copy{States: vector.Map(b.States, func(s *State) int { return s.Number })}
	if withLinks {
		c.SameAs, c.Folded, c.Links = b.SameAs, b.SameAs, make([]CopiedLink, len(b.Links))
		for i, l := range b.Links {
			c.Links[i] = CopiedLink{int32(l.Action), int32(i), 0}
		}
	}
	return c
}
