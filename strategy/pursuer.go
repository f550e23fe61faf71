package strategy

import (
	"quarry/game"
	"quarry/strategy/internal/online"
)

// A Pursuer plays the paper's Algorithm 1, continual resolving. It earns at least
// the plan's lower bound against any evader, in expectation.
//
// Call Begin, then Decide and Observe in turn. It is not safe for concurrent use.
type Pursuer struct {
	player *online.Pursuer
	fault  error // why the plan cannot be played; it keeps an episode from beginning
}

// NewPursuer returns a pursuer that follows plan.
func NewPursuer(plan *Plan, options PlayerOptions) *Pursuer {
	playable, err := plan.playable()
	if err != nil {
		return &Pursuer{player: new(online.Pursuer), fault: err}
	}
	return &Pursuer{player: online.NewPursuer(playable, online.PlayerOptions(options))}
}

// Begin starts an episode, in which the pursuer first perceives agent.
func (p *Pursuer) Begin(episode int, agent game.AgentState) error {
	if p.fault != nil {
		return p.fault
	}
	return p.player.Begin(episode, agent)
}

// Rejoin takes up an episode in its course, knowing only what the pursuer now perceives. The guarantee restarts.
func (p *Pursuer) Rejoin(episode, stage int, agent game.AgentState) error {
	if p.fault != nil {
		return p.fault
	}
	return p.player.Rejoin(episode, stage, agent)
}

// Decide draws the pursuer's action for this stage. Until Observe, it returns the same decision again.
func (p *Pursuer) Decide() (Decision, error) {
	d, err := p.player.Decide()
	return Decision(d), err
}

// Observe ends the stage with what the pursuer then perceives. An observation that
// the model rules out is no error: the next decision says that the guarantee restarts.
func (p *Pursuer) Observe(seen game.Observation) error {
	return p.player.Observe(seen)
}

// End tells the pursuer that the last stage ended the game, as a capture does. Only learning needs it.
func (p *Pursuer) End() error {
	return p.player.End()
}

// MarshalBinary saves the pursuer's belief, promise, habits and any move that it
// has drawn. The bytes are for the same release and plan, and are as secret as the move.
func (p *Pursuer) MarshalBinary() ([]byte, error) {
	if p.fault != nil {
		return nil, p.fault
	}
	return p.player.MarshalBinary()
}

// UnmarshalBinary restores what MarshalBinary saved. The guarantee goes on unbroken.
func (p *Pursuer) UnmarshalBinary(data []byte) error {
	if p.fault != nil {
		return p.fault
	}
	return p.player.UnmarshalBinary(data)
}
