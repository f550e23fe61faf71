// Package symmetry finds the relabellings that leave a game as it is, and gives each entry its images.
package symmetry

import (
	"slices"

	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// A Group is a group of relabellings that leave a closed game as it is, such
// as the reflections of an empty room. Each entry that the search finds then has
// an image under each, for the price of a copy. A plan holds images as ordinary
// entries, so neither the players nor the proof know of symmetry.
type Group struct {
	blocks  []*space.Block
	first   []blockNodes
	blockAt map[int32]*space.Block
	group   [][]int32 // the identity is first
	product [][]uint8 // the place in group of the first after the second
}

// Find returns the symmetries that it finds, which may be the identity alone.
func Find(sp *space.Space, w *budget.Budget) *Group {
	const bytesPerPair = 200 // for the graph and its search
	if !sp.Closed || len(sp.Blocks) == 0 || w.Stopped() || !w.HasRoomFor(bytesPerPair*int64(sp.Index.Pairs)) {
		return &Group{}
	}
	graph := newGameGraph(sp.Blocks)
	y := &Group{blocks: sp.Blocks, first: graph.first, blockAt: map[int32]*space.Block{}, group: findSymmetries(graph, w.Stopped)}
	if len(y.group) == 1 {
		return &Group{}
	}
	for i, b := range sp.Blocks {
		y.blockAt[y.first[i].block] = b
	}
	for _, outer := range y.group {
		y.product = append(y.product, vector.Map(y.group, func(inner []int32) uint8 { return uint8(composed(y.group, outer, inner)) }))
	}
	y.evenCorners()
	return y
}

// A mapping is one symmetry, as it acts on one block.
type mapping struct {
	nodes        []int32
	from, to     blockNodes
	source, onto *space.Block
}

func (y *Group) mapping(element uint8, b *space.Block) mapping {
	nodes, from := y.group[element], y.first[b.Number]
	onto := y.blockAt[nodes[from.block]]
	return mapping{nodes, from, y.first[onto.Number], b, onto}
}

func (m mapping) state(place int) int { return int(m.nodes[int(m.from.states)+place] - m.to.states) }
func (m mapping) link(l int32) int32  { return m.nodes[m.from.links+l] - m.to.links }

func (m mapping) stageCase(place, evaderAction int) space.Case {
	return m.onto.Stage.Cases[m.nodes[m.from.cases+m.source.Stage.CaseOf[place][evaderAction]]-m.to.cases]
}

func (m mapping) action(number int) int {
	return m.onto.Stage.Actions[m.nodes[int(m.from.actions)+m.source.Stage.ActionOf[number]]-m.to.actions].Number
}

// vector permutes the coordinates that belong to states, and keeps any after them.
func (m mapping) vector(v []float64) []float64 {
	image := slices.Clone(v)
	for place := range m.source.States {
		image[m.state(place)] = v[place]
	}
	return image
}

// evenCorners gives states that are images of each other the least of their corners, which the images' witnesses need.
func (y *Group) evenCorners() {
	for _, b := range y.blocks {
		for element := 1; element < len(y.group); element++ {
			m := y.mapping(uint8(element), b)
			for place, s := range b.States {
				if image := m.onto.States[m.state(place)]; s.Corner < image.Corner {
					image.Corner, image.CornerStrategy = s.Corner, make([]float64, len(m.onto.Stage.CaseOf[m.state(place)]))
					for action, chance := range s.CornerStrategy {
						image.CornerStrategy[m.stageCase(place, action).Action] += chance
					}
				}
			}
		}
	}
}

// Order returns how many symmetries there are, with the identity.
func (y *Group) Order() int { return max(len(y.group), 1) }
