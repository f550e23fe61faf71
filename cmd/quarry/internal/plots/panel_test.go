package plots

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/layout"
	"quarry/internal/scene"
	"quarry/internal/scene/scenetest"
)

func points(xy ...float64) (list []game.Point) {
	for pair := range slices.Chunk(xy, 2) {
		list = append(list, game.Point{X: pair[0], Y: pair[1]})
	}
	return list
}

// describe lists a decision's moves and the other places of the pursuers, then the numbers that a shading writes.
func describe(arena *game.Arena, d scene.Decision, how scene.Shading) string {
	var parts []string
	panel, s := d.Panel(arena), scene.NewGround(arena.Layout()).Overlay(50)
	for _, dot := range panel.Pursuers {
		parts = append(parts, fmt.Sprintf("pursuer perhaps at %g,%g", dot.At.X, dot.At.Y))
	}
	for _, o := range panel.Options {
		parts = append(parts, fmt.Sprintf("%d by %v: %s%s", o.Robot, o.Path[1:], scene.Percent(o.Chance), map[bool]string{true: " drawn"}[o.Drawn]))
	}
	s.Shade(how, panel)
	for _, shape := range s.Shapes() {
		if at := s.Metres(shape.At); shape.Text != "" {
			parts = append(parts, fmt.Sprintf("at %d,%d: %s", int(at.X+0.01), int(at.Y), shape.Text))
		}
	}
	return strings.Join(parts, "; ")
}

func TestWhatADecisionShows(t *testing.T) {
	one, room := cells(t, scenetest.Game), flat(t, scenetest.FlatGame)
	two := cells(t, strings.Replace(scenetest.Game, "moves: 8}", "moves: 4}, {start: [[1.5, 1.5]], moves: 4}", 1))
	corners, places := points(0.5, 0.5, 2.5, 2.5), points(1, 0.75, 3, 0.75, 5, 3.25)
	belief := []scene.Particle{
		{Positions: corners, Weight: 0.5, Value: 30},
		{Positions: points(1.5, 0.5, 2.2, 2.5), Weight: 0.25, Value: 12.39},
		{Positions: points(0.5, 0.5, 1.5, 2.5), Weight: 0.25, Value: 50},
		{Positions: points(0.5, 0.5, 0.5, 2.5), Value: 7},
	}
	// joint draws the first of two joint moves, which have the chances 25% and 75%.
	joint := func(arena *game.Arena, at []game.Point, drawn, other []int) scene.Decision {
		agent := game.AgentStateOf(arena, arena.StateOf(at))
		d := scene.Decision{Positions: at, Strategy: make([]float64, arena.PursuerActions(agent)), Action: arena.JoinActionAt(agent.Percept, drawn)}
		d.Strategy[d.Action], d.Strategy[arena.JoinActionAt(agent.Percept, other)] = 0.25, 0.75
		return d
	}
	hunt := joint(room, places, []int{0, 3}, []int{1, 3})
	hunt.Belief = []scene.Particle{{Positions: places, Weight: 0.4, Value: 50}, {Positions: points(1, 0.75, 3, 0.75, 1, 3.25), Weight: 0.6, Value: 70}}
	for name, c := range map[string]struct{ got, want string }{
		"a cell shows its least bound; west and south both end at a wall": {
			describe(one, scene.Decision{Positions: corners, Action: 3, Strategy: []float64{0.5, 0.001, 0.3, 0.199}, Belief: belief}, scene.Bounds),
			"pursuer perhaps at 1.5,0.5; 0 by [{1.5 0.5}]: 50%; 0 by []: 50% drawn; at 2,2: 12.3; at 1,2: 50.0; at 0,2: 7.00",
		},
		"a cell sums the evader's belief": {
			describe(one, scene.Decision{Side: scene.Evader, Positions: corners, Action: 3, Strategy: []float64{0, 0, 0.999, 0.001}, Belief: belief}, scene.Inferred),
			"pursuer perhaps at 1.5,0.5; 1 by [{1.5 2.5}]: 100%; 1 by [{2.5 1.5}]: <1% drawn; at 2,2: 75%; at 1,2: 25%",
		},
		"each pursuer shows its own share of a joint strategy": {
			describe(two, joint(two, points(0.5, 0.5, 1.5, 1.5, 2.5, 2.5), []int{0, 2}, []int{0, 1}), scene.Bounds),
			"0 by [{1.5 0.5}]: 100% drawn; 1 by [{1.5 2.5}]: 75%; 1 by [{0.5 1.5}]: 25% drawn",
		},
		"options follow the edges": {
			describe(room, hunt, scene.Belief),
			"0 by []: 25% drawn; 0 by [{3 0.75}]: 75%; 1 by [{4.4 1.2} {5 3.25}]: 100% drawn; at 1,3: 60%; at 5,3: 40%",
		},
	} {
		if c.got != c.want {
			t.Errorf("%s:\ngot  %s\nwant %s", name, c.got, c.want)
		}
	}
}

func TestAPerceptNamesPlacesByTheirIDs(t *testing.T) {
	arena := flat(t, scenetest.FlatGame)
	for evader, want := range map[game.Point]string{{X: 5, Y: 0.75}: "place 11, evader at place 12", {X: 1, Y: 3.25}: "place 11, evader out of sight"} {
		if got := arena.ClassName(arena.Classify(game.Point{X: 3, Y: 0.75}, evader)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestClassNames(t *testing.T) {
	if got := cells(t, scenetest.Game).ClassName(4); got != "cell 4" {
		t.Errorf("without names, class 4 is %q", got)
	}
	if got := cells(t, scenetest.Game, strings.Split("abcdefghi", "")...).ClassName(4); got != "e" {
		t.Errorf("with names, class 4 is %q", got)
	}
}

func TestGlimpsesAreNamedAsTheGridNumbersThem(t *testing.T) {
	grid := cells(t, scenetest.Game).Grid()
	grid.Sight = 1.5
	for name, evader := range map[string]game.Point{
		"east": {X: 2.5, Y: 1.5}, "north-east": {X: 2.5, Y: 2.5}, "north": {X: 1.5, Y: 2.5}, "north-west": {X: 0.5, Y: 2.5},
		"west": {X: 0.5, Y: 1.5}, "south-west": {X: 0.5, Y: 0.5}, "south": {X: 1.5, Y: 0.5}, "south-east": {X: 2.5, Y: 0.5},
		"alongside": {X: 1.5, Y: 1.5}, "out of sight": {X: 2.95, Y: 2.95},
	} {
		if got := layout.Glimpses[grid.Class(game.Point{X: 1.5, Y: 1.5}, evader)/9]; got != name {
			t.Errorf("an evader at %v is %s, not %s", evader, name, got)
		}
	}
}
