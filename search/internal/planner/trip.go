package planner

import (
	"math"
	"slices"

	"quarry/search/internal/roadmap"
)

// A trip takes the team from some nodes to others, whatever it sees on the way. Its drives have no standings.
type trip struct {
	drives  []drive
	seconds float64 // if all drive at once
}

// trip looks for an order in which each robot has a way past those that stand.
func (a *attempt) trip(from, to []int32) (best trip, found bool) {
	const orders = 4
	for range orders {
		t, at, waiting := trip{}, slices.Clone(from), a.dice.Perm(len(from))
		for before := 0; len(waiting) > 0 && len(waiting) != before; {
			before = len(waiting)
			waiting = slices.DeleteFunc(waiting, func(robot int) bool {
				edges, open := a.way(at, robot, to[robot])
				if len(edges) > 0 {
					t.drives = append(t.drives, drive{robot: robot, edges: edges})
					t.seconds, at[robot] = max(t.seconds, a.secondsOf(t.drives[len(t.drives)-1:])), to[robot]
				}
				return open
			})
		}
		if len(waiting) == 0 {
			return t, true
		}
	}
	return best, false
}

// way returns a robot's shortest way to a node, while the others stand.
func (p *Planner) way(at []int32, robot int, goal int32) (edges []roadmap.Edge, open bool) {
	type arrival struct {
		cost float64
		from int32
		edge roadmap.Edge
		done bool
	}
	nodes := p.roads.Nodes
	arrivals := slices.Repeat([]arrival{{cost: math.Inf(1)}}, len(nodes))
	arrivals[at[robot]].cost = 0
	for q := (queue{{label: at[robot]}}); len(q) > 0 && !arrivals[goal].done; {
		from := q.pop().label
		if arrivals[from].done {
			continue
		}
		arrivals[from].done = true
		for _, edge := range nodes[from].Edges {
			if cost := arrivals[from].cost + p.price(edge); cost < arrivals[edge.To].cost && !p.barred(at, robot, from, edge) {
				arrivals[edge.To] = arrival{cost: cost, from: from, edge: edge}
				q.push(branch{key: cost + nodes[edge.To].At.Distance(nodes[goal].At), label: edge.To})
			}
		}
	}
	if !arrivals[goal].done {
		return nil, false
	}
	for node := goal; node != at[robot]; node = arrivals[node].from {
		edges = append(edges, arrivals[node].edge)
	}
	slices.Reverse(edges)
	return edges, true
}

func (p *Planner) barred(at []int32, robot int, from int32, edge roadmap.Edge) bool {
	leg, reach := p.leg(from, edge.To), edge.Length+2*p.roads.Girth
	for other, node := range at {
		stands := p.roads.Nodes[node].At
		if apart := stands.Sub(leg.From); other != robot && apart.Dot(apart) <= reach*reach && p.blocks(stands, leg) {
			return true
		}
	}
	return false
}

// secondsOf is about how long some drives take, one after another.
func (p *Planner) secondsOf(drives []drive) (seconds float64) {
	for _, d := range drives {
		robot := p.search.Robots[d.robot]
		seconds += math.Pi / robot.TurnRate
		for _, edge := range d.edges {
			seconds += edge.Length / robot.Speed
		}
	}
	return seconds
}
