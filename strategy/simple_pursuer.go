package strategy

import (
	"time"

	"quarry/game"
	"quarry/internal/dice"
)

// A simplePursuer is one of the kinds that [Play] tests the evader against.
type simplePursuer struct {
	player
	kind    PlayerKind
	agent   game.AgentState
	evader  evading     // whose stage strategy an exploiting pursuer is told
	assumed [][]float64 // the evader's stage strategy, by state of the belief
	ranking ranking[*alpha]
}

func (p *simplePursuer) Begin(episode int, agent game.AgentState) error {
	p.enter(episode, 0)
	p.agent, p.belief = agent, belief{}
	if r := p.plan.rootOf(agent); r != nil && p.kind != Random {
		p.belief = r.firstBelief()
	}
	return nil
}

func (p *simplePursuer) End() error { return nil }

func (p *simplePursuer) Decide() (_ Decision, err error) {
	began := time.Now()
	p.assumed = make([][]float64, len(p.belief.states))
	for i, s := range p.belief.states {
		if p.assumed[i] = uniformHabit(0, p.model.EvaderActions(s.State)); p.kind == Exploit {
			if p.assumed[i], err = p.evader.strategyAt(s); err != nil {
				return Decision{}, err
			}
		}
	}
	values := make([]float64, p.model.PursuerActions(p.agent))
	if len(p.belief.states) > 0 {
		if err := p.valueActions(values); err != nil {
			return Decision{}, err
		}
	}
	return p.commit(dice.Pursuer, Decision{Strategy: evenlyAmongBest(values, p.precision.slack)}, began), nil
}

func (p *simplePursuer) valueActions(values []float64) error {
	f, err := p.frameFor(p.belief, p.blockOf(p.belief))
	if err != nil {
		return err
	}
	joint := make([]float64, len(f.cases))
	for i, place := range f.places {
		for action, chance := range p.assumed[i] {
			joint[f.caseOf[place][action]] += f.belief[place] * chance
		}
	}
	for number, a := range f.actionOf {
		values[number] = dot(joint, f.actions[a].gains)
		for _, b := range f.actions[a].branches {
			next := belief{b.target.states, b.push(joint, nil)}
			if p.kind == Greedy {
				values[number] += p.discount * dot(next.weights, convert(next.states, func(s *state) float64 { return s.corner }))
				continue
			}
			for _, best := range p.bestAlphas(next, 1, &p.ranking) {
				values[number] += p.discount * best.score
			}
		}
	}
	return nil
}

func (p *simplePursuer) Observe(seen game.Observation) error {
	next, err := p.advance(p.belief, p.decision.Action, func(state, _ int) []float64 { return p.assumed[state] }, seen, nil)
	if len(next.states) == 0 && p.kind != Random {
		next = uniformOver(p.plan.fitting(seen.Agent))
	}
	if p.blockOf(next) == nil {
		next = next.trimmed(largestSketch)
	}
	p.enter(p.episode, p.stage+1)
	p.agent, p.belief = seen.Agent, next
	p.tidy(next.states)
	return err
}
