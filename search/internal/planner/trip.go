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

// way returns a robot's shortest way to a node, with the team on some nodes. The team must be restored afterwards.
func (s *scout) way(at []int32, robot int, goal int32) (edges []roadmap.Edge, open bool) {
	s.at = append(s.at[:0], at...)
	for other, node := range at {
		s.posts[other] = s.place(node)
	}
	return s.route(robot, goal, math.Inf(1))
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
