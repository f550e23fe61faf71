package strategy

import (
	"slices"

	"quarry/game"
)

// A view forgets its own states and steps once it has this many states or pairs of actions.
const (
	mostViewStates = 1 << 15
	mostViewPairs  = 1 << 17
)

// A view is one player's window on a plan. States that the plan lacks go in the
// view's own table, so the plan never changes and no player affects another.
type view struct {
	*stateTable
	plan  *Plan
	steps map[*state]*steps
}

func newView(plan *Plan) *view {
	v := &view{plan: plan}
	v.forget(nil)
	return v
}

// forget drops all of the view's own states but those to keep.
func (v *view) forget(keep []*state) {
	v.stateTable, v.steps = newStateTable(v.plan.space.rules), map[*state]*steps{}
	v.base = v.plan.space.table.known
	for _, s := range keep {
		if v.find(s.State) == nil {
			s.origin = origin{}
			v.known[string(v.key)] = s
		}
	}
}

func (v *view) tidy(keep []*state) {
	if len(v.list) > mostViewStates || v.pairs > mostViewPairs {
		v.forget(keep)
	}
}

func (v *view) stepsOf(s *state) (*steps, error) {
	if known := v.steps[s]; known != nil {
		return known, nil
	}
	found, err := v.follow(s)
	if err == nil {
		v.steps[s] = found
		v.pairs += len(found.gains)
	}
	return found, err
}

// successors follows one pair of actions, without the cost of following all.
func (v *view) successors(s *state, pursuerAction, evaderAction int) ([]successor, error) {
	if known := v.steps[s]; known != nil {
		_, next := known.of(pursuerAction, evaderAction)
		return next, nil
	}
	_, next, err := v.followPair(nil, origin{parent: s, pursuerAction: pursuerAction, evaderAction: evaderAction})
	return next, err
}

// blockOf returns the plan's block for a belief, if play can go on from it within the plan.
func (v *view) blockOf(b belief) *block {
	if len(b.states) == 0 || !v.plan.space.closed || len(b.states[0].holders) == 0 {
		return nil
	}
	if home := b.states[0].holders[0].block; home.holdsAll(b.states) {
		return home
	}
	return nil
}

// A frame is a stage to decide in, and a belief laid out over its block.
type frame struct {
	*stage
	belief []float64
	places []int // of the belief's states in the block
	// A sketched frame has blocks of its own, just large enough for the belief and
	// what follows it. They hold copies of the plan's entries, restricted to them.
	sketched bool
}

// frameFor lays b out over home, or sketches a frame for it if home is nil.
func (v *view) frameFor(b belief, home *block) (*frame, error) {
	f := &frame{sketched: home == nil, places: make([]int, len(b.states))}
	var err error
	if f.sketched {
		f.stage, err = v.sketch(b.states)
	} else {
		f.stage, err = v.plan.space.stageOf(home)
	}
	if err != nil {
		return nil, err
	}
	f.belief = make([]float64, len(f.block.states))
	for i, s := range b.states {
		if f.places[i] = i; !f.sketched {
			f.places[i] = s.placeIn(home)
		}
		f.belief[f.places[i]] = b.weights[i]
	}
	return f, nil
}

func (v *view) sketch(states []*state) (_ *stage, err error) {
	of := make([]*steps, len(states))
	for i, s := range states {
		if of[i], err = v.stepsOf(s); err != nil {
			return nil, err
		}
	}
	b := &block{states: states}
	return newStage(b, v.discount, of, func(action int, observation game.Observation, reached []*state) (int, error) {
		b.links = append(b.links, link{action, observation, &block{states: distinct(reached)}})
		return len(b.links) - 1, nil
	})
}

// linkFor returns the frame's link for an action and an observation, or -1 if the belief cannot give them.
func (f *frame) linkFor(action int, observation game.Observation) int {
	return f.block.linkOf(f.actions[f.actionOf[action]].number, observation)
}

// nearBlocks returns up to count of the plan's blocks that hold most of b, of
// those that wanted accepts. Failing any, it looks for one with b's agent state.
func (v *view) nearBlocks(b belief, count int, wanted func(*block) bool) []*block {
	var blocks []*block
	var held []float64
	index := map[*block]int{}
	for i, s := range b.states {
		for _, h := range s.holders {
			if _, known := index[h.block]; !known {
				if !wanted(h.block) {
					continue
				}
				index[h.block] = len(blocks)
				blocks, held = append(blocks, h.block), append(held, 0)
			}
			held[index[h.block]] += b.weights[i]
		}
	}
	for i, weight := range heaviest(held, count) {
		if weight == 0 {
			blocks[i] = nil
		}
	}
	if len(blocks) == 0 && len(b.states) > 0 {
		const looks = 64
		fitting := v.plan.fitting(b.states[0].agent)
		for _, s := range fitting[:min(len(fitting), looks)] {
			if home := s.holders[len(s.holders)-1].block; wanted(home) {
				return []*block{home}
			}
		}
	}
	return slices.DeleteFunc(blocks, func(b *block) bool { return b == nil })
}

// restrict lays b out over one of the plan's blocks, dropping what the block does not hold.
func (b belief) restrict(to *block) []float64 {
	weights := make([]float64, len(to.states))
	for i, s := range b.states {
		if place := s.placeIn(to); place >= 0 {
			weights[place] = b.weights[i]
		}
	}
	return weights
}
