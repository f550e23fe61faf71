package table

import (
	"fmt"
	"math"
	"slices"

	"quarry/strategy/internal/space"
)

// evaluate gives each witness a value that keeps inequality (2). The witnesses rest on each other
// in cycles, so the values are a fixed point. It starts from any earlier values, and is good to about precision.
// None of the training's arithmetic has a part in it.
func (gen *generation) evaluate(precision float64, earlier *generation) {
	beliefs := make([][]float64, len(gen.witnesses))
	for i := range gen.witnesses {
		if w := &gen.witnesses[i]; w.weights != nil {
			beliefs[i] = w.belief(gen.arrivals[i/gen.nodes].to)
		}
	}
	uncovered := make([][]float64, len(gen.witnesses))
	for i, belief := range beliefs {
		if belief != nil {
			uncovered[i] = gen.uncovered(i, beliefs)
		}
	}
	gen.values = make([]float64, len(beliefs))
	for i := 0; earlier != nil && i < len(beliefs); i++ {
		if beliefs[i] != nil {
			gen.values[i] = earlier.values[i]
		}
	}
	// Each value is set this much above its backup. Once no sweep raises any by more, all are above their backups for good.
	spare := precision * (1 - gen.game.Discount) / 2
	for rise, fall := math.Inf(1), 0.0; rise > spare || fall > spare; {
		rise, fall = 0, 0
		for i, known := range slices.Backward(uncovered) {
			if known != nil {
				value := gen.backup(i, known) + spare
				rise, fall, gen.values[i] = max(rise, value-gen.values[i]), max(fall, gen.values[i]-value), value
			}
		}
	}
	gen.points = make([]*space.Point, len(beliefs))
	for i, belief := range beliefs {
		if belief != nil {
			gen.points[i] = &space.Point{
				Block: gen.arrivals[i/gen.nodes].to.block, Vector: append(belief, gen.values[i]),
				Deferred: func() ([]space.Reply, []space.Share[*space.Point]) { return gen.written(i) },
			}
		}
	}
}

// uncovered returns what a witness concedes now, and then for each of its station's arrivals what the corners concede of the flow that it does not cover.
func (gen *generation) uncovered(number int, beliefs [][]float64) []float64 {
	g, w, s := gen.game, &gen.witnesses[number], gen.arrivals[number/gen.nodes].to
	costs, flow := make([]float64, 1+len(s.arrivals)), make([]float64, 2*g.Places)
	flow, left := flow[:g.Places], flow[g.Places:]
	for i, quanta := range w.weights {
		weight := float64(quanta) * weightQuantum
		costs[0] += weight * s.Gains[g.Cases[s.cases[i]].Place]
		for _, e := range g.EdgesOf(s.cases[i]) {
			flow[e.To] += weight * e.Probability
		}
	}
	for i, a := range s.arrivals {
		copy(left, flow)
		for _, share := range w.cover {
			for j, weight := range beliefs[a.number*gen.nodes+int(share.node)] {
				left[a.to.hidden[j]] -= float64(share.weight) * weight
			}
		}
		for place, weight := range left {
			if weight > 0 {
				costs[1+i] += weight * a.to.Corners[place]
			}
		}
	}
	return costs
}

// backup returns the right side of inequality (2), for the pursuer's best action.
func (gen *generation) backup(number int, uncovered []float64) float64 {
	w, s := &gen.witnesses[number], gen.arrivals[number/gen.nodes].to
	most, term := 0.0, 0
	for _, action := range s.Actions {
		conceded := 0.0
		for _, m := range action.Moves {
			i := s.moves[term].Sum
			term++
			cost, values := uncovered[1+i], gen.values[s.arrivals[i].number*gen.nodes:]
			for _, share := range w.cover {
				cost += float64(share.weight) * values[share.node]
			}
			conceded += m.Probability * cost
		}
		if conceded > most {
			most = conceded
		}
	}
	return uncovered[0] + gen.game.Discount*most
}

// spotCheck expands every block that has a point, and values one of its points again as the other searches would.
func (gen *generation) spotCheck() error {
	const rounding = 1e-9
	var room space.Room
	checked := map[*space.Block]bool{}
	for _, p := range gen.points {
		if p == nil || checked[p.Block] {
			continue
		}
		checked[p.Block] = true
		g, err := gen.game.StageOf(p.Block, &room)
		if err != nil {
			return err
		}
		replies, next := p.Witness()
		joint := make([]float64, len(g.Cases))
		for _, r := range replies {
			joint[g.CaseOf[r.State][r.Action]] += r.Weight
		}
		if value := g.PointOf(joint, next).Value(); !(value <= p.Value()*(1+rounding)) {
			return fmt.Errorf("the table gave %v for a point whose witness concedes %v", p.Value(), value)
		}
	}
	return nil
}
