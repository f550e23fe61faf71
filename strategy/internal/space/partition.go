package space

import (
	"quarry/game"
)

// partition splits a listed game into the finest blocks that no belief
// straddles: the first states of one agent state share a block, and so does all
// that one action and observation lead to from one block.
func partition(states []*State, firstGroups [][]*State) [][]*State {
	sets := make(disjointSets, len(states))
	for i := range sets {
		sets[i] = i
	}
	for _, group := range firstGroups {
		for _, s := range group {
			sets.join(group[0].Number, s.Number)
		}
	}
	type branchKey struct {
		action      int
		observation game.Observation
	}
	leadsTo := map[branchKey]int{}
	for {
		blocks, joined := sets.groups(states), false
		for _, members := range blocks {
			clear(leadsTo)
			for action := range members[0].steps.PursuerActions {
				last, sample := branchKey{action: -1}, 0
				for _, s := range members {
					t := s.steps
					for _, next := range t.successors[t.first[action*t.EvaderActions]:t.first[(action+1)*t.EvaderActions]] {
						if r := (branchKey{action, next.Observation()}); r != last {
							if _, known := leadsTo[r]; !known {
								leadsTo[r] = next.State.Number
							}
							last, sample = r, leadsTo[r]
						}
						joined = sets.join(sample, next.State.Number) || joined
					}
				}
			}
		}
		if !joined {
			return blocks
		}
	}
}

type disjointSets []int

func (d disjointSets) leader(i int) int {
	for d[i] != i {
		d[i], i = d[d[i]], d[d[i]]
	}
	return i
}

// join reports whether a and b were in different sets.
func (d disjointSets) join(a, b int) bool {
	a, b = d.leader(a), d.leader(b)
	d[max(a, b)] = min(a, b)
	return a != b
}

func (d disjointSets) groups(states []*State) (groups [][]*State) {
	groupOf := make([]int, len(states))
	for i, s := range states {
		if s.Settled {
			continue
		}
		leader := d.leader(i)
		if leader == i {
			groupOf[i] = len(groups)
			groups = append(groups, nil)
		}
		groups[groupOf[leader]] = append(groups[groupOf[leader]], s)
	}
	return groups
}
