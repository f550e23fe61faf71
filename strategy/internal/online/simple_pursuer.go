package online

import (
	"time"

	"quarry/game"
	"quarry/internal/dice"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// A simplePursuer is one of the kinds that simulated play tests the evader against.
type simplePursuer struct {
	player
	kind    Kind
	agent   game.AgentState
	evader  evading     // whose stage strategy an exploiting pursuer is told
	assumed [][]float64 // the evader's stage strategy, by state of the belief
	ranking space.Ranking[*space.Alpha]
}

func (p *simplePursuer) Begin(episode int, agent game.AgentState) error {
	p.enter(episode, 0)
	p.agent, p.belief = agent, belief{}
	if r := p.plan.RootOf(agent); r != nil && p.kind != Random {
		p.belief = firstBelief(r)
	}
	return nil
}

func (p *simplePursuer) End() error { return nil }

func (p *simplePursuer) Decide() (_ Decision, err error) {
	began := time.Now()
	p.assumed = make([][]float64, len(p.belief.states))
	for i, s := range p.belief.states {
		if p.assumed[i] = uniformHabit(0, p.Model.EvaderActions(s.State)); p.kind == Exploit {
			if p.assumed[i], err = p.evader.strategyAt(s); err != nil {
				return Decision{}, err
			}
		}
	}
	values := make([]float64, p.Model.PursuerActions(p.agent))
	if len(p.belief.states) > 0 {
		if err := p.valueActions(values); err != nil {
			return Decision{}, err
		}
	}
	return p.commit(dice.Pursuer, Decision{Strategy: evenlyAmongBest(values, p.precision.Slack)}, began), nil
}

func (p *simplePursuer) valueActions(values []float64) error {
	f, err := p.lookaheadFor(p.belief, p.blockOf(p.belief))
	if err != nil {
		return err
	}
	joint := make([]float64, len(f.Cases))
	for i, place := range f.places {
		for action, chance := range p.assumed[i] {
			joint[f.CaseOf[place][action]] += f.belief[place] * chance
		}
	}
	for number, a := range f.ActionOf {
		values[number] = vector.Dot(joint, f.Actions[a].Gains)
		for _, b := range f.Actions[a].Branches {
			next := belief{b.Target.States, b.Push(joint, nil)}
			if p.kind == Greedy {
				values[number] += p.Discount * vector.Dot(next.weights, vector.Map(next.states, func(s *space.State) float64 { return s.Corner }))
				continue
			}
			for _, best := range p.bestAlphas(next, 1, &p.ranking) {
				values[number] += p.Discount * best.Score
			}
		}
	}
	return nil
}

func (p *simplePursuer) Observe(seen game.Observation) error {
	next, err := p.advance(p.belief, p.decision.Action, func(state, _ int) []float64 { return p.assumed[state] }, seen, nil)
	if len(next.states) == 0 && p.kind != Random {
		next = uniformOver(p.fitting(seen.Agent, largestSupport))
	}
	if p.blockOf(next) == nil {
		next = next.trimmed(largestLocalStage)
	}
	p.enter(p.episode, p.stage+1)
	p.agent, p.belief = seen.Agent, next
	p.Tidy(next.states)
	return err
}
