package table

import (
	"slices"

	"quarry/strategy/internal/factored"
	"quarry/strategy/internal/search/lanes"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// A station is an orbit of teams, as the table sees it.
type station struct {
	*factored.Orbit
	// The evader is hidden at the places of the orbit's largest block. At all others it is valued by its corner.
	block  *space.Block
	hidden []int32
	// The cases that the evader may play from each hidden place, one place after another, and how many each has.
	cases []int32
	sizes []int32
	// The places to which those lead. A node is a distribution over them.
	support []int32
	// Each edge of those cases, as terms: from the weights of a hidden place and a case to a flow, and from a price to a case's cost.
	flows, costs []lanes.Term
	gains        []float32 // by hidden place
	// By place of the support: the most that weight there concedes, if no node covers it.
	ceilings []float32

	arrivals []*arrival   // one for each orbit that the actions may lead to
	moves    []lanes.Term // A is an action, and Sum an arrival that it leads to, with the chance Factor

	parts []nodePart
}

// An arrival is the pursuers coming to a station, with the evader spread as one of the nodes of
// the station that they left. For each of those nodes it holds a strategy of the evader, and so a point.
type arrival struct {
	from, to *station    // from is nil at the start of the game
	root     int         // at the start, its number
	first    []lanes.Row // at the start, the weight of each hidden place; the same in every lane
	// For each hidden place, its index in the support that it comes from, or -1.
	source  []int32
	corners []float32 // by place of that support
	parts   []arrivalPart
	number  int
}

// layOut returns a station for each orbit, and an arrival for each root at which the evader is hidden.
func layOut(g *factored.Game, scale float64) (stations []*station, starts []*arrival) {
	stations = vector.Map(g.Orbits, func(o *factored.Orbit) *station { return newStation(g, o, scale) })
	for _, s := range stations {
		for a, action := range s.Actions {
			for _, m := range action.Moves {
				to := stations[m.To.Number]
				i := slices.IndexFunc(s.arrivals, func(known *arrival) bool { return known.to == to })
				if i < 0 {
					i, s.arrivals = len(s.arrivals), append(s.arrivals, &arrival{from: s, to: to, source: vector.Map(to.hidden, func(place int32) int32 {
						return int32(slices.Index(s.support, place))
					}), corners: vector.Map(s.support, func(place int32) float32 { return float32(scale * to.Corners[place]) })})
				}
				s.moves = append(s.moves, lanes.Term{Sum: int32(i), A: int32(a), Factor: float32(m.Probability)})
			}
		}
	}
	for i, r := range g.Roots {
		if o, _ := g.PartsOf(r.Block.States[0]); stations[o.Number].block == r.Block {
			mass := vector.Sum(r.Belief)
			starts = append(starts, &arrival{root: i, to: stations[o.Number], first: vector.Map(r.Belief, func(w float64) lanes.Row { return lanes.All(float32(w / mass)) })})
		}
	}
	return stations, starts
}

func newStation(g *factored.Game, o *factored.Orbit, scale float64) *station {
	s := &station{Orbit: o}
	for place := range int32(g.Places) {
		if b, _ := g.BlockAt(o, place); b != nil && (s.block == nil || len(b.States) > len(s.block.States)) {
			s.block = b
		}
	}
	if s.block == nil {
		return s
	}
	// A node says only where the evader goes, so it cannot tell which of it a pursuer would stop. Such moves are never played.
	mayFail := map[int32]bool{}
	for _, action := range o.Actions {
		for _, m := range action.Moves {
			for _, e := range m.Blocked {
				mayFail[g.Edges[e].Case] = true
			}
		}
	}
	for i, state := range s.block.States {
		_, place := g.PartsOf(state)
		before := len(s.cases)
		for c := g.FirstCase[place]; c < g.FirstCase[place+1]; c++ {
			if !mayFail[c] {
				s.addCase(g, int32(i), c)
			}
		}
		if len(s.cases) == before {
			return &station{Orbit: o} // an evader with no sure move is left to the corners
		}
		s.gains = append(s.gains, float32(scale*o.Gains[place]))
		s.hidden, s.sizes = append(s.hidden, place), append(s.sizes, int32(len(s.cases)-before))
	}
	s.ceilings = vector.Map(s.support, func(place int32) (most float32) {
		for _, action := range o.Actions {
			value := 0.0
			for _, m := range action.Moves {
				value += m.Probability * m.To.Corners[place]
			}
			most = max(most, float32(scale*g.Discount*value))
		}
		return most
	})
	return s
}

func (s *station) addCase(g *factored.Game, hidden, c int32) {
	for _, e := range g.EdgesOf(c) {
		to := slices.Index(s.support, e.To)
		if to < 0 {
			to, s.support = len(s.support), append(s.support, e.To)
		}
		s.flows = append(s.flows, lanes.Term{Sum: int32(to), A: hidden, B: int32(len(s.cases)), Factor: float32(e.Probability)})
		s.costs = append(s.costs, lanes.Term{Sum: int32(len(s.cases)), A: int32(to), Factor: float32(e.Probability)})
	}
	s.cases = append(s.cases, c)
}
