package game

import (
	"slices"

	"quarry/game/internal/floor"
	"quarry/internal/layout"
	"quarry/perception"
)

type (
	// A Graph is the Places and the one-way Edges of a route game, in the
	// order of its file. Nearest gives the index of the place nearest to a point.
	Graph = layout.Graph
	// A Place has the ID that its file gives it, the point that it is At, and
	// the indices of the Edges that leave it. Move 0 waits, and move k takes Edges[k-1].
	Place = layout.Place
	// An Edge has the ID that its file gives it, the indices of the places that
	// it goes From and To, and the Path that a robot drives, both ends included.
	Edge = layout.Edge
)

// Graph returns the graph of a route game, or nil for a lattice game. It is
// shared: do not change it.
func (a *Arena) Graph() *Graph { return a.graph }

// Layout returns the floor, and the places and edges if there are any. It is shared: do not change it.
func (a *Arena) Layout() *layout.Layout { return a.layout }

func (a *Arena) newLayout() *layout.Layout {
	l := &layout.Layout{Floor: a.floor.Floor, Sight: a.floor.Solid, Keepout: a.floor.Keepout}
	for i, r := range a.robots {
		l.Robots = append(l.Robots, layout.Robot{Name: r.Name, Radius: r.Radius, Starts: r.Starts, Evader: i == a.Pursuers()})
	}
	if a.graph == nil {
		l.Cells = a.floor.Grid
	} else {
		l.Graph, l.Range, l.Localised = *a.graph, a.floor.Grid.Sight, true
	}
	return l
}

// ground gives an Arena its methods about the floor, which the first release also gave to an Arena that is no pointer.
type ground struct{ floor *floor.Floor }

// Grid returns the walls' rectangle, the cells and the sight. The lower left
// corner is (0, 0), except in an arena from a map, which keeps the map's frame.
// In a route game the cells have no part in the rules.
func (a ground) Grid() perception.Grid { return a.floor.Grid }

// Obstacles returns rectangles that do not overlap and cover what robots must
// not touch: the blocked cells, or whatever is not free on the map, with its
// added walls and its keep-out zones.
func (a ground) Obstacles() []Rect { return slices.Clone(a.floor.Obstacles()) }

// Blocked reports whether a cell has no free floor. On a map, other cells may
// be partly covered by [Arena.Obstacles].
func (a ground) Blocked(column, row int) bool { return a.floor.Blocked(column, row) }

// Clear reports whether a disc can go straight from one position to another
// and touch neither a wall nor an obstacle.
func (a ground) Clear(from, to Point, radius float64) bool { return a.floor.Clear(from, to, radius) }

// Moves is how many moves a robot has at a position.
func (a *Arena) Moves(robot int, from Point) int { return a.rules.moves(robot, from) }

// MostMoves bounds the numbers of a robot's moves, wherever it stands.
func (a *Arena) MostMoves(robot int) int { return a.rules.mostMoves(robot) }

// Displacement returns the step that a move asks for. A wall may prevent it: see [Arena.Destination].
func (a *Arena) Displacement(robot int, from Point, move int) Point {
	return a.rules.displacement(robot, from, move)
}

// DisplacementNamesMove reports whether a move has the same displacement everywhere. If not, only its
// number names it, for a pursuer may not know from which place it steps.
func (a *Arena) DisplacementNamesMove() bool { return a.graph == nil }

// Destination returns where a move takes a robot that does not slip. In a
// lattice game that is nowhere, if it would touch a wall or an obstacle on the
// way. In a route game a move that the place lacks waits.
func (a *Arena) Destination(robot int, from Point, move int) Point {
	return a.rules.destination(robot, from, move)
}

// Path returns the line that a robot drives to its [Arena.Destination], both
// ends included. It is one point if the robot stays.
func (a *Arena) Path(robot int, from Point, move int) []Point { return a.rules.path(robot, from, move) }

// PursuerActions implements [Model]: an action is one move for each pursuer.
// In a route game a pursuer has as many moves as there are at any place that
// the network gives its class.
func (a *Arena) PursuerActions(agent AgentState) int {
	actions := 1
	for pursuer := range a.Pursuers() {
		actions *= a.rules.pursuerMoves(pursuer, agent.Percept)
	}
	return actions
}

// EvaderActions implements [Model]: the evader's action is simply its move.
func (a *Arena) EvaderActions(s State) int {
	var from Point
	if a.fits(s) {
		from = position(s, a.Pursuers())
	} else if a.graph != nil {
		return 1
	}
	return a.rules.moves(a.Pursuers(), from)
}

// SplitActionAt returns each pursuer's move in a joint action that was chosen on a percept.
func (a *Arena) SplitActionAt(percept, action int) (moves []int) {
	for pursuer := range a.Pursuers() {
		count := a.rules.pursuerMoves(pursuer, percept)
		moves, action = append(moves, action%count), action/count
	}
	return moves
}

// JoinActionAt undoes [Arena.SplitActionAt]. A move that the percept does not
// offer becomes move 0, which in a route game waits.
func (a *Arena) JoinActionAt(percept int, moves []int) (action int) {
	for pursuer, move := range slices.Backward(moves) {
		count := a.rules.pursuerMoves(pursuer, percept)
		if action *= count; move >= 0 && move < count {
			action += move
		}
	}
	return action
}

// SplitAction is [Arena.SplitActionAt] for a lattice game, where the percept does not matter.
func (a *Arena) SplitAction(action int) (moves []int) { return a.SplitActionAt(-1, action) }

// JoinAction is [Arena.JoinActionAt] for a lattice game, where the percept does not matter.
func (a *Arena) JoinAction(moves []int) (action int) { return a.JoinActionAt(-1, moves) }
