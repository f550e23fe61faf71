package online

import (
	"errors"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/dice"
	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/stagelp"
	"quarry/strategy/internal/vector"
)

// The pursuer tracks at most this many states. Past that it follows its witnesses, which need no belief.
const largestSupport = 1 << 13

// A Pursuer plays the paper's Algorithm 1, continual resolving. It earns at least
// the plan's lower bound against any evader, in expectation.
//
// Call Begin, then Decide and Observe in turn. It is not safe for concurrent use.
type Pursuer struct {
	player
	agent game.AgentState
	// The promise α₁ is a mixture of the plan's alphas, less any gifts at each state of the belief.
	promise []space.Share[*space.Alpha]
	gifts   []float64
	// partial says that the belief has been trimmed, and may lack the true state.
	partial bool
	policy  policy // of this stage, once it is decided
	habits  *habits

	lp      stagelp.Lower
	ranking space.Ranking[*space.Alpha]
}

// A policy is a stage strategy of the pursuer, and the alphas that follow each branch.
type policy struct {
	chances []float64
	next    continuations[*space.Alpha] // weighted by the chance of the action too
	// surplus, by state of the belief and action of the evader, is what the policy earns beyond the promise.
	surplus [][]float64
}

// NewPursuer returns a pursuer that follows plan.
func NewPursuer(plan *plan.Plan, options PlayerOptions) *Pursuer {
	p := &Pursuer{player: newPlayer(plan, options)}
	p.lp.Precision = p.precision
	if options.Learn {
		p.habits = &habits{}
	}
	return p
}

// Begin starts an episode, in which the pursuer first perceives agent.
func (p *Pursuer) Begin(episode int, agent game.AgentState) error {
	p.habits.abandon(p.belief)
	r := p.plan.RootOf(agent)
	if r == nil {
		return p.Rejoin(episode, 0, agent)
	}
	p.enter(episode, 0)
	p.reset(agent, firstBelief(r))
	if r.Alpha != nil {
		p.promise = []space.Share[*space.Alpha]{{Entry: r.Alpha, Weight: 1}}
	}
	return nil
}

// Rejoin takes up an episode in its course, knowing only what the pursuer now perceives. The guarantee restarts.
func (p *Pursuer) Rejoin(episode, stage int, agent game.AgentState) error {
	p.enter(episode, stage)
	p.restart(agent)
	return nil
}

func (p *Pursuer) reset(agent game.AgentState, b belief) {
	p.agent, p.belief, p.promise, p.gifts, p.partial = agent, b, nil, nil, false
	p.habits.forgetEpisode(len(b.states))
}

// restart believes in every state of the plan that fits the percept.
func (p *Pursuer) restart(agent game.AgentState) {
	p.reset(agent, uniformOver(p.fitting(agent, largestSupport)))
	p.restarted = true
	p.completePromise()
}

// completePromise gives whatever weight the promise lacks to the best alpha for the belief, which only raises it.
func (p *Pursuer) completePromise() {
	lacking := 1.0
	for _, w := range p.promise {
		lacking -= w.Weight
	}
	if lacking > stagelp.PromiseSlack {
		if best := p.bestAlphas(p.belief, 1, &p.ranking); len(best) > 0 {
			p.promise = append(p.promise, space.Share[*space.Alpha]{Entry: best[0].Entry, Weight: lacking})
		}
	}
}

// Decide draws the pursuer's action for this stage. Until Observe, it returns the same decision again.
func (p *Pursuer) Decide() (Decision, error) {
	if !p.begun {
		return Decision{}, errNotBegun
	}
	if p.decision != nil {
		return p.decision.clone(), nil
	}
	began := time.Now()
	p.policy = p.witnessPolicy()
	d := Decision{Fallback: true}
	home := p.blockOf(p.belief)
	if slices.ContainsFunc(p.promise, func(w space.Share[*space.Alpha]) bool { return w.Entry.Block != home }) {
		home = nil
	}
	if size := len(p.belief.states); size > 0 && !p.partial && (home != nil || size <= largestLocalStage) {
		values, fallback, err := p.resolve(home, p.late(began, p.lp.Work))
		if err == nil {
			d.Values, d.Fallback = values, fallback
		} else if !errors.Is(err, errTooLarge) {
			return Decision{}, err
		}
	}
	if d.Values == nil {
		d.Values = p.storedPromise()
	}
	for i := range d.Values {
		d.Values[i] += p.MinReturn
	}
	if d.Bound = vector.Dot(p.belief.weights, d.Values); len(d.Values) == 0 {
		d.Bound = p.MinReturn
	}
	d.Strategy = slices.Clone(p.policy.chances)
	return p.commit(dice.Pursuer, d, began), nil
}

// witnessPolicy mixes the witnesses of the promise's alphas. It keeps the promise at every state.
func (p *Pursuer) witnessPolicy() policy {
	mixed := policy{chances: make([]float64, p.Model.PursuerActions(p.agent))}
	for _, w := range p.promise {
		for _, m := range w.Entry.Moves {
			mixed.chances[m.Action] += w.Weight * m.Weight
		}
		for _, next := range w.Entry.Next {
			l := w.Entry.Block.Links[next.Link]
			mixed.next.add(branchKey{l.Action, l.Observation}, next.Entry, w.Weight*next.Weight)
		}
	}
	if lacking := 1 - vector.Sum(mixed.chances); lacking > stagelp.PromiseSlack {
		for action := range mixed.chances {
			mixed.chances[action] += lacking / float64(len(mixed.chances))
		}
	}
	return mixed
}

// storedPromise returns the promise at each state of the belief, as far as the plan holds it.
func (p *Pursuer) storedPromise() []float64 {
	values := make([]float64, len(p.belief.states))
	for i, s := range p.belief.states {
		for _, w := range p.promise {
			if place := s.PlaceIn(w.Entry.Block); place >= 0 {
				values[i] += w.Weight * w.Entry.Values[place]
			}
		}
	}
	return values
}

// Observe ends the stage with what the pursuer then perceives. An observation that
// the model rules out is no error: the next decision says that the guarantee restarts.
func (p *Pursuer) Observe(seen game.Observation) error {
	if p.decision == nil {
		return errNotDecided
	}
	action := p.decision.Action
	next, paths, err := p.advanceTraced(seen)
	if err != nil {
		return err
	}
	p.enter(p.episode, p.stage+1)
	if len(next.states) == 0 && !p.partial {
		p.habits.keepEnding(paths)
		p.restart(seen.Agent)
		return nil
	}
	p.promise = pruned(p.policy.next.mixtures[branchKey{action, seen}], 1/p.policy.chances[action])
	p.gifts = p.nextGifts(paths, len(next.states))
	p.habits.advance(paths, len(next.states))
	if len(next.states) == 0 || len(next.states) > largestSupport {
		if p.partial = true; len(next.states) == 0 {
			next = uniformOver(p.fitting(seen.Agent, largestSupport))
		}
		next, p.gifts = next.trimmed(largestSupport), nil
		p.habits.forgetEpisode(len(next.states))
	}
	p.agent, p.belief = seen.Agent, next
	p.completePromise()
	p.Tidy(next.states)
	return nil
}

// End tells the pursuer that the last stage ended the game, as a capture does. Only learning needs it.
func (p *Pursuer) End() error {
	if p.habits != nil && p.decision != nil {
		_, paths, err := p.advanceTraced(game.Observation{})
		if err != nil {
			return err
		}
		p.habits.keepEnding(paths)
	}
	p.habits.end()
	p.begun, p.decision = false, nil
	return nil
}

// advanceTraced returns the next belief and, for a pursuer that learns, the paths to it.
func (p *Pursuer) advanceTraced(seen game.Observation) (next belief, paths []path, err error) {
	if p.habits == nil {
		next, err = p.advance(p.belief, p.decision.Action, uniformHabit, seen, nil)
		return next, nil, err
	}
	next, err = p.advance(p.belief, p.decision.Action, p.habits.habit, seen, func(step path) { paths = append(paths, step) })
	return next, paths, err
}
