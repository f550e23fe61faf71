package symmetry

import (
	"slices"

	"quarry/strategy/internal/vector"
)

const (
	// Every symmetry adds an image of every entry, so beyond some number they cost more than they save.
	mostSymmetries = 16
	// The search for them gives up after going over the game this many times.
	mostSymmetryPasses = 600
	mostFacts          = 1 << 22
	// A game in which more nodes must be singled out is full of twins, such as the moves of
	// two pursuers on one place. Swapping those gains nothing, and finding them all is slow.
	mostSingledOut = 6
)

// A symmetrySearch finds automorphisms of a graph, by singling out one node
// after another until every node has a colour of its own. Two ways of doing so
// that end in the same colours suggest a symmetry, which is then checked exactly.
type symmetrySearch struct {
	graph  *gameGraph
	byNode [][]fact
	budget int
	stop   func() bool
	leaf   map[uint64]int32 // the node of each colour, at the end of the first way
	group  [][]int32        // closed under composition; the identity is first
}

// findSymmetries returns a group of symmetries of the graph, which may be less than all of them.
func findSymmetries(graph *gameGraph, stop func() bool) [][]int32 {
	identity := make([]int32, graph.nodes)
	for node := range identity {
		identity[node] = int32(node)
	}
	s := &symmetrySearch{graph: graph, budget: mostSymmetryPasses * len(graph.facts), stop: stop, group: [][]int32{identity}}
	if len(graph.facts) <= mostFacts {
		s.descend(make([]uint64, graph.nodes), nil, true)
	}
	return s.group
}

// descend reports whether it came to a symmetry. fixed lists the nodes that the first way has singled out.
func (s *symmetrySearch) descend(colours []uint64, fixed []int32, firstWay bool) bool {
	if len(fixed) > mostSingledOut {
		s.budget = -1
	}
	if s.budget < 0 || s.stop() {
		return false
	}
	s.budget -= s.graph.refine(colours)
	alike := largestClass(colours)
	if len(alike) < 2 {
		return s.reach(colours, firstWay)
	}
	for i, node := range alike {
		onFirstWay := firstWay && i == 0
		if firstWay && i > 0 && s.known(fixed, alike[0], node) {
			continue
		}
		marked := slices.Clone(colours)
		marked[node] = scramble(marked[node] + 1)
		if s.descend(marked, append(slices.Clip(fixed), node), onFirstWay) && !firstWay {
			return true
		}
		if s.budget < 0 {
			break
		}
	}
	return false
}

// known reports whether the group already takes one node to another and leaves fixed in place.
func (s *symmetrySearch) known(fixed []int32, from, to int32) bool {
	return slices.ContainsFunc(s.group, func(g []int32) bool {
		return g[from] == to && !slices.ContainsFunc(fixed, func(node int32) bool { return g[node] != node })
	})
}

// largestClass returns the nodes of the commonest colour. Ties go to the least colour, whatever the numbering.
func largestClass(colours []uint64) (nodes []int32) {
	counts, best := make(map[uint64]int32, len(colours)), colours[0]
	most := int32(0)
	for _, colour := range colours {
		counts[colour]++
		if n := counts[colour]; n > most || n == most && colour < best {
			best, most = colour, n
		}
	}
	for node, colour := range colours {
		if colour == best {
			nodes = append(nodes, int32(node))
		}
	}
	return nodes
}

func (s *symmetrySearch) reach(colours []uint64, firstWay bool) bool {
	if firstWay {
		s.leaf = make(map[uint64]int32, len(colours))
		for node, colour := range colours {
			s.leaf[colour] = int32(node)
		}
		return false
	}
	to := make([]int32, len(colours))
	for node, colour := range colours {
		from, found := s.leaf[colour]
		if !found {
			return false
		}
		to[from] = int32(node)
	}
	if s.byNode == nil {
		s.byNode = s.graph.factsByNode()
	}
	if !s.graph.preservedBy(to, s.byNode) {
		return false
	}
	s.adopt(to)
	return true
}

// adopt closes the group under one more symmetry, unless that makes it too large.
func (s *symmetrySearch) adopt(symmetry []int32) {
	group := slices.Clone(s.group)
	generators := append(slices.Clone(s.group[1:]), symmetry)
	for i := 0; i < len(group); i++ {
		for _, g := range generators {
			if composed(group, g, group[i]) >= 0 {
				continue
			}
			if len(group) == mostSymmetries {
				return
			}
			group = append(group, vector.Map(group[i], func(node int32) int32 { return g[node] }))
		}
	}
	s.group = group
}

// composed returns the place in group of outer after inner, or -1.
func composed(group [][]int32, outer, inner []int32) int {
	return slices.IndexFunc(group, func(g []int32) bool {
		for node, to := range g {
			if outer[inner[node]] != to {
				return false
			}
		}
		return true
	})
}
