package online

import (
	"errors"
	"slices"

	"quarry/game"
	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// A view forgets its own states and steps once it has this many states or pairs of actions.
const (
	mostViewStates = 1 << 15
	mostViewPairs  = 1 << 17
)

// A View is one player's window on a plan. States that the plan lacks go in the
// view's own index, so the plan never changes and no player affects another.
type View struct {
	*space.StateIndex
	plan  *plan.Plan
	steps map[*space.State]*space.Steps

	charged map[*space.State]bool // nil unless a decision is rationed
	spent   int
}

// NewView returns a view with no states of its own.
func NewView(plan *plan.Plan) *View {
	v := &View{plan: plan}
	v.forget(nil)
	return v
}

// forget drops all of the view's own states but those to keep.
func (v *View) forget(keep []*space.State) {
	v.StateIndex, v.steps = v.plan.Space.Index.Extended(keep), map[*space.State]*space.Steps{}
}

// Tidy forgets the view's own states but those to keep, if they have become many.
func (v *View) Tidy(keep []*space.State) {
	if len(v.List) > mostViewStates || v.Pairs > mostViewPairs {
		v.forget(keep)
	}
}

var errTooLarge = errors.New("the stage is too large to lay out")

// ration limits the steps that a decision may lay out, to some milliseconds' worth. Those that the view
// happens to remember count too, so that seeded play does not depend on what was played before.
func (v *View) ration() { v.charged, v.spent = map[*space.State]bool{}, 0 }

func (v *View) lift() { v.charged = nil }

// affords charges a state's steps to the ration, if there is one and they fit.
func (v *View) affords(s *space.State) bool {
	if v.charged == nil || v.charged[s] {
		return true
	}
	if v.spent <= mostStageOutcomes {
		actions, replies := v.Model.PursuerActions(s.Agent), v.Model.EvaderActions(s.State)
		_, sample := v.Model.Step(s.State, actions-1, replies-1) // the first actions may only wait
		v.spent += actions * replies * max(len(sample), 1)
		v.charged[s] = v.spent <= mostStageOutcomes
	}
	return v.charged[s]
}

func (v *View) stepsOf(s *space.State) (*space.Steps, error) {
	if !v.affords(s) {
		return nil, errTooLarge
	}
	if known := v.steps[s]; known != nil {
		return known, nil
	}
	found, err := v.Follow(s)
	if err == nil {
		v.steps[s] = found
		v.Pairs += len(found.Gains)
	}
	return found, err
}

// successors follows one pair of actions, without the cost of following all.
func (v *View) successors(s *space.State, pursuerAction, evaderAction int) ([]space.Successor, error) {
	if known := v.steps[s]; known != nil {
		_, next := known.Of(pursuerAction, evaderAction)
		return next, nil
	}
	_, next, err := v.FollowPair(nil, space.Origin{Parent: s, PursuerAction: pursuerAction, EvaderAction: evaderAction})
	return next, err
}

// blockOf returns the plan's block for a belief, if play can go on from it within the plan.
func (v *View) blockOf(b belief) *space.Block {
	if len(b.states) == 0 || !v.plan.Space.Closed || len(b.states[0].Memberships) == 0 {
		return nil
	}
	home := b.states[0].Memberships[0].Block
	// The proof accepts links that the stage LPs cannot lay out, as when two actions share them and differ in effect.
	if _, err := v.plan.Space.StageOf(home, nil); err != nil || !home.HoldsAll(b.states) {
		return nil
	}
	return home
}

// A lookahead is a stage to decide in, and a belief laid out over its block.
type lookahead struct {
	*space.Stage
	belief []float64
	places []int // of the belief's states in the block
	// A local lookahead has blocks of its own, just large enough for the belief and
	// what follows it. They hold copies of the plan's entries, restricted to them.
	local bool
}

// lookaheadFor lays b out over home, or makes a local lookahead for it if home is nil.
func (v *View) lookaheadFor(b belief, home *space.Block) (*lookahead, error) {
	f := &lookahead{local: home == nil, places: make([]int, len(b.states))}
	var err error
	if f.local {
		f.Stage, err = v.localStage(b.states)
	} else {
		f.Stage, err = v.plan.Space.StageOf(home, nil)
	}
	if err != nil {
		return nil, err
	}
	f.belief = make([]float64, len(f.Block.States))
	for i, s := range b.states {
		if f.places[i] = i; !f.local {
			f.places[i] = s.PlaceIn(home)
		}
		f.belief[f.places[i]] = b.weights[i]
	}
	return f, nil
}

func (v *View) localStage(states []*space.State) (_ *space.Stage, err error) {
	if slices.ContainsFunc(states, func(s *space.State) bool { return !v.affords(s) }) {
		return nil, errTooLarge
	}
	of := make([]*space.Steps, len(states))
	for i, s := range states {
		if of[i], err = v.stepsOf(s); err != nil {
			return nil, err
		}
	}
	b := &space.Block{States: states}
	return space.NewStage(b, v.Discount, of, func(action int, observation game.Observation, reached []*space.State) (int, error) {
		b.Links = append(b.Links, space.Link{Action: action, Observation: observation, Target: &space.Block{States: space.Distinct(reached)}})
		return len(b.Links) - 1, nil
	})
}

// jointOf returns the weight of each case, if the evader keeps to a habit.
func (f *lookahead) jointOf(evader habit) []float64 {
	joint := make([]float64, len(f.Cases))
	for i, place := range f.places {
		for action, chance := range evader(i, len(f.CaseOf[place])) {
			joint[f.CaseOf[place][action]] += f.belief[place] * chance
		}
	}
	return joint
}

// linkFor returns the lookahead's link for an action and an observation, or -1 if the belief cannot give them.
func (f *lookahead) linkFor(action int, observation game.Observation) int {
	return f.Block.LinkOf(f.Actions[f.ActionOf[action]].Number, observation)
}

// nearBlocks returns up to count of the plan's blocks that hold most of b, of
// those that wanted accepts. Failing any, it looks for one with b's agent state.
func (v *View) nearBlocks(b belief, count int, wanted func(*space.Block) bool) []*space.Block {
	var blocks []*space.Block
	var held []float64
	index := map[*space.Block]int{}
	for i, s := range b.states {
		for _, h := range s.Memberships {
			if _, known := index[h.Block]; !known {
				if !wanted(h.Block) {
					continue
				}
				index[h.Block] = len(blocks)
				blocks, held = append(blocks, h.Block), append(held, 0)
			}
			held[index[h.Block]] += b.weights[i]
		}
	}
	for i, weight := range vector.Heaviest(held, count) {
		if weight == 0 {
			blocks[i] = nil
		}
	}
	if len(blocks) == 0 && len(b.states) > 0 {
		const looks = 64
		for _, s := range v.fitting(b.states[0].Agent, looks) {
			if last := len(s.Memberships) - 1; last >= 0 && wanted(s.Memberships[last].Block) {
				return []*space.Block{s.Memberships[last].Block}
			}
		}
	}
	return slices.DeleteFunc(blocks, func(b *space.Block) bool { return b == nil })
}

// restrict lays b out over one of the plan's blocks, dropping what the block does not hold.
func (b belief) restrict(to *space.Block) []float64 {
	weights := make([]float64, len(to.States))
	for i, s := range b.states {
		if place := s.PlaceIn(to); place >= 0 {
			weights[place] = b.weights[i]
		}
	}
	return weights
}

// fitting returns up to count of the plan's states that the pursuer perceives as agent.
func (v *View) fitting(agent game.AgentState, count int) []*space.State {
	states := v.plan.Fitting(agent)
	return vector.Map(states[:min(len(states), count)], func(s game.State) *space.State {
		met, _ := v.Meet(s, space.Origin{}) // the plan's own states cannot fail
		return met
	})
}
