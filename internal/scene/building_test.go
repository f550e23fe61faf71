package scene_test

import (
	"fmt"
	"slices"
	"testing"

	"quarry/game"
	"quarry/internal/scene"
	"quarry/internal/scene/scenetest"
)

func TestABuildingDrawsEachEdgeOnce(t *testing.T) {
	b := scene.BuildingOf(scenetest.Flat(t, scenetest.FlatGame))
	oneWay := slices.DeleteFunc(slices.Clone(b.Edges), func(e scene.Edge) bool { return !e.OneWay })
	if len(b.Edges) != 6 || fmt.Sprint(oneWay) != "[{[{1 3.25} {1 0.75}] true}]" {
		t.Errorf("the edges are %v", b.Edges)
	}
	if len(b.Outline) != 2 || b.Places[4].Name != "14" || b.Spacing != 2 { // the block's hollow is no floor
		t.Errorf("got %+v", b)
	}
	if scene.BuildingOf(scenetest.Arena(t, scenetest.Game)) != nil {
		t.Error("a lattice game has a building")
	}
}

func TestOptionsFollowTheEdges(t *testing.T) {
	arena := scenetest.Flat(t, scenetest.FlatGame)
	at := []game.Point{{X: 1, Y: 0.75}, {X: 3, Y: 0.75}, {X: 5, Y: 3.25}}
	state := arena.StateOf(at)
	agent := game.AgentStateOf(arena, state)
	d := scene.Decision{Positions: at, Strategy: make([]float64, arena.PursuerActions(agent)), Action: arena.JoinActionAt(agent.Percept, []int{0, 3})}
	d.Strategy[d.Action], d.Strategy[arena.JoinActionAt(agent.Percept, []int{1, 3})] = 0.25, 0.75
	d.Belief = []scene.Particle{{Positions: at, Weight: 0.4, Value: 50}, {Positions: []game.Point{at[0], at[1], {X: 1, Y: 3.25}}, Weight: 0.6, Value: 70}}
	panel, got := scene.Pursuer(arena, d), ""
	for _, o := range panel.Options {
		got += fmt.Sprintln(o.Robot, o.Path, o.Label, o.Drawn)
	}
	for _, dot := range panel.Evaders {
		got += fmt.Sprintln(dot.At, dot.Chance, dot.Bound)
	}
	want := "0 [{1 0.75}] 25% true\n0 [{1 0.75} {3 0.75}] 75% false\n1 [{3 0.75} {4.4 1.2} {5 3.25}] 100% true\n{5 3.25} 40% 50.0\n{1 3.25} 60% 70.0\n"
	if got != want || panel.Cells != nil {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestAPerceptNamesPlacesByTheirIDs(t *testing.T) {
	arena := scenetest.Flat(t, scenetest.FlatGame)
	for evader, want := range map[game.Point]string{{X: 5, Y: 0.75}: "place 11, evader at place 12", {X: 1, Y: 3.25}: "place 11, evader out of sight"} {
		if got := scene.ClassName(arena, arena.Classify(game.Point{X: 3, Y: 0.75}, evader)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAStretchKeepsItsCorners(t *testing.T) {
	path := []game.Point{{}, {X: 2}, {X: 2}, {X: 2, Y: 2}}
	for ends, want := range map[[2]float64]string{{1, 3}: "[{1 0} {2 0} {2 1}]", {2, 9}: "[{2 0} {2 2}]", {5, 6}: "[{2 2} {2 2}]"} {
		if got := fmt.Sprint(scene.Stretch(path, ends[0], ends[1])); got != want {
			t.Errorf("%v gives %s, want %s", ends, got, want)
		}
	}
}
