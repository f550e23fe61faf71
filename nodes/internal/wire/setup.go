package wire

import (
	"slices"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/nodes/internal/traffic"
)

// A Setup is the game as a node holds it.
type Setup struct {
	Arena  *game.Arena
	Plan   string // the plan's ID
	Robots []game.Robot
	Room   *geometry.Floor
}

// NewSetup lays out an arena.
func NewSetup(arena *game.Arena, planID string) *Setup {
	box := func(r game.Rect) geometry.Rect {
		return geometry.Rect{Min: r.Min, Max: r.Max}
	}
	var obstacles []geometry.Rect
	for _, r := range arena.Obstacles() {
		obstacles = append(obstacles, box(r))
	}
	grid := arena.Grid()
	return &Setup{arena, planID, arena.Robots(), geometry.NewFloor(box(grid.Bounds), obstacles)}
}

// NewPlanner returns a planner of traffic for the arena.
func (t *Setup) NewPlanner() *traffic.Planner {
	graph := t.Arena.Graph()
	if graph == nil {
		return traffic.NewPlanner(t.Room, nil)
	}
	var places []geometry.Vec
	for _, p := range graph.Places {
		places = append(places, p.At)
	}
	var edges []traffic.Edge
	for _, e := range graph.Edges {
		edges = append(edges, traffic.Edge{From: e.From, To: e.To, Path: Path(e.Path)})
	}
	return traffic.NewPlanner(t.Room, traffic.NewGraph(places, edges))
}

// Path converts one of the game's lines.
func Path(points []game.Point) (path geometry.Path) {
	for _, p := range points {
		path = append(path, p)
	}
	return path
}

// MostMoves bounds the numbers of a robot's moves, wherever it stands.
func (t *Setup) MostMoves(robot int) int {
	if graph := t.Arena.Graph(); graph != nil {
		return len(graph.Places) // it can wait, or go to any other
	}
	return len(t.Robots[robot].Moves)
}

// Step returns the displacement that a move asks for. In a lattice game a wall may prevent it.
func (t *Setup) Step(robot int, from geometry.Vec, move int) geometry.Vec {
	if t.Arena.Graph() == nil {
		return geometry.Vec(t.Robots[robot].Moves[move])
	}
	return geometry.Vec(t.Arena.Destination(robot, game.Point(from), move)).Sub(from)
}

// Evader is the evader's number, and so the number of pursuers.
func (t *Setup) Evader() int { return len(t.Robots) - 1 }

// Names lists the robots.
func (t *Setup) Names() []string {
	var names []string
	for _, r := range t.Robots {
		names = append(names, r.Name)
	}
	return names
}

// Index returns a robot's number, or -1.
func (t *Setup) Index(robot string) int { return slices.Index(t.Names(), robot) }

// Mismatch says that another node has a different plan, or nothing if it has the same.
func (t *Setup) Mismatch(node, plan string) string { return Mismatch(node, plan, t.Plan).Text }
