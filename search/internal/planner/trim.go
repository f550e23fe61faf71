package planner

import (
	"context"
	"math"
	"slices"

	"quarry/search/internal/roadmap"
)

// trim shortens a complete run. It goes through the drives once: a robot stops early, or stays, and later takes
// a short way into its next drive. That stands if no more floor is unseen a few drives later.
func (a *attempt) trim(ctx context.Context, start *standing, drives []drive) []drive {
	drives = slices.Clone(drives)
	for i := len(drives) - 1; i >= 0 && ctx.Err() == nil; i-- {
		before := start
		if i > 0 {
			before = drives[i-1].after
		}
		if len(drives[i].edges) == 0 {
			continue
		}
		for _, kept := range [...]int{0, a.dice.IntN(len(drives[i].edges)), max(len(drives[i].edges)-1-a.dice.IntN(3), 0)} {
			if a.stopShort(before, drives[i:], kept) {
				break
			}
		}
	}
	return a.retake(start, slices.DeleteFunc(drives, func(d drive) bool { return len(d.edges) == 0 }))
}

// stopShort ends the first of some drives after a number of edges, if the rest then still work. It changes them in place.
func (a *attempt) stopShort(before *standing, drives []drive, kept int) bool {
	const mostBetween, grace = 40, 4
	robot := drives[0].robot
	next := 1 + slices.IndexFunc(drives[1:], func(d drive) bool { return d.robot == robot && len(d.edges) > 0 })
	last := min(next+grace, len(drives)-1)
	if next == 0 {
		last = len(drives) - 1
	}
	if last > mostBetween && a.dice.IntN(last) > mostBetween {
		return false
	}
	trial := slices.Clone(drives[:last+1])
	trial[0].edges = trial[0].edges[:kept]
	saved := lengthOf(drives[0].edges[kept:])
	a.restore(before)
	for i := range trial {
		if i == next && i > 0 {
			var ok bool
			if trial[i].edges, ok = a.rejoin(robot, drives[i], saved); !ok {
				return false
			}
		}
		if !a.follow(trial[i]) {
			return false
		}
		cells := a.unseen.Count()
		if a.area(cells-drives[i].after.cells) > 20 {
			return false
		}
		trial[i].after = a.save()
		if (next > 0 && i >= next || i == len(drives)-1) && a.leavesOnly(drives[i].after) {
			copy(drives, trial[:i+1])
			return true
		}
	}
	return false
}

// follow acts out a drive, unless another robot is in its way.
func (t *team) follow(d drive) bool {
	for _, edge := range d.edges {
		for robot, post := range t.posts {
			if robot != d.robot && t.blocks(post.To, t.leg(t.at[d.robot], edge.To)) {
				return false
			}
		}
		t.take(d.robot, edge)
	}
	return true
}

func lengthOf(edges []roadmap.Edge) (metres float64) {
	for _, edge := range edges {
		metres += edge.Length
	}
	return metres
}

// rejoin returns a way from where a robot stands into some point of a drive, and on along it, if that is at most some metres longer.
func (a *attempt) rejoin(robot int, d drive, extra float64) (edges []roadmap.Edge, ok bool) {
	const worthwhile = 0.05
	join := len(d.edges) - 1 - int(math.Pow(a.dice.Float64(), 2)*float64(len(d.edges)))
	way, ok := a.route(robot, d.edges[join].To, lengthOf(d.edges[:join+1])+extra-worthwhile)
	return append(way, d.edges[join+1:]...), ok
}

// route returns the shortest way for a robot to a node, round the others, if there is one within a length.
func (s *scout) route(robot int, goal int32, longest float64) (edges []roadmap.Edge, ok bool) {
	s.markRobots()
	clear(s.reached)
	s.labels, s.queue = append(s.labels[:0], label{edge: roadmap.Edge{To: s.at[robot]}, parent: -1, robot: robot}), s.queue[:0]
	for s.queue.push(branch{0, 0, -1}); len(s.queue) > 0; {
		index := s.queue.pop().label
		from := s.labels[index]
		if from.edge.To == goal {
			return s.wayTo(index), true
		}
		if s.reached[from.edge.To] {
			continue
		}
		s.reached[from.edge.To] = true
		for _, edge := range s.roads.Nodes[from.edge.To].Edges {
			rest := s.roads.Nodes[edge.To].At.Sub(s.roads.Nodes[goal].At).Len()
			if !s.reached[edge.To] && from.length+edge.Length+rest <= longest && !s.blocked(robot, from.edge.To, edge.To) {
				s.labels = append(s.labels, label{edge: edge, parent: index, length: from.length + edge.Length, cost: from.cost + s.price(edge)})
				s.queue.push(branch{from.cost + s.price(edge) + rest, int32(len(s.labels) - 1), -1})
			}
		}
	}
	return nil, false
}
