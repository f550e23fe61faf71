// Package game defines one-sided neuro-symbolic stochastic games, and reads
// the two kinds that quarry ships: arenas and .osposg files.
//
// Two players choose at once, stage after stage. The pursuer maximises the
// discounted sum of rewards and sees only its [AgentState]. The evader
// minimises that sum and sees everything but the move being chosen. In the
// paper's letters the pursuer is Ag₁, the evader Ag₂, an [AgentState] is s₁,
// [State.Env] is s_E and [Model.Percept] is obs₁.
package game

import "math"

// A Model is the rules of a game. Its methods must be pure functions, safe to
// call from several goroutines, and must not change the states they are given.
//
// Two states are the same only if they are equal bit for bit. Pass computed
// coordinates through [Snap], so that rounding error does not split one state
// into many. A plan names a state by the way it is reached, so it fits only a
// model that numbers its actions and orders its outcomes as before.
type Model interface {
	// Discount is the weight of the next stage against this one, in (0, 1).
	Discount() float64

	// RewardRange bounds every reward that Step can return.
	RewardRange() (least, greatest float64)

	// Start is the distribution of the first state. Both players know it.
	Start() Belief

	// Percept is what the pursuer's perception makes of s, right or wrong.
	Percept(s State) int

	// PursuerActions is the number of actions open to the pursuer, at least 1.
	PursuerActions(agent AgentState) int

	// EvaderActions is the number of actions open to the evader, at least 1.
	EvaderActions(s State) int

	// Step gives the reward for playing two actions in s, and what may follow.
	// Whatever the probabilities lack of 1 is the chance that the game ends.
	Step(s State, pursuerAction, evaderAction int) (reward float64, next []Outcome)
}

// Capped is a [Model] that knows a tighter limit on its return than the
// greatest reward at every stage, as a game that ends when it pays does. It
// helps only where the states are too many to list.
type Capped interface {
	// ReturnCeiling is a number c ≥ 0 for which every Step's reward, plus c
	// times the discount and the chance of going on, is at most c.
	ReturnCeiling() float64
}

// A State is everything that decides the future of a game.
type State struct {
	Local int       // the pursuer's own discrete state, which both players see
	Env   []float64 // the continuous environment, which only the evader sees
}

// An AgentState is the part of a state that the pursuer knows.
type AgentState struct {
	Local   int
	Percept int
}

// An Outcome is one way a stage can turn out.
type Outcome struct {
	State       State
	Probability float64
	// Signal is told to the pursuer beside its next agent state. It carries
	// observations that belong to a transition; most models leave it 0.
	Signal int
}

// An Observation is all that the pursuer learns from a stage that does not end the game.
type Observation struct {
	Agent  AgentState
	Signal int
}

// A Belief is a distribution over finitely many states.
type Belief []Particle

// A Particle is one state of a belief, with its probability.
type Particle struct {
	State  State
	Weight float64
}

// AgentStateOf returns what the pursuer knows of s.
func AgentStateOf(m Model, s State) AgentState {
	return AgentState{Local: s.Local, Percept: m.Percept(s)}
}

// Snap rounds x to nine decimals: a nanometre, if x is in metres.
func Snap(x float64) float64 {
	const steps = 1e9
	return math.Round(x*steps)/steps + 0 // adding 0 turns -0 into 0
}
