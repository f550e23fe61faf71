package planfile

import (
	"fmt"

	"quarry/game"
)

// Reach returns the plan's states, by following their origins through the model.
func (p *Plan) Reach(m game.Model) ([]game.State, error) {
	states, start := make([]game.State, p.States.Len), m.Start()
	parent, pursuerActions, evaderActions := -1, 0, 0
	for i, s := range p.States.All {
		if s.Parent < 0 {
			if s.Outcome >= len(start) {
				return nil, fmt.Errorf("state %d is not among the game's first states", i)
			}
			states[i] = start[s.Outcome].State
			continue
		}
		from := states[s.Parent]
		if s.Parent != parent {
			parent, pursuerActions, evaderActions = s.Parent, m.PursuerActions(game.AgentStateOf(m, from)), m.EvaderActions(from)
		}
		var next []game.Outcome
		if s.PursuerAction < pursuerActions && s.EvaderAction < evaderActions {
			_, next = m.Step(from, s.PursuerAction, s.EvaderAction)
		}
		if s.Outcome >= len(next) {
			return nil, fmt.Errorf("the game has no step that leads to state %d", i)
		}
		states[i] = next[s.Outcome].State
	}
	return states, nil
}
