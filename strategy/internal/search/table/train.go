package table

import (
	"math"
	"math/rand/v2"
	"slices"

	"quarry/strategy/internal/factored"
	"quarry/strategy/internal/search/lanes"
	"quarry/strategy/internal/vector"
)

// A nodePart is eight of a station's nodes, one in each lane.
type nodePart struct {
	spread       []lanes.Row // by place of the support: where the evader goes next
	chances      []lanes.Row // by action: the pursuer's answer
	negatedValue lanes.Row
	// Summed over the arrivals that use the nodes, in this sweep: how much, and at what prices by place.
	usage  [1]lanes.Row
	prices []lanes.Row
}

// An arrivalPart is the evader's strategies for eight of the nodes that an arrival comes from.
type arrivalPart struct {
	chances []lanes.Row // by case
	// By node of the station arrived at, and one more for what is left to the corners: the share of the weight that it is to cover.
	shares []lanes.Row
	prices []lanes.Row // by place of the support: what a little more weight there would concede
}

// A trainer improves the table by primal-dual multiplicative weights. Values are scaled so that the greatest is 100.
type trainer struct {
	stations []*station
	starts   []*arrival
	discount float32
	nodes    int
	steps

	// Working memory.
	weights, flows, covers, ahead, costs, amounts, savings, hiddenPrices []lanes.Row
	values, used, actionValues, before, gradient                         []lanes.Row
	marginals                                                            [][]lanes.Row
	scaled, overCovers                                                   []lanes.Row
	turned                                                               lanes.Tile
	covered                                                              lanes.Row
	group                                                                [1]int32
}

const (
	greatestValue = 100
	firstPrice    = 30
	// The nodes may cover a little more than the weight that there is, so that they can fit round it.
	overCover = 1.02
)

var (
	identity = lanes.Tile{{0: 1}, {1: 1}, {2: 1}, {3: 1}, {4: 1}, {5: 1}, {6: 1}, {7: 1}}
	one      = []lanes.Row{lanes.All(1)}
)

func newTrainer(g *factored.Game, stations []*station, starts []*arrival, nodes int) *trainer {
	t := &trainer{stations: stations, starts: starts, discount: float32(g.Discount), nodes: nodes}
	random := rand.New(rand.NewPCG(0, 2))
	longest := max(len(g.Cases), nodes+1)
	for _, s := range stations {
		longest = max(longest, len(s.Actions), len(s.arrivals))
		for range nodes / lanes.Width {
			s.parts = append(s.parts, nodePart{
				spread: randomWeights(random, len(s.support), 0.5), chances: randomWeights(random, len(s.Actions), 0),
				negatedValue: lanes.All(-firstPrice), prices: make([]lanes.Row, len(s.support)),
			})
		}
		for len(t.marginals) < len(s.arrivals) {
			t.marginals = append(t.marginals, make([]lanes.Row, g.Places))
		}
	}
	for i, a := range t.arrivals() {
		a.number = i
		for range nodes / lanes.Width {
			part := arrivalPart{shares: randomWeights(random, nodes+1, 1), prices: slices.Repeat([]lanes.Row{lanes.All(firstPrice)}, len(a.to.support))}
			for _, size := range a.to.sizes {
				part.chances = append(part.chances, randomWeights(random, int(size), 0)...)
			}
			part.chances = slices.Clone(part.chances) // with no room to spare
			a.parts = append(a.parts, part)
		}
	}
	for _, rows := range []*[]lanes.Row{
		&t.weights, &t.flows, &t.covers, &t.ahead, &t.costs, &t.amounts, &t.savings, &t.hiddenPrices, &t.values, &t.used, &t.actionValues, &t.before, &t.gradient, &t.scaled,
	} {
		*rows = make([]lanes.Row, longest)
	}
	t.overCovers = slices.Repeat([]lanes.Row{lanes.All(overCover)}, longest)
	return t
}

// randomWeights returns distributions whose logarithms vary by spread.
func randomWeights(random *rand.Rand, count int, spread float64) []lanes.Row {
	rows, weights := make([]lanes.Row, count), make([]float64, count)
	for k := range lanes.Width {
		for i := range weights {
			if weights[i] = 1; spread > 0 {
				weights[i] = math.Exp(spread * random.NormFloat64())
			}
		}
		vector.Normalise(weights)
		for i, w := range weights {
			rows[i][k] = float32(w)
		}
	}
	return rows
}

// arrivals returns them all, the starts first.
func (t *trainer) arrivals() []*arrival {
	all := slices.Clone(t.starts)
	for _, s := range t.stations {
		all = append(all, s.arrivals...)
	}
	return all
}
