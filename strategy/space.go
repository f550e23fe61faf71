package strategy

import (
	"cmp"
	"slices"
	"sync"

	"quarry/game"
	"quarry/internal/badinput"
)

const (
	// A game is listed whole if it has at most this many pairs of actions over all its states.
	alwaysListedPairs = 1 << 20
	// Listing goes on up to this many while the states are near enough to matter.
	mostListedPairs = 1 << 23
	// Past this size, blocks of a listed game are no longer shared between histories.
	largestSharedBlock = 1 << 11
	largestBlock       = 1 << 17
)

var errMisfit = badinput.Errorf("the plan does not fit its game: check it with `quarry verify`")

// A space is the part of a game that has been explored: its states, its blocks and their bounds.
//
// A closed space holds every reachable state, each in one block. In an open
// one, blocks are made as the search reaches them, and may overlap.
type space struct {
	*rules
	closed     bool
	symmetries *symmetries // nil if none are known
	roots      []*root
	settled    float64 // what the settled first states add to the value

	mutex  sync.Mutex // guards the rest, and the states' steps
	table  *stateTable
	blocks []*block
}

// A root is the first belief under one of the agent states that the game may start in.
type root struct {
	block  *block
	belief []float64 // sums to the chance of that agent state
	// The best entries known for the belief.
	alpha *alpha
	cover []share[*point]
}

func (r *root) lower() float64 {
	if r.alpha == nil {
		return 0
	}
	return dot(r.belief, r.alpha.values)
}

func (r *root) upper() float64 { return coverCost(r.block, slices.Clone(r.belief), r.cover) }

func (sp *space) bounds() Bounds {
	b := Bounds{sp.floor + sp.settled, sp.floor + sp.settled}
	for _, r := range sp.roots {
		b.Lower, b.Upper = b.Lower+r.lower(), b.Upper+r.upper()
	}
	// Where the bounds meet, rounding can cross them. Any more is a fault, and must show.
	if b.Gap() < 0 && b.Gap() > -10*probabilityRounding*sp.span/(1-sp.discount) {
		b.Lower, b.Upper = b.Upper, b.Lower
	}
	return b
}

func newSpace(m game.Model) (*space, error) {
	r, err := newRules(m)
	if err != nil {
		return nil, err
	}
	return &space{rules: r, table: newStateTable(r)}, nil
}

// firstStates returns the first states that are not settled, by agent state, and their chances.
func (sp *space) firstStates() (groups [][]*state, chance map[*state]float64, err error) {
	belief, err := sp.start()
	if err != nil {
		return nil, nil, err
	}
	sp.settled, chance = 0, map[*state]float64{}
	groupOf := map[game.AgentState]int{}
	for i, particle := range belief {
		if particle.Weight == 0 {
			continue
		}
		s, err := sp.table.meet(particle.State, origin{outcome: i})
		if err != nil {
			return nil, nil, err
		}
		if s.settled {
			sp.settled += particle.Weight * s.corner
			continue
		}
		if _, known := groupOf[s.agent]; !known {
			groupOf[s.agent] = len(groups)
			groups = append(groups, nil)
		}
		groups[groupOf[s.agent]] = append(groups[groupOf[s.agent]], s)
		chance[s] += particle.Weight
	}
	return groups, chance, nil
}

// findRoots places the first beliefs in the earliest blocks that hold them.
func (sp *space) findRoots() error {
	groups, chance, err := sp.firstStates()
	if err != nil {
		return err
	}
	for _, group := range groups {
		b, err := sp.blockFor(group)
		if err != nil {
			return err
		}
		belief := make([]float64, len(b.states))
		for i, s := range b.states {
			belief[i] = chance[s]
		}
		sp.roots = append(sp.roots, &root{block: b, belief: belief})
	}
	return nil
}

// list expands states breadth first, and reports whether it came to the end of them.
func (sp *space) list(stop func() bool, relevantDepth int) (bool, error) {
	t := sp.table
	for i, depth, depthEnds := 0, 0, len(t.list); i < len(t.list); i++ {
		if i == depthEnds {
			depth, depthEnds = depth+1, len(t.list)
		}
		if t.pairs > mostListedPairs || t.pairs > alwaysListedPairs && depth >= relevantDepth || i%64 == 0 && stop() {
			return false, nil
		}
		if s := t.list[i]; !s.settled {
			if _, err := t.expand(s); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

func (sp *space) addBlock(states []*state) *block {
	b := &block{number: len(sp.blocks), states: states}
	sp.blocks = append(sp.blocks, b)
	for place, s := range states {
		s.holders = append(s.holders, holder{b, place})
	}
	return b
}

// blockFor returns the earliest block that holds all of states, making one if there is none.
func (sp *space) blockFor(states []*state) (*block, error) {
	holders := states[0].holders
	if sp.closed && len(holders) > 0 {
		return holders[0].block, nil
	}
	states = distinct(states)
	for _, h := range holders {
		if h.block.holdsAll(states) {
			return h.block, nil
		}
	}
	if len(states) > largestBlock {
		return nil, badinput.Errorf("the pursuer can be unsure among %d states; the limit is %d", len(states), largestBlock)
	}
	return sp.addBlock(states), nil
}

// distinct returns states without repeats, in the order of their first appearance.
func distinct(states []*state) (list []*state) {
	seen := make(map[*state]bool, len(states))
	for _, s := range states {
		if !seen[s] {
			seen[s] = true
			list = append(list, s)
		}
	}
	return list
}

// stageOf expands a block, once.
func (sp *space) stageOf(b *block) (*stage, error) {
	b.expansion.Do(func() {
		sp.mutex.Lock()
		defer sp.mutex.Unlock()
		of := make([]*steps, len(b.states))
		for i, s := range b.states {
			if of[i], b.fault = sp.table.expand(s); b.fault != nil {
				return
			}
		}
		b.stage, b.fault = newStage(b, sp.discount, of, func(action int, observation game.Observation, reached []*state) (int, error) {
			if known := b.linkOf(action, observation); known >= 0 {
				return known, nil
			}
			if b.sameAs != nil || sp.table.sealed {
				return 0, errMisfit
			}
			target, err := sp.blockFor(reached)
			if err != nil {
				return 0, err
			}
			b.links = append(b.links, link{action, observation, target})
			return len(b.links) - 1, nil
		})
		if b.fault == nil && b.sameAs == nil {
			b.sameAs = convert(b.stage.actionOf, func(a int) int { return b.stage.actions[a].number })
		}
	})
	return b.stage, b.fault
}

// unit returns the greatest value that the LPs will meet.
func (sp *space) unit() (unit float64) {
	for _, s := range sp.table.list {
		unit = max(unit, s.corner)
	}
	if !sp.closed {
		unit = max(unit, sp.span)
	}
	return cmp.Or(unit, 1)
}
