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

// scatter is matching pennies, beside a hidden number that branches at every stage and never repeats.
type scatter struct{}

func (scatter) Discount() float64                  { return 0.5 }
func (scatter) RewardRange() (float64, float64)    { return 0, 1 }
func (scatter) Start() game.Belief                 { return game.Belief{{State: tableState(1), Weight: 1}} }
func (scatter) Percept(game.State) int             { return 0 }
func (scatter) PursuerActions(game.AgentState) int { return 2 }
func (scatter) EvaderActions(game.State) int       { return 2 }

func (scatter) Step(s game.State, pursuerAction, evaderAction int) (reward float64, next []game.Outcome) {
	const ways = 8
	for way := range ways {
		next = append(next, game.Outcome{State: tableState(int(s.Env[0])*ways + way), Probability: 1.0 / ways})
	}
	return float64(1 - (pursuerAction ^ evaderAction)), next
}

func TestPlayGoesOnPastTheLargestBelief(t *testing.T) {
	plan := solvedUnlisted(t, scatter{}, 0.6)
	for _, kind := range []PlayerKind{Minimax, Learning} {
		earned, weight, lostTrack := 0.0, 1.0, false
		must(Play(t.Context(), plan, PlayOptions{Episodes: 1, MaxStages: 7, Pursuer: kind, Seed: seeded(1), OnStage: func(s Stage) {
			p, e := s.Pursuer, s.Evader
			if p.Restarted || max(len(p.Belief), len(e.Belief)) > largestSupport || !believes(e.Belief, s.State) {
				t.Errorf("%s, stage %d: beliefs of %d and %d states; restarted is %v", kind, s.Number, len(p.Belief), len(e.Belief), p.Restarted)
			}
			lostTrack = lostTrack || !believes(p.Belief, s.State) && e.Restarted
			// The pursuer observes nothing, so each stage is worth what a best response leaves it.
			earned, weight = earned+weight*slices.Min(p.Strategy), weight/2
		}}))
		if b := plan.Bounds(); !lostTrack || b.Lower <= 0 || earned < b.Lower-1e-6 {
			t.Errorf("%s: earned %v, for bounds %v; lost track is %v", kind, earned, b, lostTrack)
		}
	}
}
