package strategy

import (
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/dice"
)

// An Evader plays the paper's Algorithm 2: it infers what the pursuer may believe,
// and concedes at most the plan's upper bound to any pursuer, in expectation.
//
// Call Begin, then Decide and Observe in turn. It is not safe for concurrent use.
type Evader struct {
	player
	// The evader's promise: points that, with corners for the rest, cover the inferred belief.
	cover  []weighted[*point]
	tactic *tactic // of this stage, once it is found

	lp upperLP
}

// A tactic is a stage strategy of the evader, and the points that cover the belief after each route.
type tactic struct {
	chances  [][]float64 // by state of the belief, then action
	next     continuations[*point]
	bound    float64
	fallback bool
}

// NewEvader returns an evader that follows plan.
func NewEvader(plan *Plan, options PlayerOptions) *Evader {
	e := &Evader{player: newPlayer(plan, options)}
	e.lp.precision, e.lp.check.precision = e.precision, e.precision
	return e
}

// Begin starts an episode, in which the pursuer first perceives agent.
func (e *Evader) Begin(episode int, agent game.AgentState) error {
	e.enter(episode, 0)
	e.belief, e.cover, e.tactic = belief{}, nil, nil
	if r := e.plan.rootOf(agent); r != nil {
		e.belief = r.firstBelief()
		for _, s := range r.cover {
			e.cover = append(e.cover, weighted[*point]{s.entry, s.weight / total(r.belief)})
		}
	}
	return nil
}

// Rejoin takes up an episode in its course. The guarantee restarts, from the
// state that Decide is next given, as if the pursuer had seen it.
func (e *Evader) Rejoin(episode, stage int, _ game.AgentState) error {
	e.enter(episode, stage)
	e.belief, e.cover, e.tactic = belief{}, nil, nil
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
	s, err := e.meet(game.State{Local: now.Local, Env: slices.Clone(now.Env)}, origin{})
	if err != nil {
		return Decision{}, err
	}
	if s.settled {
		e.belief, e.tactic = belief{}, &tactic{}
		return e.commit(dice.Evader, Decision{Strategy: uniformHabit(0, e.model.EvaderActions(now)), Bound: e.floor + s.corner}, began), nil
	}
	at := slices.Index(e.belief.states, s)
	if at < 0 {
		at, e.belief, e.cover, e.restarted = 0, uniformOver([]*state{s}), nil, true
	}
	if e.tactic, err = e.findTactic(e.late(began)); err != nil {
		return Decision{}, err
	}
	d := Decision{Strategy: slices.Clone(e.tactic.chances[at]), Bound: e.floor + e.tactic.bound, Fallback: e.tactic.fallback}
	return e.commit(dice.Evader, d, began), nil
}

func (e *Evader) findTactic(late func() bool) (*tactic, error) {
	witness, home := e.witnessTactic(), e.blockOf(e.belief)
	if slices.ContainsFunc(e.cover, func(w weighted[*point]) bool { return w.entry.block != home }) {
		home = nil
	}
	if home == nil && len(e.belief.states) > largestSketch {
		return witness, nil
	}
	return e.resolve(witness, home, late)
}

// witnessTactic mixes the witnesses of the cover's points, and the dodges for
// what they leave. It concedes at most the cover's cost.
func (e *Evader) witnessTactic() *tactic {
	t, index := &tactic{fallback: true}, placesOf(e.belief.states)
	for _, s := range e.belief.states {
		t.chances = append(t.chances, make([]float64, e.model.EvaderActions(s.State)))
	}
	for _, w := range e.cover {
		home := w.entry.block
		t.bound += w.weight * w.entry.value()
		for _, r := range w.entry.replies {
			if i, held := index[home.states[r.state]]; held {
				t.chances[i][r.action] += w.weight * r.weight
			}
		}
		for _, next := range w.entry.next {
			t.addAlong(home.links[next.link], home.sameAs, next.entry, w.weight*next.weight)
		}
	}
	for i, s := range e.belief.states {
		if left := e.belief.weights[i] - total(t.chances[i]); left > 0 {
			t.bound += left * s.corner
			for action := range t.chances[i] {
				t.chances[i][action] += left * s.dodgeWeight(action, len(t.chances[i]))
			}
		}
		normalise(t.chances[i])
	}
	return t
}

// addAlong adds a point to the cover after every action that shares a link.
func (t *tactic) addAlong(l link, sameAs []int, p *point, weight float64) {
	for action, first := range sameAs {
		if first == l.action {
			t.next.add(route{action, l.observation}, p, weight)
		}
	}
}

// Observe ends the stage with the pursuer's action, and what the pursuer then perceives.
func (e *Evader) Observe(pursuerAction int, seen game.Observation) error {
	if e.decision == nil {
		return errNotDecided
	}
	if len(e.belief.states) > 0 {
		if err := checkAction(pursuerAction, e.model.PursuerActions(e.belief.states[0].agent)); err != nil {
			return err
		}
	}
	mass := 0.0
	next, err := e.advance(e.belief, pursuerAction, e.tactic.habit, seen, func(step path) {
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
		mass *= total(heaviest(next.weights, largestSupport))
		next = next.trimmed(largestSupport)
	}
	if e.belief, e.cover = next, nil; mass > 0 {
		e.cover = pruned(e.tactic.next.mixtures[route{pursuerAction, seen}], 1/mass)
	}
	e.tactic = nil
	e.tidy(next.states)
	return nil
}

func (t *tactic) habit(state int, _ int) []float64 { return t.chances[state] }
