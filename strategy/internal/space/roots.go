package space

import (
	"errors"
	"slices"

	"quarry/game"
	"quarry/strategy/internal/vector"
)

// A Root is the first belief under one of the agent states that the game may start in.
type Root struct {
	Block  *Block
	Belief []float64 // sums to the chance of that agent state
	// The best entries known for the belief.
	Alpha *Alpha
	Cover []Share[*Point]
}

// Lower is what the root's alpha earns.
func (r *Root) Lower() float64 {
	if r.Alpha == nil {
		return 0
	}
	return vector.Dot(r.Belief, r.Alpha.Values)
}

// Upper is what the root's cover concedes.
func (r *Root) Upper() float64 { return CoverCost(r.Block, slices.Clone(r.Belief), r.Cover) }

// Bounds returns the bounds on the game's value that roots give, which are the space's own or a copy of them.
func (sp *Space) Bounds(roots []Root) Bounds {
	b := Bounds{sp.MinReturn + sp.settled, sp.MinReturn + sp.settled}
	for _, r := range roots {
		b.Lower, b.Upper = b.Lower+r.Lower(), b.Upper+r.Upper()
	}
	// Where the bounds meet, rounding can cross them. Any more is a fault, and must show.
	if b.Gap() < 0 && b.Gap() > -10*ProbabilityRounding*sp.Span/(1-sp.Discount) {
		b.Lower, b.Upper = b.Upper, b.Lower
	}
	return b
}

// A firstBelief is the first states under one agent state, which are not settled, and their chances.
type firstBelief struct {
	states  []*State
	chances []float64
}

// firstBeliefs gives each first state as fold makes it, unless that is nil.
func (sp *Space) firstBeliefs(fold func(game.State) game.State) (beliefs []firstBelief, err error) {
	belief, err := sp.Start()
	if err != nil {
		return nil, err
	}
	sp.settled = 0
	groupOf := map[game.AgentState]int{}
	for i, particle := range belief {
		if particle.Weight == 0 {
			continue
		}
		agent := game.AgentStateOf(sp.Model, particle.State)
		if fold != nil {
			particle.State = fold(particle.State)
		}
		s, err := sp.Index.Meet(particle.State, Origin{Outcome: i})
		if err != nil {
			return nil, err
		}
		if s.Settled {
			sp.settled += particle.Weight * s.Corner
			continue
		}
		if _, _, err := sp.Actions(s.State, s.Agent); err != nil {
			return nil, err
		}
		if _, known := groupOf[agent]; !known {
			groupOf[agent] = len(beliefs)
			beliefs = append(beliefs, firstBelief{})
		}
		b := &beliefs[groupOf[agent]]
		b.states, b.chances = append(b.states, s), append(b.chances, particle.Weight)
	}
	return beliefs, nil
}

// FindRoots places the first beliefs in the earliest blocks that hold them. fold, unless nil, gives the space's own state for one of the game's.
func (sp *Space) FindRoots(fold func(game.State) game.State) error {
	beliefs, err := sp.firstBeliefs(fold)
	if err != nil {
		return err
	}
	for _, first := range beliefs {
		b, err := sp.blockFor(first.states)
		if err != nil {
			return err
		}
		belief := make([]float64, len(b.States))
		for i, s := range first.states {
			if s.PlaceIn(b) < 0 {
				return errors.New("no block holds all the first states that the pursuer perceives alike")
			}
			belief[s.PlaceIn(b)] += first.chances[i]
		}
		sp.Roots = append(sp.Roots, Root{Block: b, Belief: belief})
	}
	return nil
}

// Bounds is an interval that holds the value of a game.
type Bounds struct{ Lower, Upper float64 }

// Gap is the width of the interval: the ε within which both players are optimal.
func (b Bounds) Gap() float64 { return b.Upper - b.Lower }
