package online

import (
	"math"
	"slices"

	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// resolve solves the stage LP, and replaces the witnesses' policy with its answer
// if that keeps the promise. It returns the least that the pursuer earns at each state of the belief.
func (p *Pursuer) resolve(home *space.Block, late func() bool) (values []float64, fallback bool, err error) {
	p.ration()
	defer p.lift()
	f, err := p.lookaheadFor(p.belief, home)
	if err != nil {
		return nil, false, err
	}
	copies := newAlphaCopies(p.View, f)
	witness, promise := copies.ofPolicy(p.policy), make([]float64, len(f.belief))
	for i, s := range p.belief.states {
		promise[f.places[i]] = p.promiseAt(i, copies.mixtureAt(p.promise, s))
	}
	payoff, _ := f.PayoffOf(witness, nil, nil)
	witness.Values = f.LeastByState(payoff)
	copies.offerBest(&p.ranking)
	if copies.fault != nil {
		return nil, false, copies.fault
	}

	p.lp.Problem.Stop = late
	weights := p.weigh(f)
	found, err := p.lp.SolveKeeping(f.Stage, weights, promise, witness)
	fallback = err != nil || !keeps(found.Values, promise, promiseTolerance*p.precision.Unit)
	chosen := witness
	worth := func(a *space.Alpha, payoff []float64) float64 {
		return vector.Dot(weights, a.Values) + vector.Dot(p.lp.Assume, payoff)
	}
	// Where the plan says little, the LP has ties, and the witnesses hunt better than an arbitrary vertex.
	if !fallback && worth(found, p.lp.Payoff) > worth(witness, payoff)+p.precision.Slack {
		chosen, payoff, p.policy = found, p.lp.Payoff, copies.policyOf(found)
	}
	if slices.Max(chosen.Values) <= 0 && slices.Max(promise) <= 0 && p.habits == nil {
		p.policy = p.chase(f)
	}
	values = make([]float64, len(f.places))
	for i, place := range f.places {
		if values[i] = chosen.Values[place]; p.habits != nil {
			values[i] = promise[place] // it may stake all the rest on a habit
			p.policy.surplus = append(p.policy.surplus, vector.Map(f.CaseOf[place], func(c int32) float64 { return max(payoff[c]-promise[place], 0) }))
		}
	}
	return values, fallback, nil //nolint:nilerr // a failed LP is what the witnesses are for
}

// chase is for where the plan has nothing to offer, and so any policy keeps the promise. It mostly plays
// as a pursuer would who saw everything from the next stage on, and sometimes at random, so as not to be led in circles.
func (p *Pursuer) chase(f *lookahead) policy {
	const atRandom = 0.2
	joint := f.jointOf(func(state, actions int) []float64 {
		if known := p.belief.states[state].CornerStrategy; known != nil {
			return known
		}
		return uniformHabit(state, actions)
	})
	chances := evenlyAmongBest(vector.Map(f.ActionOf, func(a int) float64 { return f.CornerValue(a, joint) }), p.precision.Slack)
	for action, chance := range chances {
		chances[action] += atRandom * (1/float64(len(chances)) - chance)
	}
	return policy{chances: chances}
}

func keeps(values, promise []float64, tolerance float64) bool {
	for s, value := range values {
		if !(value >= promise[s]-tolerance) {
			return false
		}
	}
	return true
}

func (p *Pursuer) promiseAt(state int, mixture float64) float64 {
	if p.gifts == nil {
		return mixture
	}
	return max(mixture-p.gifts[state], 0)
}

// weigh sets the LP's objective, and returns the weight of each state's worst case
// in it. A pursuer that learns puts most of the weight on what it expects instead.
func (p *Pursuer) weigh(f *lookahead) []float64 {
	if p.lp.Assume = nil; p.habits == nil {
		return f.belief
	}
	const trust = 0.9
	p.lp.Assume = vector.Map(f.jointOf(p.habits.habit), func(weight float64) float64 { return trust * weight })
	return vector.Map(f.belief, func(weight float64) float64 { return (1 - trust) * weight })
}

// nextGifts lowers the next promise by what the evader has given away. Where
// every path to a state earns more than was promised, the excess is not owed.
func (p *Pursuer) nextGifts(paths []path, states int) []float64 {
	if p.policy.surplus == nil {
		return nil
	}
	gifts := slices.Repeat([]float64{math.Inf(1)}, states)
	for _, step := range paths {
		if step.to >= 0 {
			gifts[step.to] = min(gifts[step.to], p.policy.surplus[step.from][step.evaderAction]/p.Discount, p.Span)
		}
	}
	return gifts
}
