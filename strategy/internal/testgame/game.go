// Package testgame holds small games for the solver's tests, and values them in ways that share nothing with it.
package testgame

import (
	"math/rand/v2"

	"quarry/game"
	"quarry/strategy/internal/vector"
)

// A Game is a small game given by tables. With a horizon, it counts its stages in the local state, and ends.
type Game struct {
	Beta     float64 // the discount
	Horizon  int
	First    []float64
	Percepts []int
	Pursuer  []int // actions, by percept
	Evader   []int
	Steps    map[[3]int]Step
}

// A Step is what a state and two actions give.
type Step struct {
	Reward   float64
	Outcomes []game.Outcome
}

// State returns the state with a number.
func State(number int) game.State { return game.State{Env: []float64{float64(number)}} }

// Discount implements [game.Model].
func (g *Game) Discount() float64 { return g.Beta }

// RewardRange implements [game.Model].
func (g *Game) RewardRange() (float64, float64) { return -10, 10 }

// Percept implements [game.Model].
func (g *Game) Percept(s game.State) int { return g.Percepts[int(s.Env[0])] }

// PursuerActions implements [game.Model].
func (g *Game) PursuerActions(a game.AgentState) int { return g.Pursuer[a.Percept] }

// EvaderActions implements [game.Model].
func (g *Game) EvaderActions(s game.State) int { return g.Evader[int(s.Env[0])] }

// Start implements [game.Model].
func (g *Game) Start() (b game.Belief) {
	for s, weight := range g.First {
		b = append(b, game.Particle{State: State(s), Weight: weight})
	}
	return b
}

// Step implements [game.Model].
func (g *Game) Step(s game.State, pursuerAction, evaderAction int) (float64, []game.Outcome) {
	step := g.Steps[[3]int{int(s.Env[0]), pursuerAction, evaderAction}]
	if g.Horizon == 0 {
		return step.Reward, step.Outcomes
	}
	if s.Local+1 == g.Horizon {
		return step.Reward, nil
	}
	return step.Reward, vector.Map(step.Outcomes, func(o game.Outcome) game.Outcome { o.State.Local = s.Local + 1; return o })
}

// Random has rewards of both signs, actions that vary by state, signals, and steps that may end it.
// Half of the games have whole rewards and sure outcomes, which makes their LPs degenerate.
func Random(seed uint64, discount float64, horizon int) *Game {
	r := rand.New(rand.NewPCG(seed, 1))
	states, coarse, signals := 2+r.IntN(4), seed%2 == 0, seed%3 == 0
	g := &Game{Beta: discount, Horizon: horizon, Pursuer: []int{2, 1 + r.IntN(3)}, Steps: map[[3]int]Step{}}
	for s := range states {
		g.First = append(g.First, float64(r.IntN(3)+1-min(s, 1)))
		g.Percepts, g.Evader = append(g.Percepts, r.IntN(2)), append(g.Evader, 1+r.IntN(3))
		if signals {
			g.Percepts[s] = 0
		}
	}
	vector.Normalise(g.First)
	for s := range states {
		for a := range g.Pursuer[g.Percepts[s]] {
			for e := range g.Evader[s] {
				step, chances := Step{Reward: 20*r.Float64() - 10}, []float64{r.Float64(), r.Float64(), r.Float64() / 4}
				if coarse {
					step.Reward, chances = float64(10*(r.IntN(3)-1)), []float64{1, 0}
				}
				vector.Normalise(chances)
				for _, chance := range chances[:len(chances)-1] {
					outcome := game.Outcome{State: State(r.IntN(states)), Probability: chance}
					if signals {
						outcome.Signal = r.IntN(2)
					}
					step.Outcomes = append(step.Outcomes, outcome)
				}
				g.Steps[[3]int{s, a, e}] = step
			}
		}
	}
	return g
}

// Each returns one of a series of games. They alternate between those that the
// oracles value exactly, and endless ones whose later stages count for little.
func Each(seed uint64) *Game {
	if seed%4 >= 2 {
		return Random(seed, 0.2, 0)
	}
	return Random(seed, 0.9, OracleStages)
}
