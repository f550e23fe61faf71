package space

import (
	"sync/atomic"

	"quarry/strategy/internal/planfile"
)

// An Alpha is what one strategy of the pursuer earns at least, from each state of a block.
type Alpha struct {
	Label
	Orbit[*Alpha]
	Block  *Block
	Values []float64
	// The witness: the chance of each action, and of each action together with the alpha that follows it.
	Moves []Move
	Next  []Share[*Alpha]
	// A trimmed alpha is of a set that was cut to the size of a plan. One from outside the set could bring many more.
	Trimmed bool
	// An expendable alpha leaves a crowded pool unless an LP has lately chosen it.
	Expendable bool
	Chosen     atomic.Bool
}

// A Move is the chance of one of the pursuer's actions.
type Move = planfile.Move

// A Share is the weight of an entry among those that continue play along a link.
type Share[E Entry] struct {
	Entry  E
	Weight float64
	Link   int32
}

// Coordinates implements [Entry].
func (a *Alpha) Coordinates() []float64 { return a.Values }

// A Point is what one strategy of the evader concedes at most, from a belief over a block.
type Point struct {
	Label
	Orbit[*Point]
	Block  *Block
	Vector []float64 // the belief, then the value
	// The witness: the chance of each state together with each action, and for
	// each link, points that cover the next belief. Corners cover what they leave.
	Replies []Reply
	Next    []Share[*Point]
	// Deferred, unless nil, gives the witness in place of those two. The searches never read it, so it need take no memory.
	Deferred func() ([]Reply, []Share[*Point])
}

// Witness returns the point's replies and covers.
func (p *Point) Witness() ([]Reply, []Share[*Point]) {
	if p.Deferred != nil {
		return p.Deferred()
	}
	return p.Replies, p.Next
}

// A Reply is the chance of a state, by its place in the block, together with one of the evader's actions.
type Reply = planfile.Reply

// Coordinates implements [Entry].
func (p *Point) Coordinates() []float64 { return p.Vector }

// Belief returns the weight of each state of the block.
func (p *Point) Belief() []float64 { return p.Vector[:len(p.Vector)-1] }

// Value returns the most that the evader concedes from the belief.
func (p *Point) Value() float64 { return p.Vector[len(p.Vector)-1] }

// A Label is an entry's place in its plan.
type Label struct {
	Number int32
}

// Place implements [Entry].
func (l *Label) Place() *Label { return l }

// An Orbit places an entry among the images of one original.
type Orbit[E any] struct {
	Images  *[]E  // by symmetry; the original is first
	Element uint8 // the symmetry that makes this entry of the original
}

// Home implements [Entry].
func (a *Alpha) Home() *Block { return a.Block }

// Home implements [Entry].
func (p *Point) Home() *Block { return p.Block }

// InOrbit returns the alpha's place among its images.
func (a *Alpha) InOrbit() *Orbit[*Alpha] { return &a.Orbit }

// InOrbit returns the point's place among its images.
func (p *Point) InOrbit() *Orbit[*Point] { return &p.Orbit }

// Moved returns an alpha with other coordinates, as yet without a witness.
func (a *Alpha) Moved(to *Block, values []float64) *Alpha {
	return &Alpha{Block: to, Values: values, Expendable: a.Expendable}
}

// Moved returns a point with other coordinates, as yet without a witness.
func (*Point) Moved(to *Block, vector []float64) *Point { return &Point{Block: to, Vector: vector} }

// Dominates reports whether the alpha is nowhere below another of its block.
func (a *Alpha) Dominates(other *Alpha) bool {
	for s, value := range a.Values {
		if value < other.Values[s] {
			return false
		}
	}
	return true
}
