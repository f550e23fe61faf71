package table

import (
	"math"
	"slices"

	"quarry/strategy/internal/factored"
	"quarry/strategy/internal/search/lanes"
	"quarry/strategy/internal/space"
)

// Lighter weights are left out of a witness: they would cost more bytes than they gain value.
const (
	leastSpread = 2e-4
	leastChance = 2e-3
	leastShare  = 1e-3
)

// Weights are multiples of this, which packs well, and makes their sums exact.
const weightQuantum = 0x1p-15

func rounded(weight float32) float32 {
	return float32(math.Floor(float64(weight)/weightQuantum+0.5) * weightQuantum)
}

// A generation is the table at one moment, as witnesses. Point i of an arrival is that of node i of the station that it comes from.
type generation struct {
	game      *factored.Game
	nodes     int
	arrivals  []*arrival
	witnesses []witness // by arrival and node
	values    []float64
	points    []*space.Point // nil where there is no weight
}

// A witness is a strategy of the evader, and the nodes that cover where it goes.
type witness struct {
	weights []uint16 // by case, in quanta
	cover   []nodeShare
}

type nodeShare struct {
	node   int32
	weight float32
}

func newGeneration(g *factored.Game, t *trainer) *generation {
	gen := &generation{game: g, nodes: t.nodes, arrivals: t.arrivals()}
	gen.witnesses = make([]witness, len(gen.arrivals)*t.nodes)
	for i, a := range gen.arrivals {
		for node := 0; a.to.block != nil && node < t.nodes; node++ {
			gen.witnesses[i*t.nodes+node] = a.witness(node)
		}
	}
	return gen
}

func (a *arrival) witness(node int) witness {
	part, k := &a.parts[node/lanes.Width], node%lanes.Width
	w, first, mass := witness{weights: make([]uint16, len(a.to.cases))}, 0, float32(0)
	for i, size := range a.to.sizes {
		var weight float32
		if a.from == nil {
			weight = a.first[i][k]
		} else if a.source[i] >= 0 {
			weight = a.from.parts[node/lanes.Width].spread[a.source[i]][k]
		}
		if chances := part.chances[first : first+int(size)]; weight >= leastSpread {
			mass += weight
			split(w.weights[first:], int(rounded(weight)/weightQuantum), chances, k)
		}
		first += int(size)
	}
	if mass == 0 {
		return witness{}
	}
	// Weights that sum to at most 1 make the values a contraction.
	left := float32(1)
	for next, share := range part.shares[:len(part.shares)-1] {
		if weight := min(rounded(min(overCover*mass, 1)*share[k]), left); share[k] >= leastShare && weight > 0 {
			w.cover, left = append(w.cover, nodeShare{int32(next), weight}), left-weight
		}
	}
	return w
}

// split shares quanta among cases by their chances in one lane. The likeliest takes what the others leave.
func split(weights []uint16, quanta int, chances []lanes.Row, k int) {
	likeliest, left := 0, quanta
	for c := range chances {
		if chances[c][k] > chances[likeliest][k] {
			likeliest = c
		}
	}
	for c := range chances {
		if c != likeliest && chances[c][k] >= leastChance {
			weights[c] = uint16(min(int(float32(quanta)*chances[c][k]+0.5), left))
			left -= int(weights[c])
		}
	}
	weights[likeliest] = uint16(left)
}

// belief returns the weight of each hidden place, with room for a value after them.
func (w *witness) belief(s *station) []float64 {
	belief, weights := make([]float64, len(s.hidden), len(s.hidden)+1), w.weights
	for i, size := range s.sizes {
		for _, quanta := range weights[:size] {
			belief[i] += float64(quanta) * weightQuantum
		}
		weights = weights[size:]
	}
	return belief
}

// written returns the witness of a point as the space has them.
func (gen *generation) written(number int) (replies []space.Reply, next []space.Share[*space.Point]) {
	w, s := &gen.witnesses[number], gen.arrivals[number/gen.nodes].to
	c := 0
	for i, size := range s.sizes {
		for end := c + int(size); c < end; c++ {
			if w.weights[c] > 0 {
				replies = append(replies, space.Reply{State: int32(i), Action: gen.game.Cases[s.cases[c]].Action, Weight: float64(w.weights[c]) * weightQuantum})
			}
		}
	}
	for link, l := range s.block.Links {
		m := s.MoveOf(l)
		to := s.arrivals[slices.IndexFunc(s.arrivals, func(a *arrival) bool { return a.to.Orbit == m.To })]
		for i := 0; to.to.block == l.Target && i < len(w.cover); i++ {
			if p := gen.points[to.number*gen.nodes+int(w.cover[i].node)]; p != nil {
				next = append(next, space.Share[*space.Point]{Entry: p, Weight: m.Probability * float64(w.cover[i].weight), Link: int32(link)})
			}
		}
	}
	return replies, next
}
