package online

import (
	"math"
	"slices"
	"testing"

	"quarry/game"
	"quarry/internal/dice"
	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/search"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/testgame"
)

// promised is the promise at the pursuer's i-th state, before it decides.
func (p *Pursuer) promised(i int) float64 {
	return p.promiseAt(i, (&alphaCopies{View: p.View}).mixtureAt(p.promise, p.belief.states[i]))
}

// guaranteed is the least that the decided policy earns from s, by the model's own steps and the next promises.
func (p *Pursuer) guaranteed(s game.State) float64 {
	least, copies := math.Inf(1), &alphaCopies{View: p.View}
	for e := range p.Model.EvaderActions(s) {
		earned := 0.0
		for a, chance := range p.decision.Strategy {
			reward, outcomes := p.Model.Step(s, a, e)
			earned += chance * reward
			for _, o := range outcomes {
				next := p.policy.next.mixtures[branchKey{a, testgame.ObservationOf(p.Model, o)}]
				earned += p.Discount * o.Probability * copies.mixtureAt(next, must(p.Meet(o.State, space.Origin{})))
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
	}{"drift.yaml": {5, 10}, "shuffle.yaml": {5, largestLocalStage + 1}} {
		t.Run(name, func(t *testing.T) {
			plan, _ := solved(t.Context(), testgame.Load(t, "strategy/testdata/"+name), c.epsilon, search.HSVI)
			largest := 0
			for episode, evader := range []Kind{Exploit, Minimax} {
				largest = max(largest, playChecked(t, plan, evader, episode))
			}
			if plan.Space.Closed || largest < c.leastBelief {
				t.Errorf("the test is too easy: listed is %v, and the belief held at most %d states", plan.Space.Closed, largest)
			}
		})
	}
}

// playChecked plays a long episode. At each stage it checks the promise at the true
// state and a few others. It returns the size of the largest belief.
func playChecked(t *testing.T, plan *plan.Plan, evader Kind, episode int) (largest int) {
	const stages, statesChecked = 500, 4
	m, seed := plan.Space.Model, uint64(1)
	pair := must(NewPair(plan, Minimax, evader, PlayerOptions{Seed: &seed}))
	p, s := pair.pursuer.(*Pursuer), m.Start()[0].State
	check(t, pair.Begin(episode, game.AgentStateOf(m, s)))
	owed := 0
	for number := range stages {
		size := len(p.belief.states)
		truth := slices.IndexFunc(p.belief.states, func(held *space.State) bool { return planfile.Same(held.State, s) })
		if truth < 0 || !(p.belief.weights[truth] > 0) || p.restarted {
			t.Fatalf("%s, stage %d: %v is not among the %d states believed", evader, number, s, size)
		}
		chase, flight, err := pair.Decide(s)
		check(t, err)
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
		_, outcomes := m.Step(s, chase.Action, flight.Action)
		drawn := outcomes[dice.Pick(outcomes, func(o game.Outcome) float64 { return o.Probability }, dice.Roll(&seed, dice.World, episode, number))]
		s = drawn.State
		check(t, pair.Observe(chase.Action, testgame.ObservationOf(m, drawn)))
	}
	t.Logf("%s: at most %d states, and %d promises above 0", evader, largest, owed)
	if owed == 0 {
		t.Errorf("%s: nothing was ever promised", evader)
	}
	return largest
}
