package planfile

import (
	"fmt"
	"math"

	"quarry/game"
)

// A Directory holds the coordinates of a plan's states, side by side, and finds a state's number from them.
type Directory struct {
	locals      []int
	starts      []int // of each state's coordinates, and their end
	coordinates []float64
	slots       []int32 // an open hash table of numbers, each plus 1
}

// State returns the state with a number. Its coordinates are shared: do not change them.
func (d *Directory) State(number int) game.State {
	from, to := d.starts[number], d.starts[number+1]
	return game.State{Local: d.locals[number], Env: d.coordinates[from:to:to]}
}

// Number returns -1 for a state that the plan does not list.
func (d *Directory) Number(s game.State) int { return int(*d.slotOf(s)) - 1 }

func (d *Directory) slotOf(s game.State) *int32 {
	const odd = 0x9e3779b97f4a7c15
	hash := uint64(s.Local)
	for _, x := range s.Env {
		hash = (hash ^ hash>>32) * odd
		hash += math.Float64bits(x)
	}
	hash = (hash ^ hash>>32) * odd
	for at := int(hash >> 32 * uint64(len(d.slots)) >> 32); ; at = (at + 1) % len(d.slots) {
		if slot := &d.slots[at]; *slot == 0 || Same(d.State(int(*slot)-1), s) {
			return slot
		}
	}
}

// Same reports whether two states are equal bit for bit.
func Same(a, b game.State) bool {
	if a.Local != b.Local || len(a.Env) != len(b.Env) {
		return false
	}
	for i, x := range a.Env {
		if math.Float64bits(x) != math.Float64bits(b.Env[i]) {
			return false
		}
	}
	return true
}

// Reach finds the plan's states, by following their origins through the model.
func (p *Plan) Reach(m game.Model) (*Directory, error) {
	count := p.States.Len
	d := &Directory{locals: make([]int, 0, count), starts: make([]int, 1, count+1), slots: make([]int32, 2*count+1)}
	start := m.Start()
	parent, pursuerActions, evaderActions := -1, 0, 0
	for i, s := range p.States.All {
		var reached game.State
		if s.Parent < 0 {
			if s.Outcome >= len(start) {
				return nil, fmt.Errorf("state %d is not among the game's first states", i)
			}
			reached = start[s.Outcome].State
		} else {
			from := d.State(s.Parent)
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
			reached = next[s.Outcome].State
		}
		slot := d.slotOf(reached)
		if *slot != 0 {
			return nil, fmt.Errorf("states %d and %d are the same", *slot-1, i)
		}
		if i == 0 {
			d.coordinates = make([]float64, 0, count*len(reached.Env))
		}
		d.locals, d.coordinates = append(d.locals, reached.Local), append(d.coordinates, reached.Env...)
		d.starts, *slot = append(d.starts, len(d.coordinates)), int32(i+1)
	}
	return d, nil
}
