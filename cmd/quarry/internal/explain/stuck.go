package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"quarry/game"
)

// stuckPursuers tells of each pursuer that cannot leave one of its starts.
func stuckPursuers(a *game.Arena) (reasons []string) {
	for robot, r := range a.Robots()[:a.Pursuers()] {
		moves := func(from game.Point) (possible int) {
			for move := range a.Moves(robot, from) {
				if a.Destination(robot, from, move) != from {
					possible++
				}
			}
			return possible
		}
		stuck := slices.IndexFunc(r.Starts, func(p game.Point) bool { return moves(p) == 0 })
		switch {
		case r.Slip == 1:
			reasons = append(reasons, fmt.Sprintf("The %s cannot move: with a slip of 1, every move fails. Lower its slip.", called(r)))
		case stuck < 0:
		case !slices.ContainsFunc(r.Moves, func(step game.Point) bool { return step != game.Point{} }):
			if a.Pursuers() == 1 { // among several, it may be meant as a sentry
				reasons = append(reasons, fmt.Sprintf("The %s cannot move: its only move is [0, 0]. Give it more moves.", called(r)))
			}
		default:
			remedy := "Move its start, give it shorter moves or a smaller radius, or clear the floor around it."
			if start, found := startNear(a, r, r.Starts[stuck], func(p game.Point) bool { return moves(p) > 0 }); found {
				remedy = fmt.Sprintf("Start it at %s, where it can, or clear the floor around it.", point(start))
			}
			reasons = append(reasons, fmt.Sprintf("The %s cannot move from %s: with its radius of %g m, every move would touch %s. %s",
				called(r), point(r.Starts[stuck]), r.Radius, blockers(a, r, r.Starts[stuck]), remedy))
		}
	}
	return reasons
}

// blockers names what stands in the way of a robot's steps.
func blockers(a *game.Arena, r game.Robot, from game.Point) string {
	const mostNamed = 3
	var named []string
	for _, step := range r.Moves {
		to := from.Add(step)
		if !a.Grid().Bounds.Contains(to) || to == from || len(a.Obstacles()) == 0 {
			continue
		}
		free := from
		for free.Distance(to) > 0.001 {
			if between := middle([]game.Point{free, to}); a.Clear(free, between, r.Radius) {
				free = between
			} else {
				to = between
			}
		}
		nearest := slices.MinFunc(a.Obstacles(), func(p, q game.Rect) int { return cmp.Compare(p.Distance(to), q.Distance(to)) })
		touched := point(game.Point{X: min(max(to.X, nearest.Min.X), nearest.Max.X), Y: min(max(to.Y, nearest.Min.Y), nearest.Max.Y)})
		if nearest.Distance(to) < r.Radius+0.01 && len(named) < mostNamed && !slices.Contains(named, touched) {
			named = append(named, touched)
		}
	}
	if named == nil {
		return "the arena's outer wall"
	}
	return "a wall or an obstacle, as at " + list(named)
}

// startNear returns the nearest start that is good, of those a whole number of
// tenths of a cell away and within half a cell along each axis.
func startNear(a *game.Arena, r game.Robot, start game.Point, good func(game.Point) bool) (game.Point, bool) {
	const steps = 5
	var tries []game.Point
	for right := -steps; right <= steps; right++ {
		for up := -steps; up <= steps; up++ {
			shift := func(from float64, by int) float64 {
				return math.Round(100*(from+a.Grid().Cell*float64(by)/(2*steps))) / 100
			}
			if p := (game.Point{X: shift(start.X, right), Y: shift(start.Y, up)}); a.Clear(p, p, r.Radius) && !onCellEdge(a, p) {
				tries = append(tries, p)
			}
		}
	}
	slices.SortStableFunc(tries, func(p, q game.Point) int { return cmp.Compare(p.Distance(start), q.Distance(start)) })
	if i := slices.IndexFunc(tries, good); i >= 0 {
		return tries[i], true
	}
	return game.Point{}, false
}

// onCellEdge reports whether a start would leave the network no tolerance.
func onCellEdge(a *game.Arena, p game.Point) bool {
	grid := a.Grid()
	cell := grid.CellBounds(grid.CellAt(p))
	return min(p.X-cell.Min.X, cell.Max.X-p.X, p.Y-cell.Min.Y, cell.Max.Y-p.Y) < grid.Cell/20
}
