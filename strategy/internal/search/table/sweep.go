package table

import (
	"math"

	"quarry/strategy/internal/search/lanes"
)

// steps is how far one sweep moves each thing.
type steps struct {
	strategy, shares, spread, pursuer lanes.Descent
	prices                            lanes.Ascent
}

// stepsAt returns the steps at a phase of the training, from 0 to 1. The evader's shrink, and
// the prices' grow, until the covers fit. The shares must move much faster than the nodes.
func stepsAt(phase float64) steps {
	between := func(first, last float64) float32 { return float32(first * math.Pow(last/first, phase)) }
	mixing := between(0.05, 0.01)
	strategy, shares := between(0.06, 0.002), between(0.6, 0.02)
	spread, pursuer := between(0.03, 0.001), between(0.06, 0.18)
	if phase > 0.92 {
		spread = 0 // so that the covers can settle
	}
	const least = 5e-6 // from which a weight can still come back
	return steps{
		strategy: lanes.Descent{Step: strategy, Decay: strategy * mixing, Least: least},
		shares:   lanes.Descent{Step: -shares, Least: least},
		spread:   lanes.Descent{Step: spread, Decay: spread * mixing, Least: least},
		pursuer:  lanes.Descent{Step: -pursuer, Decay: pursuer * between(1, 0.05), Least: least},
		prices:   lanes.Ascent{Step: between(9, 170), Lookahead: 2, Damping: 3e-4},
	}
}

// sweep takes one step everywhere.
func (t *trainer) sweep() {
	for _, a := range t.starts {
		for part := range a.parts {
			copy(t.weights, a.first)
			t.used[0] = lanes.All(1 / float32(t.nodes))
			t.step(a, part, &t.used[0])
		}
	}
	for _, s := range t.stations {
		for part := 0; s.block != nil && part < len(s.parts); part++ {
			t.visit(s, part)
		}
	}
}

// cleared returns the first n rows, set to 0.
func cleared(rows []lanes.Row, n int) []lanes.Row {
	clear(rows[:n])
	return rows[:n]
}

func (t *trainer) oneGroup(size int) []int32 {
	t.group[0] = int32(size)
	return t.group[:]
}

// visit steps eight nodes of a station: what follows each action, the pursuer's answer, and the nodes themselves.
func (t *trainer) visit(s *station, part int) {
	const leastUsage = 1e-12 // a node that nothing uses still learns
	nodes := &s.parts[part]
	gradient, usage := cleared(t.gradient, len(s.support)), nodes.usage[0]
	for k := range lanes.Width {
		t.used[0][k] = -1 / (usage[k] + 1e-30)
	}
	lanes.AddScaled(gradient, nodes.prices, &t.used[0])
	clear(nodes.prices)
	clear(nodes.usage[:])

	used := cleared(t.used, len(s.arrivals))
	lanes.Accumulate(used, nodes.chances, one, s.moves)
	for i, a := range s.arrivals {
		for k := range lanes.Width {
			used[i][k] = t.discount*usage[k]*used[i][k] + leastUsage
		}
		t.follow(a, part, &used[i], &t.values[i], t.marginals[i])
	}

	actionValues := cleared(t.actionValues, len(s.Actions))
	for _, m := range s.moves {
		for k := range lanes.Width {
			actionValues[m.A][k] += m.Factor * t.values[m.Sum][k]
		}
	}
	before := t.before[:copy(t.before, nodes.chances)]
	lanes.Reweigh(nodes.chances, actionValues, t.values, t.oneGroup(len(s.Actions)), &t.pursuer)
	lanes.Dot(&t.values[0], nodes.chances, actionValues)
	for k := range lanes.Width {
		nodes.negatedValue[k] = -t.discount * t.values[0][k]
	}
	if t.spread.Step == 0 {
		return
	}

	// The nodes answer the pursuer's next strategy but one, which damps their circling round each other.
	for a := range before {
		for k := range lanes.Width {
			before[a][k] = t.discount * (2*nodes.chances[a][k] - before[a][k])
		}
	}
	lanes.Accumulate(cleared(used, len(used)), before, one, s.moves)
	for i := range s.arrivals {
		lanes.AddScaled(gradient, t.marginals[i][:len(gradient)], &used[i])
	}
	lanes.Reweigh(nodes.spread, gradient, t.values, t.oneGroup(len(gradient)), &t.spread)
}

// follow steps an arrival, and sets value to what it concedes. It leaves in marginals what a little more weight at each place of the nodes would.
func (t *trainer) follow(a *arrival, part int, usage, value *lanes.Row, marginals []lanes.Row) {
	spread := a.from.parts[part].spread
	lanes.Fill(marginals, a.corners)
	var beyond lanes.Row
	if a.to.block != nil {
		for i, source := range a.source {
			if source >= 0 {
				t.weights[i] = spread[source]
			} else {
				t.weights[i] = lanes.Row{}
			}
		}
		beyond = t.step(a, part, usage)
		for i, source := range a.source {
			if source >= 0 {
				marginals[source] = t.hiddenPrices[i]
			}
		}
	}
	lanes.Dot(value, spread, marginals)
	for k := range value {
		value[k] += beyond[k]
	}
}

// step improves an arrival's strategies, covers and prices, for the weights in t.weights. It leaves the price of
// each hidden place in t.hiddenPrices, and returns what the nodes concede beyond the prices of the flow that they cover.
func (t *trainer) step(a *arrival, part int, usage *lanes.Row) (beyond lanes.Row) {
	to, own := a.to, &a.parts[part]
	places := len(to.support)
	flows, covers, ahead := cleared(t.flows, places), cleared(t.covers, places), t.ahead[:places]
	lanes.Accumulate(flows, t.weights, own.chances, to.flows)

	// The weights of the nodes in the cover.
	covered := &t.covered
	lanes.Dot(covered, flows, t.overCovers)
	for k := range covered {
		if covered[k] > 1 {
			covered[k] = 1
		}
	}
	amounts := cleared(t.amounts, t.nodes)
	lanes.AddScaled(amounts, own.shares[:t.nodes], covered)
	for i := range to.parts {
		lanes.Product(covers, to.parts[i].spread, (*lanes.Tile)(amounts[i*lanes.Width:]))
	}
	lanes.Reprice(own.prices, ahead, flows, covers, to.ceilings, &t.prices)

	used := cleared(t.scaled, t.nodes)
	lanes.AddScaled(used, amounts, usage)

	// A node costs its value, less the prices of what it covers.
	savings := t.savings[:t.nodes+1]
	savings[t.nodes] = lanes.Row{}
	for i := range to.parts {
		nodes, tile := &to.parts[i], (*lanes.Tile)(savings[i*lanes.Width:])
		lanes.Fill(tile[:], nodes.negatedValue[:])
		lanes.Gram(tile, nodes.spread, ahead)
		// The nodes learn how much they are used, and at what prices. The product with the identity turns them into the lanes.
		t.turned = lanes.Tile{}
		lanes.Gram(&t.turned, used[i*lanes.Width:][:lanes.Width], identity[:])
		lanes.Product(nodes.prices, ahead, &t.turned)
		lanes.Product(nodes.usage[:], one, &t.turned)
	}
	lanes.Reweigh(own.shares, savings, cleared(t.costs, 1), t.oneGroup(len(savings)), &t.shares)
	for k := range beyond {
		beyond[k] = -covered[k] * t.costs[0][k]
	}

	costs := cleared(t.costs, len(to.cases))
	lanes.Accumulate(costs, ahead, one, to.costs)
	lanes.Fill(t.hiddenPrices, to.gains)
	lanes.Reweigh(own.chances, costs, t.hiddenPrices, to.sizes, &t.strategy)
	return beyond
}
