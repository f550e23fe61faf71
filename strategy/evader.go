package strategy

import (
	"quarry/game"
	"quarry/strategy/internal/online"
)

// An Evader plays the paper's Algorithm 2: it infers what the pursuer may believe,
// and concedes at most the plan's upper bound to any pursuer, in expectation.
//
// Call Begin, then Decide and Observe in turn. It is not safe for concurrent use.
type Evader struct {
	player *online.Evader
	fault  error // why the plan cannot be played; it keeps an episode from beginning
}

// NewEvader returns an evader that follows plan.
func NewEvader(plan *Plan, options PlayerOptions) *Evader {
	playable, err := plan.playable()
	if err != nil {
		return &Evader{player: new(online.Evader), fault: err}
	}
	return &Evader{player: online.NewEvader(playable, online.PlayerOptions(options))}
}

// Begin starts an episode, in which the pursuer first perceives agent.
func (e *Evader) Begin(episode int, agent game.AgentState) error {
	if e.fault != nil {
		return e.fault
	}
	return e.player.Begin(episode, agent)
}

// Rejoin takes up an episode in its course. The guarantee restarts, from the
// state that Decide is next given, as if the pursuer had seen it.
func (e *Evader) Rejoin(episode, stage int, agent game.AgentState) error {
	if e.fault != nil {
		return e.fault
	}
	return e.player.Rejoin(episode, stage, agent)
}

// Decide draws the evader's action in the true state. Until Observe, it returns the same decision
// again. A state that the model rules out is no error: the decision says that the guarantee restarts.
func (e *Evader) Decide(now game.State) (Decision, error) {
	d, err := e.player.Decide(now)
	return Decision(d), err
}

// Observe ends the stage with the pursuer's action, and what the pursuer then perceives.
func (e *Evader) Observe(pursuerAction int, seen game.Observation) error {
	return e.player.Observe(pursuerAction, seen)
}

// MarshalBinary saves the evader's inferred belief, cover and any move that it
// has drawn. The bytes are for the same release and plan, and are as secret as the move.
func (e *Evader) MarshalBinary() ([]byte, error) {
	if e.fault != nil {
		return nil, e.fault
	}
	return e.player.MarshalBinary()
}

// UnmarshalBinary restores what MarshalBinary saved. The guarantee goes on unbroken.
func (e *Evader) UnmarshalBinary(data []byte) error {
	if e.fault != nil {
		return e.fault
	}
	return e.player.UnmarshalBinary(data)
}
