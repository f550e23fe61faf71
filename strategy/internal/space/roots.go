package space

import (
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

// firstStates returns the first states that are not settled, by agent state, and their chances.
func (sp *Space) firstStates() (groups [][]*State, chance map[*State]float64, err error) {
	belief, err := sp.start()
	if err != nil {
		return nil, nil, err
	}
	sp.settled, chance = 0, map[*State]float64{}
	groupOf := map[game.AgentState]int{}
	for i, particle := range belief {
		if particle.Weight == 0 {
			continue
		}
		s, err := sp.Index.Meet(particle.State, Origin{Outcome: i})
		if err != nil {
			return nil, nil, err
		}
		if s.Settled {
			sp.settled += particle.Weight * s.Corner
			continue
		}
		if _, known := groupOf[s.Agent]; !known {
			groupOf[s.Agent] = len(groups)
			groups = append(groups, nil)
		}
		groups[groupOf[s.Agent]] = append(groups[groupOf[s.Agent]], s)
		chance[s] += particle.Weight
	}
	return groups, chance, nil
}

// FindRoots places the first beliefs in the earliest blocks that hold them.
func (sp *Space) FindRoots() error {
	groups, chance, err := sp.firstStates()
	if err != nil {
		return err
	}
	for _, group := range groups {
		b, err := sp.blockFor(group)
		if err != nil {
			return err
		}
		belief := make([]float64, len(b.States))
		for i, s := range b.States {
			belief[i] = chance[s]
		}
		sp.Roots = append(sp.Roots, Root{Block: b, Belief: belief})
	}
	return nil
}

// Bounds is an interval that holds the value of a game.
type Bounds struct{ Lower, Upper float64 }

// Gap is the width of the interval: the ε within which both players are optimal.
func (b Bounds) Gap() float64 { return b.Upper - b.Lower }
