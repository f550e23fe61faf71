package online

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/dice"
	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/stagelp"
	"quarry/strategy/internal/vector"
)

// An Evader plays the paper's Algorithm 2: it infers what the pursuer may believe,
// and concedes at most the plan's upper bound to any pursuer, in expectation.
//
// Call Begin, then Decide and Observe in turn. It is not safe for concurrent use.
type Evader struct {
	player
	// The evader's promise: points that, with corners for the rest, cover the inferred belief.
	cover         []space.Share[*space.Point]
	stageStrategy *stageStrategy // of this stage, once it is found

	lp stagelp.Upper
}

// A stageStrategy is a stage strategy of the evader, and the points that cover the belief after each branch.
type stageStrategy struct {
	chances  [][]float64 // by state of the belief, then action
	next     continuations[*space.Point]
	bound    float64
	fallback bool
}

// NewEvader returns an evader that follows plan.
func NewEvader(plan *plan.Plan, options PlayerOptions) *Evader {
	e := &Evader{player: newPlayer(plan, options)}
	e.lp.Precision, e.lp.Check.Precision = e.precision, e.precision
	return e
}

// Begin starts an episode, in which the pursuer first perceives agent.
func (e *Evader) Begin(episode int, agent game.AgentState) error {
	e.enter(episode, 0)
	e.belief, e.cover, e.stageStrategy = belief{}, nil, nil
	if r := e.plan.RootOf(agent); r != nil {
		e.belief = firstBelief(r)
		e.cover = pruned(r.Cover, 1/vector.Sum(r.Belief))
	}
	return nil
}

// Rejoin takes up an episode in its course. The guarantee restarts, from the
// state that Decide is next given, as if the pursuer had seen it.
func (e *Evader) Rejoin(episode, stage int, _ game.AgentState) error {
	e.enter(episode, stage)
	e.belief, e.cover, e.stageStrategy = belief{}, nil, nil
	return nil
}

// Decide draws the evader's action in the true state. Until Observe, it returns the same decision
// again. A state that the model rules out is no error: the decision says that the guarantee restarts.
func (e *Evader) Decide(now game.State) (Decision, error) {
	if !e.begun {
		return Decision{}, errNotBegun
	}
	if e.decision != nil {
		return e.decision.clone(), nil
	}
	began := time.Now()
	s, err := e.Meet(game.State{Local: now.Local, Env: slices.Clone(now.Env)}, space.Origin{})
	if err != nil {
		return Decision{}, err
	}
	if s.Settled {
		e.belief, e.stageStrategy = belief{}, &stageStrategy{}
		return e.commit(dice.Evader, Decision{Strategy: uniformHabit(0, e.Model.EvaderActions(now)), Bound: e.MinReturn + s.Corner}, began), nil
	}
	at := slices.Index(e.belief.states, s)
	if at < 0 {
		at, e.belief, e.cover, e.restarted = 0, uniformOver([]*space.State{s}), nil, true
	}
	if e.stageStrategy, err = e.findStrategy(e.late(began, func() int64 { return e.lp.Work() + e.lp.Check.Work() })); err != nil {
		return Decision{}, err
	}
	d := Decision{Strategy: slices.Clone(e.stageStrategy.chances[at]), Bound: e.MinReturn + e.stageStrategy.bound, Fallback: e.stageStrategy.fallback}
	return e.commit(dice.Evader, d, began), nil
}

func (e *Evader) findStrategy(late func() bool) (*stageStrategy, error) {
	witness, home := e.witnessStrategy(), e.blockOf(e.belief)
	if slices.ContainsFunc(e.cover, func(w space.Share[*space.Point]) bool { return w.Entry.Block != home }) {
		home = nil
	}
	if home == nil && len(e.belief.states) > largestLocalStage {
		return witness, nil
	}
	e.ration()
	defer e.lift()
	found, err := e.resolve(witness, home, late)
	if errors.Is(err, errTooLarge) {
		return witness, nil
	}
	return found, err
}

// witnessStrategy mixes the witnesses of the cover's points, and the corners' strategies for
// what they leave. It concedes at most the cover's cost.
func (e *Evader) witnessStrategy() *stageStrategy {
	t, index := &stageStrategy{fallback: true}, space.PlacesOf(e.belief.states)
	for _, s := range e.belief.states {
		t.chances = append(t.chances, make([]float64, e.Model.EvaderActions(s.State)))
	}
	for _, w := range e.cover {
		home := w.Entry.Block
		replies, covers := w.Entry.Witness()
		t.bound += w.Weight * w.Entry.Value()
		for _, r := range replies {
			if i, held := index[home.States[r.State]]; held {
				t.chances[i][r.Action] += w.Weight * r.Weight
			}
		}
		for _, next := range covers {
			t.addAlong(home.Links[next.Link], home.SameAs, next.Entry, w.Weight*next.Weight)
		}
	}
	for i, s := range e.belief.states {
		if left := e.belief.weights[i] - vector.Sum(t.chances[i]); left > 0 {
			t.bound += left * s.Corner
			for action := range t.chances[i] {
				t.chances[i][action] += left * s.CornerChance(action, len(t.chances[i]))
			}
		}
		vector.Normalise(t.chances[i])
	}
	return t
}

// addAlong adds a point to the cover after every action that shares a link.
func (t *stageStrategy) addAlong(l space.Link, sameAs []int, p *space.Point, weight float64) {
	for action, first := range sameAs {
		if first == l.Action {
			t.next.add(branchKey{action, l.Observation}, p, weight)
		}
	}
}

// Observe ends the stage with the pursuer's action, and what the pursuer then perceives.
func (e *Evader) Observe(pursuerAction int, seen game.Observation) error {
	if e.decision == nil {
		return errNotDecided
	}
	if len(e.belief.states) > 0 {
		if count := e.Model.PursuerActions(e.belief.states[0].Agent); pursuerAction < 0 || pursuerAction >= count {
			return fmt.Errorf("the pursuer has actions 0 to %d, not %d", count-1, pursuerAction)
		}
	}
	mass := 0.0
	next, err := e.advance(e.belief, pursuerAction, e.stageStrategy.habit, seen, func(step path) {
		if step.to >= 0 {
			mass += step.weight
		}
	})
	if err != nil {
		return err
	}
	e.enter(e.episode, e.stage+1)
	if len(next.states) > largestSupport {
		// The cover holds for the states that are kept. Should the true one be dropped, the guarantee restarts.
		mass *= vector.Sum(vector.Heaviest(next.weights, largestSupport))
		next = next.trimmed(largestSupport)
	}
	if e.belief, e.cover = next, nil; mass > 0 {
		e.cover = pruned(e.stageStrategy.next.mixtures[branchKey{pursuerAction, seen}], 1/mass)
	}
	e.stageStrategy = nil
	e.Tidy(next.states)
	return nil
}

func (t *stageStrategy) habit(state int, _ int) []float64 { return t.chances[state] }
