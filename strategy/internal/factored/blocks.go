package factored

import (
	"slices"

	"quarry/game"
	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/space"
)

// orbitBlocks is an orbit's states in the space: a block for each percept.
type orbitBlocks struct {
	blocks []*space.Block
	slots  []slot // by place
}

// A slot is a state's block among its orbit's, or -1 if it is settled or cannot be reached, and its place in the block.
type slot struct{ block, place int32 }

// Classes returns the places of an orbit that are not settled, grouped by what the pursuer perceives.
func (g *Game) Classes(t *Orbit) (classes [][]int32) {
	classOf := map[game.AgentState]int{}
	for place, settled := range t.Settled {
		if settled {
			continue
		}
		agent := game.AgentStateOf(g.Model, g.factors.State(t.first.id, place))
		if _, known := classOf[agent]; !known {
			classOf[agent], classes = len(classes), append(classes, nil)
		}
		classes[classOf[agent]] = append(classes[classOf[agent]], int32(place))
	}
	return classes
}

func (g *Game) blocksOf(t *Orbit) *orbitBlocks {
	t.once.Do(func() {
		made, numbers := &orbitBlocks{slots: slices.Repeat([]slot{{block: -1}}, g.Places)}, g.numbersOf(t.first)
		for _, class := range g.Classes(t) {
			var states []game.State
			for _, place := range class {
				if numbers[place] >= 0 {
					made.slots[place], states = slot{int32(len(made.blocks)), int32(len(states))}, append(states, g.stateOf(numbers[place]))
				}
			}
			if len(states) > 0 {
				made.blocks = append(made.blocks, g.AddStates(states))
			}
		}
		t.blocks = made
	})
	return t.blocks
}

// BlockAt returns the block that holds a state, and its place there. A state that is settled or cannot be reached has none.
func (g *Game) BlockAt(t *Orbit, place int32) (*space.Block, int) {
	in := g.blocksOf(t)
	if at := in.slots[place]; at.block >= 0 {
		return in.blocks[at.block], int(at.place)
	}
	return nil, 0
}

// PartsOf returns the parts of one of the space's states.
func (g *Game) PartsOf(s *space.State) (*Orbit, int32) {
	o := g.origins[s.Number]
	return g.teams[o.team].orbit, o.place
}

// Open readies the space for the searches, once the corners are final. A small game is closed, with first alphas good to about precision.
func (g *Game) Open(b *budget.Budget, precision float64) error {
	g.Index.Catalogue, g.Expand, g.Folding, g.Closed = g, g.expand, g, g.pairs <= space.AlwaysListedPairs
	for i := 0; g.Closed && i < len(g.Orbits); i++ {
		g.blocksOf(g.Orbits[i])
	}
	if err := g.FindRoots(g.foldFirstState); err != nil || !g.Closed {
		return err
	}
	g.Index.Pairs = g.pairs
	return g.AddUniformAlphas(b.Stopped, precision)
}
