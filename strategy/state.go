package strategy

import (
	"encoding/binary"
	"math"
	"slices"

	"quarry/game"
)

// A state is a state of the game, and what is known of it whatever the belief.
type state struct {
	game.State
	agent  game.AgentState
	number int
	origin origin

	// A settled state is worth its corner however it is played. It belongs to no belief.
	settled bool
	// The corner is the most that the evader concedes from here to a pursuer who
	// sees everything, by playing dodge. With no dodge it is the rules' span.
	corner float64
	dodge  []float64

	steps   *steps // nil until the state is expanded
	holders []holder
}

// A holder is a block that holds a state, and the state's place in it.
type holder struct {
	block *block
	place int
}

// placeIn returns -1 if b does not hold s.
func (s *state) placeIn(b *block) int {
	i, held := slices.BinarySearchFunc(s.holders, b.number, func(h holder, number int) int { return h.block.number - number })
	if !held {
		return -1
	}
	return s.holders[i].place
}

// An origin says how a state was first reached: as an outcome of a step from
// its parent or, with no parent, as a particle of the start.
type origin struct {
	parent                      *state
	pursuerAction, evaderAction int
	outcome                     int
}

// steps holds what follows each pair of actions, numbered pursuerAction × evaderActions + evaderAction.
type steps struct {
	pursuerActions, evaderActions int
	gains                         []float64 // with the worth of settled successors included
	first                         []int32   // each pair's first successor, and the end
	successors                    []successor
}

type successor struct {
	state       *state
	probability float64
	signal      int
}

func (s successor) observation() game.Observation {
	return game.Observation{Agent: s.state.agent, Signal: s.signal}
}

func (t *steps) of(pursuerAction, evaderAction int) (gain float64, next []successor) {
	pair := pursuerAction*t.evaderActions + evaderAction
	return t.gains[pair], t.successors[t.first[pair]:t.first[pair+1]]
}

func (t *steps) sameEffect(pursuerA, evaderA, pursuerB, evaderB int) bool {
	gainA, nextA := t.of(pursuerA, evaderA)
	gainB, nextB := t.of(pursuerB, evaderB)
	return gainA == gainB && slices.Equal(nextA, nextB)
}

// A stateTable gives each state that is met one identity. It is not safe for concurrent use.
type stateTable struct {
	*rules
	base   map[string]*state // of a sealed table that this one extends
	sealed bool              // it belongs to a plan, and takes no more states
	known  map[string]*state
	list   []*state
	pairs  int // of actions, over the expanded states
	key    []byte
}

func newStateTable(r *rules) *stateTable {
	return &stateTable{rules: r, known: map[string]*state{}}
}

func appendKey(key []byte, s game.State) []byte {
	key = binary.LittleEndian.AppendUint64(key, uint64(s.Local))
	for _, x := range s.Env {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(x))
	}
	return key
}

// find returns nil for a state that was never met.
func (t *stateTable) find(s game.State) *state {
	t.key = appendKey(t.key[:0], s)
	if planned := t.base[string(t.key)]; planned != nil {
		return planned
	}
	return t.known[string(t.key)]
}

// add enters a new state, of which nothing is known.
func (t *stateTable) add(s game.State, from origin) *state {
	met := &state{State: s, agent: game.AgentStateOf(t.model, s), number: len(t.list), origin: from, corner: t.span}
	t.key = appendKey(t.key[:0], s)
	t.known[string(t.key)] = met
	t.list = append(t.list, met)
	return met
}

func (t *stateTable) meet(s game.State, from origin) (*state, error) {
	if met := t.find(s); met != nil {
		return met, nil
	}
	if t.sealed {
		return nil, errMisfit
	}
	met := t.add(s, from)
	if value, settled := t.settledValue(s, 1); settled {
		met.settled, met.corner = true, value
		// The proof of its value needs its successors.
		if _, err := t.follow(met); err != nil {
			return nil, err
		}
	}
	return met, nil
}

func (t *stateTable) expand(s *state) (*steps, error) {
	if s.steps == nil {
		found, err := t.follow(s)
		if err != nil {
			return nil, err
		}
		s.steps = found
		t.pairs += len(found.gains)
	}
	return s.steps, nil
}

func (t *stateTable) follow(s *state) (*steps, error) {
	pursuerActions, evaderActions, err := t.actions(s.State, s.agent)
	if err != nil {
		return nil, err
	}
	pairs := pursuerActions * evaderActions
	found := &steps{pursuerActions, evaderActions, make([]float64, pairs), make([]int32, pairs+1), make([]successor, 0, pairs)}
	for pair := range pairs {
		from := origin{parent: s, pursuerAction: pair / evaderActions, evaderAction: pair % evaderActions}
		if found.gains[pair], found.successors, err = t.followPair(found.successors, from); err != nil {
			return nil, err
		}
		found.first[pair+1] = int32(len(found.successors))
	}
	return found, nil
}

// followPair appends the successors of one step to list, and returns the step's gain with the worth of the settled ones.
func (t *stateTable) followPair(list []successor, from origin) (float64, []successor, error) {
	gain, outcomes, err := t.step(from.parent.State, from.pursuerAction, from.evaderAction)
	if err != nil {
		return 0, nil, err
	}
	for i, outcome := range outcomes {
		if outcome.Probability == 0 {
			continue
		}
		from.outcome = i
		next, err := t.meet(outcome.State, from)
		if err != nil {
			return 0, nil, err
		}
		if next.settled {
			gain += t.discount * outcome.Probability * next.corner
		} else {
			list = append(list, successor{next, outcome.Probability, outcome.Signal})
		}
	}
	return gain, list, nil
}

// dodgeWeight is the chance of an action under the state's dodge. Where none is known, any will do.
func (s *state) dodgeWeight(evaderAction, evaderActions int) float64 {
	if s.dodge == nil {
		return 1 / float64(evaderActions)
	}
	return s.dodge[evaderAction]
}
