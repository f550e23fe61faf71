package wire

import (
	"fmt"
	"slices"

	"quarry/game"
	"quarry/nodes/internal/nav"
)

// A Setup is the game as a node holds it.
type Setup struct {
	Arena  *game.Arena
	Plan   string // the plan's ID
	Robots []game.Robot
	Room   *nav.Room
}

// NewSetup lays out an arena.
func NewSetup(arena *game.Arena, planID string) *Setup {
	box := func(r game.Rect) nav.Box { return nav.Box{Low: nav.Vec(r.Min), High: nav.Vec(r.Max)} }
	var obstacles []nav.Box
	for _, r := range arena.Obstacles() {
		obstacles = append(obstacles, box(r))
	}
	grid := arena.Grid()
	return &Setup{arena, planID, arena.Robots(), nav.NewRoom(box(grid.Bounds), grid.Cell, obstacles)}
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
func (t *Setup) Mismatch(node, plan string) string {
	if plan == t.Plan {
		return ""
	}
	return fmt.Sprintf("different plans: %s has %.12s, not %.12s; start every node with the same plan file", node, plan, t.Plan)
}
