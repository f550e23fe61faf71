package strategy

import (
	"math"
	"slices"
	"testing"

	"quarry/game"
)

// promised is the promise at the pursuer's i-th state, before it decides.
func (p *Pursuer) promised(i int) float64 {
	return p.promiseAt(i, (&alphaCopies{view: p.view}).mixtureAt(p.promise, p.belief.states[i]))
}

// guaranteed is the least that the decided policy earns from s, by the model's own steps and the next promises.
func (p *Pursuer) guaranteed(s game.State) float64 {
	least, copies := math.Inf(1), &alphaCopies{view: p.view}
	for e := range p.model.EvaderActions(s) {
		earned := 0.0
		for a, chance := range p.decision.Strategy {
			reward, outcomes := p.model.Step(s, a, e)
			earned += chance * reward
			for _, o := range outcomes {
				next := p.policy.next.mixtures[route{a, observationOf(p.model, o)}]
				earned += p.discount * o.Probability * copies.mixtureAt(next, must(p.meet(o.State, origin{})))
			}
		}
		least = min(least, earned)
	}
	return least
}

func TestPursuerKeepsItsPromiseThroughLongEpisodes(t *testing.T) {
	for name, c := range map[string]struct {
		epsilon     float64
		leastBelief int
	}{"drift.yaml": {5, 10}, "shuffle.yaml": {5, largestSketch + 1}} {
		t.Run(name, func(t *testing.T) {
			plan := solved(t, must(game.Load("testdata/"+name)), c.epsilon)
			largest := 0
			for episode, evader := range []PlayerKind{Exploit, Minimax} {
				largest = max(largest, playChecked(t, plan, evader, episode))
			}
			if plan.space.closed || largest < c.leastBelief {
				t.Errorf("the test is too easy: listed is %v, and the belief held at most %d states", plan.space.closed, largest)
			}
		})
	}
}

// playChecked plays a long episode. At each stage it checks the promise at the true
// state and a few others. It returns the size of the largest belief.
func playChecked(t *testing.T, plan *Plan, evader PlayerKind, episode int) (largest int) {
	const stages, statesChecked = 500, 4
	match := must(newMatch(plan, PlayOptions{Evader: evader, Seed: seeded(1)}))
	p, s := match.pursuer.(*Pursuer), must(match.meet(plan.Model().Start()[0].State, origin{}))
	check(t, p.Begin(episode, s.agent))
	check(t, match.evader.Begin(episode, s.agent))
	owed := 0
	for number := range stages {
		size := len(p.belief.states)
		truth := slices.IndexFunc(p.belief.states, func(held *state) bool { return sameState(held.State, s.State) })
		if truth < 0 || !(p.belief.weights[truth] > 0) || p.restarted {
			t.Fatalf("%s, stage %d: %v is not among the %d states believed", evader, number, s.State, size)
		}
		must(p.Decide())
		for i := truth; i < truth+size; i += size/statesChecked + 1 {
			promise, earned := p.promised(i%size), p.guaranteed(p.belief.states[i%size].State)
			if earned < promise-1e-5 {
				t.Fatalf("%s, stage %d: promised %v, earns %v", evader, number, promise, earned)
			}
			if promise > 0 {
				owed++
			}
		}
		largest = max(largest, size)
		s = must(match.playStage(&Stage{Episode: episode, Number: number, State: s.State, Agent: s.agent}, s))
	}
	t.Logf("%s: at most %d states, and %d promises above the floor", evader, largest, owed)
	if owed == 0 {
		t.Errorf("%s: nothing was ever promised", evader)
	}
	return largest
}
