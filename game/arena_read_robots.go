package game

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"quarry/internal/yamlfile"
)

// defaultRadius is that of a TurtleBot 3 Burger.
const defaultRadius = 0.11

func (a *Arena) readRobots(pursuers, evader yamlfile.Value) {
	items := []yamlfile.Value{pursuers}
	if pursuers.IsList() || !pursuers.Given() {
		items = pursuers.List()
	}
	switch {
	case len(items) == 0:
		pursuers.Failf("the list is empty: a game needs a pursuer")
	case len(items) > maxPursuers:
		pursuers.Failf("the game is too large: it has %d pursuers, and the limit is %d", len(items), maxPursuers)
		return
	}
	for i, item := range items {
		name := "pursuer"
		if len(items) > 1 {
			name = fmt.Sprint(name, i+1)
		}
		a.robots = append(a.robots, a.readRobot(item, name))
	}
	a.robots = append(a.robots, a.readRobot(evader, "evader"))

	if actions := a.PursuerActions(AgentState{}); actions > maxJointMoves {
		pursuers.Failf("the game is too large: the pursuers' moves combine in %d ways, and the limit is %d", actions, maxJointMoves)
	}
	starts := 1.0
	for _, r := range a.robots {
		starts *= float64(len(r.Starts))
	}
	if starts > maxStartStates {
		pursuers.Failf("the game is too large: the robots' starts combine in %.0f ways, and the limit is %d", starts, maxStartStates)
	}
}

func (a *Arena) readRobot(v yamlfile.Value, name string) Robot {
	fields := v.Fields("name", "start", "moves", "slip", "radius")
	r := Robot{Name: name, Radius: defaultRadius}
	named := v
	if fields["name"].Written() {
		if named, r.Name = fields["name"], fields["name"].Text(); !isROSName(r.Name) {
			named.Failf("%q cannot be part of a topic's name: use a letter, then letters, digits and single underscores", r.Name)
		}
	}
	if slices.ContainsFunc(a.robots, func(other Robot) bool { return other.Name == r.Name }) {
		named.Failf("two robots are called %q", r.Name)
	}
	if fields["radius"].Written() {
		r.Radius = within(fields["radius"], 0, maxLength)
	}
	if fields["slip"].Written() {
		r.Slip = within(fields["slip"], 0, 1)
	}
	for _, item := range pairs(fields["start"]) {
		r.Starts = append(r.Starts, a.readStart(item, r.Radius))
	}
	if len(r.Starts) == 0 {
		fields["start"].Failf("the list is empty: a robot needs a start")
	}
	r.Moves = readMoves(fields["moves"], a.grid.Cell)
	return r
}

func isROSName(name string) bool {
	const letters, longest = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", 64
	return name != "" && len(name) <= longest && strings.Contains(letters, name[:1]) &&
		strings.Trim(name, letters+"0123456789_") == "" && !strings.Contains(name+"_", "__")
}

func (a *Arena) readStart(v yamlfile.Value, radius float64) Point {
	at := v.Numbers("x", "y")
	p := snapped(Point{X: at[0], Y: at[1]})
	switch bounds := a.grid.Bounds; {
	case !bounds.Contains(p):
		v.Failf("[%g, %g] is outside the arena, which goes from [%g, %g] to [%g, %g]",
			at[0], at[1], bounds.Min.X, bounds.Min.Y, bounds.Max.X, bounds.Max.Y)
	case a.Clear(p, p, radius):
	case !slices.ContainsFunc(a.obstacles, func(r Rect) bool { return r.Contains(p) }):
		v.Failf("at [%g, %g] a robot of radius %g m touches a wall or an obstacle", p.X, p.Y, radius)
	case a.files[mapFile] != nil:
		v.Failf("[%g, %g] is not free space on the map", p.X, p.Y)
	default:
		v.Failf("[%g, %g] is in a blocked cell", p.X, p.Y)
	}
	return p
}

func readMoves(v yamlfile.Value, cell float64) (moves []Point) {
	if !v.IsList() {
		steps := []Point{
			{X: cell}, {Y: cell}, {X: -cell}, {Y: -cell},
			{X: cell, Y: cell}, {X: -cell, Y: cell}, {X: -cell, Y: -cell}, {X: cell, Y: -cell},
		}
		count := v.Number()
		if count != 4 && count != 8 {
			v.Failf("%g is out of range: give 4, 8 or a list of [dx, dy]", count)
			return nil
		}
		return steps[:int(count)]
	}
	items := pairs(v)
	switch {
	case len(items) == 0:
		v.Failf("the list is empty: a robot that never moves has the one move [0, 0]")
	case len(items) > maxMoves:
		v.Failf("the game is too large: the robot has %d moves, and the limit is %d", len(items), maxMoves)
		return nil
	}
	for _, item := range items {
		step := item.Numbers("dx", "dy")
		if max(math.Abs(step[0]), math.Abs(step[1])) > maxLength {
			item.Failf("[%g, %g] is out of range: a step is at most %g m along each axis", step[0], step[1], maxLength)
		}
		// A step finer than a state's rounding would not be undone by its opposite.
		moves = append(moves, snapped(Point{X: step[0], Y: step[1]}))
	}
	return moves
}
