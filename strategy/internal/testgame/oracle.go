package testgame

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"quarry/game"
	"quarry/strategy/internal/lp"
	"quarry/strategy/internal/vector"
)

// The oracles here walk the whole tree of the pursuer's histories, to a fixed
// depth. They know nothing of beliefs, blocks or bounds.

// A Situation is a state of a Game.
type Situation struct{ local, number int }

// SituationOf names a state of a [Game].
func SituationOf(s game.State) Situation { return Situation{s.Local, int(s.Env[0])} }

// State undoes [SituationOf].
func (s Situation) State() game.State {
	return game.State{Local: s.local, Env: []float64{float64(s.number)}}
}

// A History holds the states that are possible after some actions and observations, with a number for each.
type History[T any] map[Situation]T

// Sorted returns the states in a fixed order.
func (h History[T]) Sorted() (states []Situation) {
	for s := range h {
		states = append(states, s)
	}
	slices.SortFunc(states, func(a, b Situation) int { return cmp.Compare(a.number, b.number) })
	return states
}

// FirstHistories returns the first beliefs, by agent state.
func FirstHistories(m game.Model) map[game.AgentState]History[float64] {
	first := map[game.AgentState]History[float64]{}
	for _, p := range m.Start() {
		if agent := game.AgentStateOf(m, p.State); p.Weight > 0 {
			addTo(first, agent, p.State, p.Weight)
		}
	}
	return first
}

func addTo[K comparable](histories map[K]History[float64], key K, s game.State, weight float64) {
	if histories[key] == nil {
		histories[key] = History[float64]{}
	}
	histories[key][SituationOf(s)] += weight
}

// ObservationOf returns what the pursuer learns from an outcome.
func ObservationOf(m game.Model, o game.Outcome) game.Observation {
	return game.Observation{Agent: game.AgentStateOf(m, o.State), Signal: o.Signal}
}

// Following returns the histories after an action, weighted as if the evader played by strategy.
func Following(m game.Model, h History[float64], action int, strategy func(Situation) []float64) (reward float64, next map[game.Observation]History[float64]) {
	next = map[game.Observation]History[float64]{}
	for s, weight := range h {
		for e, chance := range strategy(s) {
			paid, outcomes := m.Step(s.State(), action, e)
			reward += weight * chance * paid
			for _, o := range outcomes {
				if chance*o.Probability > 0 {
					addTo(next, ObservationOf(m, o), o.State, weight*chance*o.Probability)
				}
			}
		}
	}
	return reward, next
}

// AnyAction gives every action of the evader a weight of 1.
func AnyAction(m game.Model) func(Situation) []float64 {
	return func(s Situation) []float64 { return slices.Repeat([]float64{1}, m.EvaderActions(s.State())) }
}

// TruncatedValue is the value of the game's first stages, by one sequence-form LP on CLP.
func TruncatedValue(t *testing.T, m game.Model, stages int) float64 {
	problem := lp.Problem{PreferCLP: func() bool { return true }}
	problem.Reset()
	// A value has either sign, so it is the difference of two columns.
	value := func(column int, factor float64) []lp.Entry {
		return []lp.Entry{{Index: column, Value: factor}, {Index: column + 1, Value: -factor}}
	}
	var build func(h History[float64], agent game.AgentState, reach, stage int) History[int]
	build = func(h History[float64], agent game.AgentState, reach, stage int) History[int] {
		plays, flow := make([]int, m.PursuerActions(agent)), []lp.Entry{{Index: reach, Value: -1}}
		later := map[branch]History[int]{}
		for a := range plays {
			plays[a] = problem.AddColumn(0, nil)
			flow = append(flow, lp.Entry{Index: plays[a], Value: 1})
			if _, next := Following(m, h, a, AnyAction(m)); stage+1 < stages {
				for seen, h := range next {
					later[branch{a, seen}] = build(h, seen.Agent, plays[a], stage+1)
				}
			}
		}
		problem.AddRow(0, flow)
		problem.AddRow(0, vector.Map(flow, func(e lp.Entry) lp.Entry { return lp.Entry{Index: e.Index, Value: -e.Value} }))
		columns := History[int]{}
		for _, s := range h.Sorted() {
			objective := 0.0
			if stage == 0 {
				objective = h[s]
			}
			columns[s] = problem.AddColumn(-objective, nil)
			problem.AddColumn(objective, nil)
			for e := range m.EvaderActions(s.State()) {
				row, onward := value(columns[s], -1), map[int]float64{}
				for a, column := range plays {
					reward, outcomes := m.Step(s.State(), a, e)
					row = append(row, lp.Entry{Index: column, Value: reward})
					for _, o := range outcomes {
						if column, played := later[branch{a, ObservationOf(m, o)}][SituationOf(o.State)]; played {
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
	for agent, h := range FirstHistories(m) {
		build(h, agent, one, 0)
	}
	if err := problem.Solve(); err != nil {
		t.Fatal(err)
	}
	return -problem.Objective()
}

// LaterRewards is the most, either way, that the stages after the first few can add. The oracles reach any horizon.
func LaterRewards(g *Game, stages int) float64 {
	if g.Horizon > 0 {
		return 0
	}
	return 10 * math.Pow(g.Beta, float64(stages)) / (1 - g.Beta)
}

const (
	// OracleStages is how far the oracles look.
	OracleStages = 4
	// OracleError is that of their LPs, in values of about 10.
	OracleError = 1e-5
)

type branch struct {
	action int
	seen   game.Observation
}
