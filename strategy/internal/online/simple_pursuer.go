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

func (p *simplePursuer) habit(state, _ int) []float64 { return p.assumed[state] }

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
	joint := f.jointOf(p.habit)
	for number, a := range f.ActionOf {
		if p.kind == Greedy {
			values[number] = f.CornerValue(a, joint)
			continue
		}
		values[number] = vector.Dot(joint, f.Actions[a].Gains)
		for _, b := range f.Actions[a].Branches {
			next := belief{b.Target.States, b.Push(joint, nil)}
			for _, best := range p.bestAlphas(next, 1, &p.ranking) {
				values[number] += p.Discount * best.Score
			}
		}
	}
	return nil
}

func (p *simplePursuer) Observe(seen game.Observation) error {
	next, err := p.advance(p.belief, p.decision.Action, p.habit, seen, nil)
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
