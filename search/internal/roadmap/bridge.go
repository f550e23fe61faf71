package roadmap

import (
	"maps"
	"slices"

	"quarry/internal/geometry"
)

// bridge joins the nodes whose shares of the lattice touch. Where no straight leg does, and there is no short way round,
// it adds nodes along the lattice, so that the roadmap goes through every gap that the lattice does.
func (r *Roadmap) bridge(l *lattice, seeds map[int]int32) {
	const none = -1
	owner, parent := make([]int32, len(l.room)), make([]int32, len(l.room))
	for i := range owner {
		owner[i] = none
	}
	queue := slices.Sorted(maps.Keys(seeds))
	for _, point := range queue {
		owner[point], parent[point] = seeds[point], none
	}
	var gaps [][2]int
	tried := map[[2]int32]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		point := queue[0]
		pair := func(next int) [2]int32 {
			return [2]int32{min(owner[point], owner[next]), max(owner[point], owner[next])}
		}
		wanted := func(next int) bool { return owner[next] == none || owner[next] != owner[point] && !tried[pair(next)] }
		l.neighbours(point, wanted, func(next int) {
			if owner[next] == none {
				owner[next], parent[next], queue = owner[point], int32(point), append(queue, next)
				return
			}
			if tried[pair(next)] = true; !r.join(owner[point], owner[next]) {
				gaps = append(gaps, [2]int{point, next})
			}
		})
	}
	home := func(point int) (path geometry.Path) {
		for ; point != none; point = int(parent[point]) {
			path = append(path, l.at(point))
		}
		return path
	}
	for _, gap := range gaps {
		from, to := owner[gap[0]], owner[gap[1]]
		path := append(home(gap[0]).Reversed(), home(gap[1])...)
		if !r.within(from, to, path.Length()+near) {
			r.follow(from, to, path)
		}
	}
}

// within reports whether the roadmap has a way between two nodes of at most some length.
func (r *Roadmap) within(from, to int32, length float64) bool {
	best := map[int32]float64{from: 0}
	for queue := []int32{from}; len(queue) > 0; queue = queue[1:] {
		for _, e := range r.Nodes[queue[0]].Edges {
			known, seen := best[e.To]
			if further := best[queue[0]] + e.Length; further <= length && (!seen || further < known) {
				best[e.To], queue = further, append(queue, e.To)
			}
		}
	}
	_, reached := best[to]
	return reached
}

// follow joins two nodes along a path between them, with a new node wherever it must bend.
func (r *Roadmap) follow(from, to int32, path geometry.Path) {
	for at := 0; !r.join(from, to) && at < len(path)-2; {
		next := len(path) - 2
		for next > at+1 && !r.Clear(geometry.Segment{From: path[at], To: path[next]}, 0) {
			next--
		}
		bend := r.add(path[next])
		r.join(from, bend)
		r.joinNear(bend)
		from, at = bend, next
	}
}
