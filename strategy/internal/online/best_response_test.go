package online

import (
	"encoding"
	"math"
	"slices"
	"testing"

	"quarry/game"
	"quarry/strategy/internal/testgame"
)

func restored[P encoding.BinaryUnmarshaler](t *testing.T, fresh P, saved []byte) P {
	check(t, fresh.UnmarshalBinary(saved))
	return fresh
}

// worstCaseOfPursuer is what the online pursuer earns in the first stages, against an exact best response.
func worstCaseOfPursuer(t *testing.T, m game.Model, fresh func() *Pursuer, stages int, inspect func(stage int, d Decision, earned testgame.History[float64])) (earned float64) {
	var walk func(p *Pursuer, h testgame.History[float64], stage int) testgame.History[float64]
	walk = func(p *Pursuer, h testgame.History[float64], stage int) testgame.History[float64] {
		d := must(p.Decide())
		saved, later := must(p.MarshalBinary()), map[branchKey]testgame.History[float64]{}
		for a, chance := range d.Strategy {
			if _, next := testgame.Following(m, h, a, testgame.AnyAction(m)); chance > 0 && stage+1 < stages {
				for seen, h := range next {
					twin := restored(t, fresh(), saved)
					twin.decision.Action = a
					check(t, twin.Observe(seen))
					later[branchKey{a, seen}] = walk(twin, h, stage+1)
				}
			}
		}
		values := testgame.History[float64]{}
		for s := range h {
			values[s] = math.Inf(1)
			for e := range m.EvaderActions(s.State()) {
				value := 0.0
				for a, chance := range d.Strategy {
					reward, outcomes := m.Step(s.State(), a, e)
					for _, o := range outcomes {
						reward += m.Discount() * o.Probability * later[branchKey{a, testgame.ObservationOf(m, o)}][testgame.SituationOf(o.State)]
					}
					value += chance * reward
				}
				values[s] = min(values[s], value)
			}
		}
		inspect(stage, d, values)
		return values
	}
	for agent, h := range testgame.FirstHistories(m) {
		p := fresh()
		check(t, p.Begin(0, agent))
		for s, value := range walk(p, h, 0) {
			earned += h[s] * value
		}
	}
	return earned
}

// worstCaseOfEvader is what the online evader concedes in the first stages, to an exact best response.
func worstCaseOfEvader(t *testing.T, m game.Model, fresh func() *Evader, stages int, inspect func(Decision)) (conceded float64) {
	// The evader sees the state, so its memory may differ from one state of a history to another.
	type holding struct {
		testgame.Situation
		memory string
	}
	var walk func(held map[holding]float64, agent game.AgentState, stage int) float64
	walk = func(held map[holding]float64, agent game.AgentState, stage int) float64 {
		values, next := make([]float64, m.PursuerActions(agent)), map[branchKey]map[holding]float64{}
		for at, weight := range held {
			e := restored(t, fresh(), []byte(at.memory))
			d := must(e.Decide(at.State()))
			inspect(d)
			saved := must(e.MarshalBinary())
			for a := range values {
				reward, after := testgame.Following(m, testgame.History[float64]{at.Situation: weight}, a, func(testgame.Situation) []float64 { return d.Strategy })
				if values[a] += reward; stage+1 == stages {
					continue
				}
				for seen, h := range after {
					twin, r := restored(t, fresh(), saved), branchKey{a, seen}
					if check(t, twin.Observe(a, seen)); next[r] == nil {
						next[r] = map[holding]float64{}
					}
					memory := string(must(twin.MarshalBinary()))
					for s, weight := range h {
						next[r][holding{s, memory}] += weight
					}
				}
			}
		}
		for r, held := range next {
			values[r.action] += m.Discount() * walk(held, r.observation.Agent, stage+1)
		}
		return slices.Max(values)
	}
	for agent, h := range testgame.FirstHistories(m) {
		e, held := fresh(), map[holding]float64{}
		check(t, e.Begin(0, agent))
		for s, weight := range h {
			held[holding{s, string(must(e.MarshalBinary()))}] = weight
		}
		conceded += walk(held, agent, 0)
	}
	return conceded
}
