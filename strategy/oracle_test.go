package strategy

import (
	"cmp"
	"encoding"
	"math"
	"slices"
	"testing"

	"quarry/game"
	"quarry/strategy/internal/lp"
)

// The oracles here walk the whole tree of the pursuer's histories, to a fixed
// depth. They know nothing of beliefs, blocks or bounds.

// A situation is a state of a tableGame.
type situation struct{ local, number int }

func situationOf(s game.State) situation { return situation{s.Local, int(s.Env[0])} }
func (s situation) state() game.State {
	return game.State{Local: s.local, Env: []float64{float64(s.number)}}
}

// A history holds the states that are possible after some actions and observations, with a number for each.
type history[T any] map[situation]T

func (h history[T]) sorted() (states []situation) {
	for s := range h {
		states = append(states, s)
	}
	slices.SortFunc(states, func(a, b situation) int { return cmp.Compare(a.number, b.number) })
	return states
}

func firstHistories(m game.Model) map[game.AgentState]history[float64] {
	first := map[game.AgentState]history[float64]{}
	for _, p := range m.Start() {
		if agent := game.AgentStateOf(m, p.State); p.Weight > 0 {
			add(first, agent, p.State, p.Weight)
		}
	}
	return first
}

func add[K comparable](histories map[K]history[float64], key K, s game.State, weight float64) {
	if histories[key] == nil {
		histories[key] = history[float64]{}
	}
	histories[key][situationOf(s)] += weight
}

func observationOf(m game.Model, o game.Outcome) game.Observation {
	return game.Observation{Agent: game.AgentStateOf(m, o.State), Signal: o.Signal}
}

// following returns the histories after an action, weighted as if the evader played by strategy.
func following(m game.Model, h history[float64], action int, strategy func(situation) []float64) (reward float64, next map[game.Observation]history[float64]) {
	next = map[game.Observation]history[float64]{}
	for s, weight := range h {
		for e, chance := range strategy(s) {
			paid, outcomes := m.Step(s.state(), action, e)
			reward += weight * chance * paid
			for _, o := range outcomes {
				if chance*o.Probability > 0 {
					add(next, observationOf(m, o), o.State, weight*chance*o.Probability)
				}
			}
		}
	}
	return reward, next
}

func anyAction(m game.Model) func(situation) []float64 {
	return func(s situation) []float64 { return slices.Repeat([]float64{1}, m.EvaderActions(s.state())) }
}

// truncatedValue is the value of the game's first stages, by one sequence-form LP on CLP.
func truncatedValue(t *testing.T, m game.Model, stages int) float64 {
	problem := lp.Problem{OnlyCLP: true}
	problem.Reset()
	// A value has either sign, so it is the difference of two columns.
	value := func(column int, factor float64) []lp.Entry {
		return []lp.Entry{{Index: column, Value: factor}, {Index: column + 1, Value: -factor}}
	}
	var build func(h history[float64], agent game.AgentState, reach, stage int) history[int]
	build = func(h history[float64], agent game.AgentState, reach, stage int) history[int] {
		plays, flow := make([]int, m.PursuerActions(agent)), []lp.Entry{{Index: reach, Value: -1}}
		later := map[route]history[int]{}
		for a := range plays {
			plays[a] = problem.AddColumn(0, nil)
			flow = append(flow, lp.Entry{Index: plays[a], Value: 1})
			if _, next := following(m, h, a, anyAction(m)); stage+1 < stages {
				for seen, h := range next {
					later[route{a, seen}] = build(h, seen.Agent, plays[a], stage+1)
				}
			}
		}
		problem.AddRow(0, flow)
		problem.AddRow(0, convert(flow, func(e lp.Entry) lp.Entry { return lp.Entry{Index: e.Index, Value: -e.Value} }))
		columns := history[int]{}
		for _, s := range h.sorted() {
			objective := 0.0
			if stage == 0 {
				objective = h[s]
			}
			columns[s] = problem.AddColumn(-objective, nil)
			problem.AddColumn(objective, nil)
			for e := range m.EvaderActions(s.state()) {
				row, onward := value(columns[s], -1), map[int]float64{}
				for a, column := range plays {
					reward, outcomes := m.Step(s.state(), a, e)
					row = append(row, lp.Entry{Index: column, Value: reward})
					for _, o := range outcomes {
						if column, played := later[route{a, observationOf(m, o)}][situationOf(o.State)]; played {
							onward[column] += m.Discount() * o.Probability
						}
					}
				}
				for column, factor := range onward {
					row = append(row, value(column, factor)...)
				}
				problem.AddRow(0, row)
			}
		}
		return columns
	}
	one := problem.AddColumn(0, nil)
	problem.AddRow(1, []lp.Entry{{Index: one, Value: 1}})
	problem.AddRow(-1, []lp.Entry{{Index: one, Value: -1}})
	for agent, h := range firstHistories(m) {
		build(h, agent, one, 0)
	}
	check(t, problem.Solve())
	return -problem.Objective()
}

// laterRewards is the most, either way, that the stages after the first few can add. The oracles reach any horizon.
func laterRewards(g *tableGame, stages int) float64 {
	if g.horizon > 0 {
		return 0
	}
	return 10 * math.Pow(g.discount, float64(stages)) / (1 - g.discount)
}

func restored[P encoding.BinaryUnmarshaler](t *testing.T, fresh P, saved []byte) P {
	check(t, fresh.UnmarshalBinary(saved))
	return fresh
}

// worstCaseOfPursuer is what the online pursuer earns in the first stages, against an exact best response.
func worstCaseOfPursuer(t *testing.T, m game.Model, fresh func() *Pursuer, stages int, inspect func(stage int, d Decision, earned history[float64])) (earned float64) {
	var walk func(p *Pursuer, h history[float64], stage int) history[float64]
	walk = func(p *Pursuer, h history[float64], stage int) history[float64] {
		d := must(p.Decide())
		saved, later := must(p.MarshalBinary()), map[route]history[float64]{}
		for a, chance := range d.Strategy {
			if _, next := following(m, h, a, anyAction(m)); chance > 0 && stage+1 < stages {
				for seen, h := range next {
					twin := restored(t, fresh(), saved)
					twin.decision.Action = a
					check(t, twin.Observe(seen))
					later[route{a, seen}] = walk(twin, h, stage+1)
				}
			}
		}
		values := history[float64]{}
		for s := range h {
			values[s] = math.Inf(1)
			for e := range m.EvaderActions(s.state()) {
				value := 0.0
				for a, chance := range d.Strategy {
					reward, outcomes := m.Step(s.state(), a, e)
					for _, o := range outcomes {
						reward += m.Discount() * o.Probability * later[route{a, observationOf(m, o)}][situationOf(o.State)]
					}
					value += chance * reward
				}
				values[s] = min(values[s], value)
			}
		}
		inspect(stage, d, values)
		return values
	}
	for agent, h := range firstHistories(m) {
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
		situation
		memory string
	}
	var walk func(held map[holding]float64, agent game.AgentState, stage int) float64
	walk = func(held map[holding]float64, agent game.AgentState, stage int) float64 {
		values, next := make([]float64, m.PursuerActions(agent)), map[route]map[holding]float64{}
		for at, weight := range held {
			e := restored(t, fresh(), []byte(at.memory))
			d := must(e.Decide(at.state()))
			inspect(d)
			saved := must(e.MarshalBinary())
			for a := range values {
				reward, after := following(m, history[float64]{at.situation: weight}, a, func(situation) []float64 { return d.Strategy })
				if values[a] += reward; stage+1 == stages {
					continue
				}
				for seen, h := range after {
					twin, r := restored(t, fresh(), saved), route{a, seen}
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
	for agent, h := range firstHistories(m) {
		e, held := fresh(), map[holding]float64{}
		check(t, e.Begin(0, agent))
		for s, weight := range h {
			held[holding{s, string(must(e.MarshalBinary()))}] = weight
		}
		conceded += walk(held, agent, 0)
	}
	return conceded
}
