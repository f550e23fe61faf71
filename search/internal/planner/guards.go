package planner

import (
	"slices"

	"quarry/internal/tiles"
)

// survey takes in how things stand, and returns the idle robots: those that may all leave at once.
func (s *scout) survey(order []int) (idle []int) {
	copy(s.root.Words, s.unseen.Words)
	s.markRobots()
	for _, robot := range order {
		s.release(append(idle, robot))
		if !s.roams || len(s.frontOf(s.sees[robot], nil)) == 0 {
			idle = append(idle, robot)
		}
	}
	for robot := range s.posts {
		s.held[robot] = s.held[robot][:0]
		if !slices.Contains(idle, robot) {
			s.release(append(slices.Clone(idle), robot))
			s.held[robot] = s.frontOf(s.sees[robot], s.held[robot])
		}
	}
	return idle
}

func (s *scout) markRobots() {
	const longestLeg = 1.3
	clear(s.inWay)
	for robot, post := range s.posts {
		for _, node := range s.roads.Near(post.To, 2*s.roads.Girth+longestLeg) {
			s.inWay[node] |= 1 << robot
		}
	}
}

// release sets free to what is not watched once some robots leave.
func (s *scout) release(robots []int) {
	copy(s.free.Words, s.open.Words)
	for robot, sees := range s.sees {
		if !slices.Contains(robots, robot) {
			s.free.Subtract(sees)
		}
	}
}

// frontOf appends the free cells of a view that lie beside unseen ones.
func (s *scout) frontOf(view, front tiles.Patch) tiles.Patch {
	for _, piece := range view {
		if cells := piece.Bits & s.free.Words[piece.Tile] & s.unseen.Beside(piece.Tile); cells != 0 {
			front = append(front, tiles.Piece{Bits: cells, Tile: piece.Tile})
		}
	}
	return front
}
