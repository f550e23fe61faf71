package wire

import (
	"fmt"
	"slices"

	"quarry/game"
	"quarry/nodes/internal/floor"
)

// A Table is the game as a node holds it.
type Table struct {
	Arena  *game.Arena
	Plan   string // the plan's ID
	Robots []game.Robot
	Room   *floor.Room
}

// NewTable lays out an arena.
func NewTable(arena *game.Arena, planID string) *Table {
	box := func(r game.Rect) floor.Box { return floor.Box{Low: floor.Vec(r.Min), High: floor.Vec(r.Max)} }
	var obstacles []floor.Box
	for _, r := range arena.Obstacles() {
		obstacles = append(obstacles, box(r))
	}
	grid := arena.Grid()
	return &Table{arena, planID, arena.Robots(), floor.NewRoom(box(grid.Bounds), grid.Cell, obstacles)}
}

// Evader is the evader's number, and so the number of pursuers.
func (t *Table) Evader() int { return len(t.Robots) - 1 }

// Names lists the robots.
func (t *Table) Names() []string {
	var names []string
	for _, r := range t.Robots {
		names = append(names, r.Name)
	}
	return names
}

// Index returns a robot's number, or -1.
func (t *Table) Index(robot string) int { return slices.Index(t.Names(), robot) }

// Mismatch says that another node has a different plan, or nothing if it has the same.
func (t *Table) Mismatch(node, plan string) string {
	if plan == t.Plan {
		return ""
	}
	return fmt.Sprintf("different plans: %s has %.12s, not %.12s; start every node with the same plan file", node, plan, t.Plan)
}
