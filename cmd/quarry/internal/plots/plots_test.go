package plots

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/scene"
	"quarry/internal/scene/paper"
	"quarry/internal/scene/scenetest"
	"quarry/strategy"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func solve(t *testing.T, arena *game.Arena) *strategy.Plan {
	return must(strategy.Solve(t.Context(), arena, strategy.SolveOptions{Epsilon: 3, Threads: 1}))(t)
}

// texts returns the words of a figure, read back from its SVG.
func texts(t *testing.T, f paper.Figure) (list []string) {
	t.Helper()
	var svg bytes.Buffer
	if err := f.WriteSVG(&svg); err != nil || strings.Contains(svg.String(), "NaN") || strings.Contains(svg.String(), "Inf ") {
		t.Fatalf("the SVG is unsound: %v", err)
	}
	for decoder := xml.NewDecoder(&svg); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return list
		}
		if text, ok := must(token, err)(t).(xml.CharData); ok && len(bytes.TrimSpace(text)) > 0 {
			list = append(list, string(text))
		}
	}
}

func expect(t *testing.T, texts []string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
}

func TestAnEpisodeShowsWhatPlayPlayed(t *testing.T) {
	arena := cells(t, strings.Replace(scenetest.Game, "moves: 8", "moves: 8, slip: 0.4", 1))
	plan, seed, number := solve(t, arena), uint64(3), 2
	var played episode
	must(strategy.Play(t.Context(), plan, strategy.PlayOptions{Episodes: 3, MaxStages: 8, Seed: &seed, OnStage: func(s strategy.Stage) {
		if s.Episode == number {
			played = append(played, s)
		}
	}}))(t)
	drawn := texts(t, must(Episode(t.Context(), plan, arena, EpisodeOptions{Seed: seed, Number: &number, Stages: 8}))(t))
	if len(played) < 3 {
		t.Fatalf("the episode has only %d stages", len(played))
	}
	for i, stage := range played[:len(played)-1] {
		from, title := arena.Positions(stage.State)[0], fmt.Sprint("Stage ", i)
		if from == arena.Positions(played[i+1].State)[0] && from != arena.Destination(0, from, stage.Pursuer.Action) {
			title += ": a move slips"
		}
		start := slices.Index(drawn, title)
		if start < 0 {
			t.Fatalf("%q is not among %q", title, drawn)
		}
		end := start + 1 + slices.IndexFunc(drawn[start+1:], func(text string) bool { return strings.HasPrefix(text, "Stage ") })
		expect(t, drawn[start:end], fmt.Sprint("percept: cell ", stage.Agent.Percept))
		for _, value := range stage.Pursuer.Values { // each state has a cell of its own
			expect(t, drawn[start:end], scene.AtLeast(value))
		}
		for _, p := range stage.Evader.Belief {
			if p.Weight > 0.01 {
				expect(t, drawn[start:end], scene.Percent(p.Weight))
			}
		}
	}
}

func TestTheEpisodeChosenEndsInACapture(t *testing.T) {
	arena := cells(t, scenetest.Game)
	drawn := texts(t, must(Episode(t.Context(), solve(t, arena), arena, EpisodeOptions{Seed: 1, Stages: 4}))(t))
	if expect(t, drawn, "Stage 3: capture"); !strings.HasSuffix(drawn[1], "a capture at stage 3, worth 34.3 at the start.") {
		t.Errorf("the summary is %q", drawn[1])
	}
}

func TestTheBoundsEndOnThePlans(t *testing.T) {
	plan := solve(t, cells(t, scenetest.Game))
	low, high := scene.Limits(plan.Bounds().Lower, plan.Bounds().Upper)
	expect(t, texts(t, Bounds(plan)), low, high)
}

func TestEachClassIsPaintedWhereItHolds(t *testing.T) {
	arena := cells(t, strings.Replace(scenetest.Game, "cell: 1", "cell: 1, blocked: [[2, 0]]", 1))
	var file bytes.Buffer
	if err := must(Regions(arena, game.Point{}))(t).WritePNG(&file); err != nil {
		t.Fatal(err)
	}
	picture, f := must(png.Decode(&file))(t), scene.NewGround(arena.Layout()).Overlay(520.0/3)
	colourAt := func(column, row int, within float64) color.Color {
		at := f.At(game.Point{X: float64(column) + within, Y: float64(row) + within}).Add(scene.XY(paper.Margin+paper.AxisWidth, paper.Margin+paper.HeadHeight))
		return color.NRGBAModel.Convert(picture.At(int(2*at.X), int(2*at.Y)))
	}
	for cell := range 9 {
		column, row := cell%3, cell/3
		own := colourAt(column, row, 0.05)
		if own != colourAt(column, row, 0.95) || (own == scene.SolidColour.NRGBA) != (cell == 2) ||
			own == colourAt(column+1, row, 0.05) || own == colourAt(column, row+1, 0.05) {
			t.Errorf("cell %d, which is %v, is uneven, wrongly blocked or like a neighbour", cell, own)
		}
	}
}

func TestNamesAreWrittenAsText(t *testing.T) {
	names := []string{"<text >&", "café", "a\x00\nb", strings.Repeat("long ", 30), "e", "f", "g", "h", "i"}
	drawn := texts(t, must(Regions(cells(t, scenetest.Game, names...), game.Point{}))(t))
	expect(t, drawn, "<text >&", "café", "a  b")
	if !slices.ContainsFunc(drawn, func(text string) bool { return strings.HasPrefix(text, "long") && strings.HasSuffix(text, "…") }) {
		t.Errorf("the long name was not cut: %q", drawn)
	}
}

func TestOddGamesAreDrawn(t *testing.T) {
	for name, c := range map[string]struct{ old, new, shows string }{
		"worth nothing":         {"moves: 8", "moves: 4", "Episode 0 of seed 1: no capture by stage 2."},
		"caught at the start":   {"2.5, 2.5", "0.5, 0.5", "Stage 0: capture"},
		"a capture is no end":   {"true", "false", "Stage 2: capture"},
		"nobody ever moves":     {"moves: 8", "moves: [[0, 0]]", "0.00"},
		"pursuers that overlap": {"moves: 8}", "moves: 4}, {start: [[0.5, 0.9]], moves: [[0, 0]]}", "pursuer2"},
	} {
		t.Run(name, func(t *testing.T) {
			arena := cells(t, strings.Replace(scenetest.Game, c.old, c.new, 1))
			expect(t, texts(t, must(Sheet(t.Context(), solve(t, arena), arena, game.Point{}, EpisodeOptions{Seed: 1, Stages: 3}))(t)), c.shows)
		})
	}
}

func cells(t *testing.T, text string, names ...string) *game.Arena {
	return load(t, scenetest.Cells(t, text, names...))
}

func flat(t *testing.T, text string) *game.Arena { return load(t, scenetest.Flat(t, text)) }

func load(t *testing.T, path string) *game.Arena {
	t.Helper()
	model, err := game.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return model.(*game.Arena)
}
