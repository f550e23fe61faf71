package game

import (
	"slices"
	"strings"

	"quarry/internal/input/yamlfile"
)

// The limits on an arena's size. docs/reference/games.md states them.
const (
	maxCellsAlong     = 64
	maxCells          = 1024
	maxObstacles      = 20_000
	maxRouteObstacles = 200_000
	maxPursuers       = 4
	maxMoves          = 64
	maxJointMoves     = 4096
	maxStartStates    = 10_000
	minLength         = 0.001
	maxLength         = 1000.0
	maxReward         = 1e9
)

// readArena reads a game, and returns it without a network, beside the value that names one.
func readArena(name string, text []byte, restoring map[string][]byte) (*Arena, yamlfile.Value, error) {
	top, err := yamlfile.Parse(name, text)
	if err != nil {
		return nil, yamlfile.Value{}, err
	}
	a := &Arena{files: map[string][]byte{gameFile: text}, restoring: restoring}
	if top.Has("image") && top.Has("resolution") {
		top.Failf("this is a map, not a game: name it as arena.map in a game file")
	}
	if top.Has("intruder") && !top.Has("evader") {
		top.Failf("this is a search, not a game with two sides: it has an intruder in place of an evader")
	}
	known := []string{"arena", "pursuers", "evader", "capture", "discount", "perception"}
	mayBeSearch := top.Has("pursuers") && !top.Has("evader") && !top.Has("capture") && !top.Has("discount")
	if mayBeSearch {
		known = append(known, "intruder", "half_life")
	}
	fields := top.Fields(known...)
	if mayBeSearch {
		top.Failf("there is nobody to look for: a game needs the key evader, and a search the key intruder, which may be {}")
	}
	site := a.readSite(fields["arena"], name)
	if err := top.Err(); err != nil {
		return nil, yamlfile.Value{}, err
	}
	a.readRobots(fields["pursuers"], fields["evader"], site)
	if err := top.Err(); err != nil {
		return nil, yamlfile.Value{}, err
	}
	if err := site.layFloor(a); err != nil {
		return nil, yamlfile.Value{}, err
	}
	a.capture = readCapture(fields["capture"], a.graph != nil)
	if a.discount = fields["discount"].Number(); a.discount <= 0 || a.discount >= 1 {
		fields["discount"].Failf("%g is out of range: it must be above 0 and below 1", a.discount)
	}
	network := fields["perception"]
	if network.Given() {
		seeing := network.Fields("network", "sight")
		if network = seeing["network"]; network.Written() && network.Text() == "" {
			network.Failf("the file's name is empty")
		}
		if seeing["sight"].Written() {
			a.floor.Grid.Sight = within(seeing["sight"], minLength, maxLength)
		}
	}
	return a, network, top.Err()
}

func within(v yamlfile.Value, least, greatest float64) float64 {
	x := v.Number()
	if x < least || x > greatest {
		v.Failf("%g is out of range: it must be from %g to %g", x, least, greatest)
	}
	return x
}

// pairs reads a list of pairs, and takes a lone pair for a list of one.
func pairs(v yamlfile.Value) []yamlfile.Value {
	items := v.List()
	if len(items) > 0 && !slices.ContainsFunc(items, yamlfile.Value.IsList) {
		return []yamlfile.Value{v}
	}
	return items
}

func readCapture(v yamlfile.Value, onGraph bool) Capture {
	meeting, other, kind := "same_cell", "same_place", "has no graph"
	if onGraph {
		meeting, other, kind = other, meeting, "has a graph"
	}
	fields := v.Fields("rule", "radius", "reward", "ends_game")
	c := Capture{EndsGame: !fields["ends_game"].Written() || fields["ends_game"].Bool()}
	if strings.EqualFold(fields["rule"].Text(), other) {
		fields["rule"].Failf("this arena %s, so the rule is %s, not %s", kind, meeting, other)
	}
	if fields["rule"].Choice(meeting, "radius") == "radius" {
		c.Radius = within(fields["radius"], minLength, maxLength)
	} else if fields["radius"].Given() {
		fields["radius"].Failf("the rule %s takes no radius: did you mean rule: radius?", meeting)
	}
	if c.Reward = fields["reward"].Number(); c.Reward <= 0 || c.Reward > maxReward {
		fields["reward"].Failf("%g is out of range: it must be above 0 and at most %g", c.Reward, maxReward)
	}
	return c
}
