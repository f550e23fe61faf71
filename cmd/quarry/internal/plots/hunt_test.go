package plots

import (
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"slices"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/scene"
	"quarry/internal/scene/paper"
	"quarry/internal/scene/scenetest"
)

func TestAHuntIsDrawnToItsCapture(t *testing.T) {
	arena := flat(t, strings.Replace(scenetest.FlatGame, "0.75]]}", "0.75]], slip: 0.5}", 2))
	plan := solve(t, arena)
	options := EpisodeOptions{Seed: 1, Stages: 3}
	played := must(playEpisode(t.Context(), plan, arena, options))(t)
	last := played.capture(arena)
	if last < 3 {
		t.Fatalf("the capture is at stage %d, too soon for any stage to be left out", last)
	}
	drawn := texts(t, must(Episode(t.Context(), plan, arena, options))(t))
	expect(t, drawn, fmt.Sprintf("Stage %d: capture", last), "the way since the last map", "in sight", "one way only",
		"evader in sight; worth at least "+scene.AtLeast(played[0].Pursuer.Bound))
	if titles := slices.DeleteFunc(drawn, func(text string) bool { return !strings.HasPrefix(text, "Stage ") }); len(titles) != 3 {
		t.Errorf("the maps are %q", titles)
	}
	for robot, end := range arena.Positions(played[last].State) {
		way := played.way(arena, robot)
		for i := range way[1:] {
			if !arena.Clear(way[i], way[i+1], 0) {
				t.Errorf("the way %v goes through a wall", way)
			}
		}
		if way[len(way)-1] != end {
			t.Errorf("the way %v does not end at %v", way, end)
		}
	}
}

func TestTheFloorShowsWhatWallsHide(t *testing.T) {
	arena := flat(t, scenetest.FlatGame)
	expect(t, texts(t, Floor(arena)), "10", "14", "pursuer2's start")
	var file bytes.Buffer
	if err := Floor(arena).WritePNG(&file); err != nil {
		t.Fatal(err)
	}
	picture, f := must(png.Decode(&file))(t), scene.NewGround(arena.Layout()).Overlay(520/6.2)
	for point, want := range map[game.Point]scene.Colour{
		{X: 4, Y: 0.3}: scene.SightColour, {X: 0.5, Y: 2.5}: scene.SightColour,
		{X: 3, Y: 2.8}: scene.FloorColour, {X: 5.8, Y: 3.8}: scene.FloorColour, {X: 3, Y: 2}: scene.SolidColour,
	} {
		at := f.At(point).Add(scene.XY(paper.Margin+paper.AxisWidth, paper.Margin+paper.HeadHeight))
		if got := color.NRGBAModel.Convert(picture.At(int(2*at.X), int(2*at.Y))); got != want.NRGBA {
			t.Errorf("%v is %v, want %v", point, got, want)
		}
	}
}

func TestOnlyClassesHaveBordersInABuilding(t *testing.T) {
	arena := flat(t, scenetest.FlatGame)
	evader := game.Point{X: 5, Y: 0.75}
	for _, area := range gather(arena, must(arena.Regions(evader))(t), evader) {
		for class := range area.neighbours {
			if class >= len(arena.Layout().Places) {
				t.Errorf("class %d borders on %d, which is no class of the network", area.class, class)
			}
		}
	}
}

func TestOddRouteGamesAreDrawn(t *testing.T) {
	for name, c := range map[string]struct{ old, new, shows string }{
		"blind":               {"perception: {sight: 3.0}", "", "33%"},
		"caught at the start": {"anywhere", "[[1, 0.75]]", "Stage 0: capture"},
		"one pursuer":         {", {start: [[3, 0.75]]}", "", "pursuer's start"},
	} {
		t.Run(name, func(t *testing.T) {
			arena := flat(t, strings.Replace(scenetest.FlatGame, c.old, c.new, 1))
			plan := solve(t, arena)
			expect(t, texts(t, must(Sheet(t.Context(), plan, arena, game.Point{}, EpisodeOptions{Seed: 1, Stages: 6}))(t)), c.shows)
			texts(t, must(Episode(t.Context(), plan, arena, EpisodeOptions{Seed: 1, Stages: 1}))(t))
		})
	}
	expect(t, texts(t, Floor(cells(t, scenetest.Game))), "3 by 3 cells.", "evader's start")
}

func TestMasksAndAddedWallsShowInEveryPlot(t *testing.T) {
	arena := flat(t, strings.Replace(scenetest.FlatGame, "graph.geojson", "graph.geojson, keepout: keepout.yaml, walls: [[5.4, 0, 6, 0.6]]", 1))
	plan, s := solve(t, arena), scene.NewGround(arena.Layout())
	for _, figure := range []paper.Figure{
		Floor(arena), must(Regions(arena, game.Point{}))(t), must(Episode(t.Context(), plan, arena, EpisodeOptions{Seed: 1, Stages: 2}))(t),
	} {
		expect(t, texts(t, figure), "keep-out zone")
		pen := scene.NewPen()
		figure.Draw(pen)
		if zones := slices.DeleteFunc(pen.Shapes(), func(s scene.Shape) bool { return s.Fill != scene.KeepoutFill }); len(zones) < 2 {
			t.Errorf("with its key, the zone is drawn %d times", len(zones))
		}
	}
	if s.Plan.Holds(game.Point{X: 5.95, Y: 0.05}) || !s.Plan.Holds(game.Point{X: 2.2, Y: 3.8}) {
		t.Error("the corner behind the wall is floor, or the zone is not")
	}
}
