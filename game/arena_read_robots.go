package game

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"quarry/internal/input/yamlfile"
)

// defaultRadius is that of a TurtleBot 3 Burger.
const defaultRadius = 0.11

func (a *Arena) readRobots(pursuers, evader yamlfile.Value, site site) {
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
		a.robots = append(a.robots, a.readRobot(item, name, false, site))
	}
	a.robots = append(a.robots, a.readRobot(evader, "evader", true, site))

	actions := 1
	for _, r := range a.robots[:a.Pursuers()] {
		actions *= len(r.Moves)
	}
	if actions > maxJointMoves {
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

func (a *Arena) readRobot(v yamlfile.Value, name string, evader bool, site site) Robot {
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
	if start := fields["start"]; start.Given() && !start.IsList() && (a.graph != nil || strings.EqualFold(start.Text(), "anywhere")) {
		start.Choice("anywhere")
		r.Starts = a.anywhere(start, evader)
	} else {
		for _, item := range pairs(start) {
			at := item.Numbers("x", "y")
			r.Starts = append(r.Starts, site.start(item, snapped(Point{X: at[0], Y: at[1]}), r.Radius))
		}
	}
	if len(r.Starts) == 0 {
		fields["start"].Failf("the list is empty: a robot needs a start")
	}
	r.Moves = site.moves(fields["moves"])
	return r
}

func isROSName(name string) bool {
	const letters, longest = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", 64
	return name != "" && len(name) <= longest && strings.Contains(letters, name[:1]) &&
		strings.Trim(name, letters+"0123456789_") == "" && !strings.Contains(name+"_", "__")
}

// radii returns those of the smallest robot and the largest.
func (a *Arena) radii() (least, greatest float64) {
	least = math.Inf(1)
	for _, r := range a.robots {
		least, greatest = min(least, r.Radius), max(greatest, r.Radius)
	}
	return least, greatest
}
