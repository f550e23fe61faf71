package space

import (
	"encoding/binary"
	"errors"
	"math"

	"quarry/game"
	"quarry/strategy/internal/planfile"
)

// A Catalogue holds many states and their corners in little memory. A [State] is made only for those that are met.
type Catalogue interface {
	Len() int
	// Number returns -1 for a state that the catalogue lacks.
	Number(game.State) int
	Record(number int) *planfile.State
}

// A StateIndex gives each state that is met one identity. It is not safe for concurrent use.
type StateIndex struct {
	*Rules
	Catalogue Catalogue         // may be nil
	base      map[string]*State // of a sealed index that this one extends
	Sealed    bool              // it belongs to a plan, and takes no more states
	// OnlyEnds says that a state counts as settled only if the game ends in it.
	OnlyEnds bool
	known    map[string]*State
	List     []*State
	Pairs    int // of actions, over the expanded states
	key      []byte
	// Stop, unless nil, is asked every so many outcomes whether to give up an expansion, with [ErrStopped].
	Stop     func() bool
	outcomes int
}

// ErrStopped ends an expansion that the budget leaves no time or memory for.
var ErrStopped = errors.New("the solve has stopped")

// stopped counts outcomes, since one state may have millions.
func (t *StateIndex) stopped(outcomes int) bool {
	const outcomesPerLook = 1 << 11
	if t.outcomes += outcomes; t.outcomes < outcomesPerLook {
		return false
	}
	t.outcomes = 0
	return t.Stop != nil && t.Stop()
}

func newStateIndex(r *Rules) *StateIndex {
	return &StateIndex{Rules: r, known: map[string]*State{}}
}

// Extended returns an index that starts with the states of a sealed one and with keep, and takes new states by itself.
func (t *StateIndex) Extended(keep []*State) *StateIndex {
	more := newStateIndex(t.Rules)
	more.base, more.Catalogue, more.OnlyEnds = t.known, t.Catalogue, t.OnlyEnds
	for _, s := range keep {
		if more.Find(s.State) == nil {
			s.Origin = Origin{} // which would keep all its ancestors alive
			more.known[string(more.key)] = s
		}
	}
	return more
}

func appendKey(key []byte, s game.State) []byte {
	key = binary.LittleEndian.AppendUint64(key, uint64(s.Local))
	for _, x := range s.Env {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(x))
	}
	return key
}

// Find returns nil for a state that was never met.
func (t *StateIndex) Find(s game.State) *State {
	t.key = appendKey(t.key[:0], s)
	if planned := t.base[string(t.key)]; planned != nil {
		return planned
	}
	return t.known[string(t.key)]
}

// Add enters a new state, of which only the catalogue knows anything.
func (t *StateIndex) Add(s game.State, from Origin) *State {
	met := &State{State: s, Agent: game.AgentStateOf(t.Model, s), Number: len(t.List), Origin: from, Corner: t.Span}
	if t.Catalogue != nil {
		if number := t.Catalogue.Number(s); number >= 0 {
			record := t.Catalogue.Record(number)
			met.Catalogued, met.Number, met.Settled, met.Corner, met.CornerStrategy = true, number, record.Settled, record.Corner, record.Strategy
		}
	}
	t.key = appendKey(t.key[:0], s)
	t.known[string(t.key)] = met
	t.List = append(t.List, met)
	return met
}

// Meet returns the state's identity, and gives it one if it is new.
func (t *StateIndex) Meet(s game.State, from Origin) (*State, error) {
	if met := t.Find(s); met != nil {
		return met, nil
	}
	if t.Sealed {
		return nil, errMisfit
	}
	met := t.Add(s, from)
	if met.Catalogued {
		return met, nil
	}
	if t.OnlyEnds {
		gain, next, err := t.Step(s, 0, 0)
		if len(next) == 0 {
			met.Settled, met.Corner = true, gain
		}
		return met, err
	}
	if value, settled := t.settledValue(s, 1); settled {
		met.Settled, met.Corner = true, value
		// The proof of its value needs its successors.
		if _, err := t.Follow(met); err != nil {
			return nil, err
		}
	}
	return met, nil
}

func (t *StateIndex) expand(s *State) (*Steps, error) {
	if s.steps == nil {
		found, err := t.Follow(s)
		if err != nil {
			return nil, err
		}
		s.steps = found
		t.Pairs += len(found.Gains)
	}
	return s.steps, nil
}

// Follow asks the model for every step from a state.
func (t *StateIndex) Follow(s *State) (*Steps, error) {
	pursuerActions, evaderActions, err := t.Actions(s.State, s.Agent)
	if err != nil {
		return nil, err
	}
	pairs := pursuerActions * evaderActions
	found := &Steps{pursuerActions, evaderActions, make([]float64, pairs), make([]int32, pairs+1), make([]Successor, 0, pairs)}
	for pair := range pairs {
		from := Origin{Parent: s, PursuerAction: pair / evaderActions, EvaderAction: pair % evaderActions}
		if found.Gains[pair], found.successors, err = t.FollowPair(found.successors, from); err != nil {
			return nil, err
		}
		found.first[pair+1] = int32(len(found.successors))
		if !s.Settled && t.stopped(1+int(found.first[pair+1]-found.first[pair])) {
			return nil, ErrStopped
		}
	}
	return found, nil
}

// FollowPair appends the successors of one step to list, and returns the step's gain with the worth of the settled ones.
func (t *StateIndex) FollowPair(list []Successor, from Origin) (float64, []Successor, error) {
	gain, outcomes, err := t.Step(from.Parent.State, from.PursuerAction, from.EvaderAction)
	if err != nil {
		return 0, nil, err
	}
	for i, outcome := range outcomes {
		if outcome.Probability == 0 {
			continue
		}
		from.Outcome = i
		next, err := t.Meet(outcome.State, from)
		if err != nil {
			return 0, nil, err
		}
		if next.Settled {
			gain += t.Discount * outcome.Probability * next.Corner
		} else {
			list = append(list, Successor{next, outcome.Probability, outcome.Signal})
		}
	}
	return gain, list, nil
}
