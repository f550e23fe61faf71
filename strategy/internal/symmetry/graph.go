package symmetry

import (
	"math"
	"slices"

	"quarry/strategy/internal/space"
)

// A gameGraph is a closed game with its states, cases, actions and branches numbered as the nodes of one graph.
type gameGraph struct {
	nodes int
	first []blockNodes // by block
	facts []fact
}

// blockNodes holds the first node of each kind that belongs to a block.
type blockNodes struct{ block, states, cases, actions, links int32 }

// A fact is one fact about up to three nodes. A symmetry maps facts to facts.
type fact struct {
	nodes [3]int32
	label uint64 // the bits of a gain or a probability, or a mark that no number has
}

const (
	holdsState = math.MaxUint64 - iota
	hasCase
	hasAction
	hasBranch
)

func newGameGraph(blocks []*space.Block) *gameGraph {
	graph := &gameGraph{}
	take := func(count int) int32 { graph.nodes += count; return int32(graph.nodes - count) }
	for _, b := range blocks {
		graph.first = append(graph.first, blockNodes{take(1), take(len(b.States)), take(len(b.Stage.Cases)), take(len(b.Stage.Actions)), take(len(b.Links))})
	}
	add := func(label uint64, a, b, c int32) { graph.facts = append(graph.facts, fact{[3]int32{a, b, c}, label}) }
	for i, b := range blocks {
		at := graph.first[i]
		for s := range int32(len(b.States)) {
			add(holdsState, at.block, at.states+s, at.states+s)
		}
		for c, of := range b.Stage.Cases {
			add(hasCase, at.states+of.State, at.cases+int32(c), at.cases+int32(c))
		}
		for a, action := range b.Stage.Actions {
			node := at.actions + int32(a)
			add(hasAction, at.block, node, node)
			for c, gain := range action.Gains {
				if gain != 0 {
					add(math.Float64bits(gain), at.cases+int32(c), node, node)
				}
			}
			for _, br := range action.Branches {
				add(hasBranch, node, at.links+br.Link, graph.first[br.Target.Number].block)
				for _, e := range br.Edges {
					add(math.Float64bits(e.Probability), at.cases+e.From, at.links+br.Link, graph.first[br.Target.Number].states+e.To)
				}
			}
		}
	}
	return graph
}

func scramble(x uint64) uint64 {
	x = (x ^ x>>31) * 0x9e3779b97f4a7c15
	return x ^ x>>29
}

// refine recolours every node by its facts, until that splits no colour any further.
// Nodes that a symmetry exchanges always share a colour. It returns the work done.
func (graph *gameGraph) refine(colours []uint64) (work int) {
	next, seen := make([]uint64, len(colours)), make([]uint64, 4<<bitLength(len(colours)))
	for kinds := 0; ; {
		clear(next)
		for _, t := range graph.facts {
			a, b, c := t.nodes[0], t.nodes[1], t.nodes[2]
			h := scramble(scramble(t.label+colours[a]) + 3*colours[b] + 5*scramble(colours[c]))
			next[a] += h
			next[b] += h * 0xbf58476d1ce4e5b9
			next[c] += h >> 1
		}
		for node, sum := range next {
			colours[node] = scramble(colours[node]+scramble(sum)) | 1
		}
		work += len(graph.facts)
		before := kinds
		if kinds = countDistinct(colours, seen); kinds == before || kinds == len(colours) {
			return work
		}
	}
}

func bitLength(n int) int { return int(math.Log2(float64(n + 1))) }

// countDistinct counts odd, well-scrambled numbers in seen, an open hash table whose size is a power of 2.
func countDistinct(numbers, seen []uint64) (count int) {
	clear(seen)
	mask := uint64(len(seen) - 1)
	for _, n := range numbers {
		slot := n >> 1 & mask
		for seen[slot] != 0 && seen[slot] != n {
			slot = (slot + 1) & mask
		}
		if seen[slot] == 0 {
			seen[slot] = n
			count++
		}
	}
	return count
}

// preservedBy checks exactly that a permutation of the nodes maps the facts onto themselves.
func (graph *gameGraph) preservedBy(to []int32, byNode [][]fact) bool {
	var left []fact
	for node, facts := range byNode {
		left = append(left[:0], byNode[to[node]]...)
		for _, t := range facts {
			i := slices.Index(left, fact{[3]int32{to[t.nodes[0]], to[t.nodes[1]], to[t.nodes[2]]}, t.label})
			if i < 0 {
				return false
			}
			left[i], left = left[len(left)-1], left[:len(left)-1]
		}
	}
	return true
}

// factsByNode groups the facts by their first node.
func (graph *gameGraph) factsByNode() [][]fact {
	counts, byNode, room := make([]int, graph.nodes), make([][]fact, graph.nodes), make([]fact, len(graph.facts))
	for _, t := range graph.facts {
		counts[t.nodes[0]]++
	}
	for node, count := range counts {
		byNode[node], room = room[:0:count], room[count:]
	}
	for _, t := range graph.facts {
		byNode[t.nodes[0]] = append(byNode[t.nodes[0]], t)
	}
	return byNode
}
