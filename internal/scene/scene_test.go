package scene

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/scene/scenetest"
)

func points(xy ...float64) (list []game.Point) {
	for pair := range slices.Chunk(xy, 2) {
		list = append(list, game.Point{X: pair[0], Y: pair[1]})
	}
	return list
}

func describe(m Panel) string {
	var parts []string
	for _, cell := range m.Cells {
		parts = append(parts, fmt.Sprintf("cell %g,%g: %s", cell.Bounds.Min.X, cell.Bounds.Min.Y, cell.Label))
	}
	for _, dot := range m.Pursuers {
		parts = append(parts, fmt.Sprintf("pursuer perhaps at %g,%g", dot.At.X, dot.At.Y))
	}
	for _, o := range m.Options {
		parts = append(parts, fmt.Sprintf("%d to %g,%g: %s%s", o.Robot, o.To.X, o.To.Y, o.Label, map[bool]string{true: " drawn"}[o.Drawn]))
	}
	return strings.Join(parts, "; ")
}

var belief = []Particle{
	{points(0.5, 0.5, 2.5, 2.5), 0.5, 30},
	{points(1.5, 0.5, 2.2, 2.5), 0.25, 12.39},
	{points(0.5, 0.5, 1.5, 2.5), 0.25, 50},
	{points(0.5, 0.5, 0.5, 2.5), 0, 7},
}

func TestThePursuersCellsShowTheirLeastBound(t *testing.T) {
	// West and south both end at a wall.
	thought := Decision{points(0.5, 0.5, 2.5, 2.5), 3, []float64{0.5, 0.001, 0.3, 0.199, 0, 0, 0, 0}, belief}
	got := describe(Pursuer(scenetest.Arena(t, scenetest.Game), thought))
	want := "cell 2,2: 12.3; cell 1,2: 50.0; cell 0,2: 7.00; pursuer perhaps at 1.5,0.5; 0 to 1.5,0.5: 50%; 0 to 0.5,0.5: 50% drawn"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestTheEvadersCellsSumItsBelief(t *testing.T) {
	thought := Decision{points(0.5, 0.5, 2.5, 2.5), 3, []float64{0, 0, 0.999, 0.001}, belief}
	got := describe(Evader(scenetest.Arena(t, scenetest.Game), thought))
	want := "cell 2,2: 75%; cell 1,2: 25%; pursuer perhaps at 1.5,0.5; 1 to 1.5,2.5: 100%; 1 to 2.5,1.5: <1% drawn"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestEachPursuerShowsItsOwnShareOfAJointStrategy(t *testing.T) {
	arena := scenetest.Arena(t, strings.Replace(scenetest.Game, "moves: 8}", "moves: 4}, {start: [[1.5, 1.5]], moves: 4}", 1))
	thought := Decision{Positions: points(0.5, 0.5, 1.5, 1.5, 2.5, 2.5), Action: arena.JoinAction([]int{0, 2}), Strategy: make([]float64, 16)}
	thought.Strategy[thought.Action], thought.Strategy[arena.JoinAction([]int{0, 1})] = 0.25, 0.75
	got, want := describe(Pursuer(arena, thought)), "0 to 1.5,0.5: 100% drawn; 1 to 1.5,2.5: 75%; 1 to 0.5,1.5: 25% drawn"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestWrittenBoundsStillHold(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	read := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || x == 0 && math.Signbit(x) {
			t.Fatalf("%q is no tidy number", text)
		}
		return x
	}
	for range 5000 {
		x := random.NormFloat64() * math.Pow10(random.IntN(10)-5)
		upper := x + math.Pow10(random.IntN(8)-6)
		low, high := Limits(x, upper)
		slack := max(math.Abs(x)/100, 0.01) + roundingError
		if under, over := x-read(AtLeast(x)), read(AtMost(x))-x; min(under, over) < -2*roundingError || max(under, over) > slack {
			t.Fatalf("%v is written as at least %s and at most %s", x, AtLeast(x), AtMost(x))
		}
		if read(low) > x || read(high) < upper {
			t.Fatalf("%v to %v is written as %s to %s", x, upper, low, high)
		}
	}
}

func TestClassNames(t *testing.T) {
	if got := ClassName(scenetest.Arena(t, scenetest.Game), 4); got != "cell 4" {
		t.Errorf("without names, class 4 is %q", got)
	}
	if got := ClassName(scenetest.Arena(t, scenetest.Game, strings.Split("abcdefghi", "")...), 4); got != "e" {
		t.Errorf("with names, class 4 is %q", got)
	}
}

func TestGlimpsesAreNamedAsTheGridNumbersThem(t *testing.T) {
	grid := scenetest.Arena(t, scenetest.Game).Grid()
	grid.Sight = 1.5
	for name, evader := range map[string]game.Point{
		"east": {X: 2.5, Y: 1.5}, "north-east": {X: 2.5, Y: 2.5}, "north": {X: 1.5, Y: 2.5}, "north-west": {X: 0.5, Y: 2.5},
		"west": {X: 0.5, Y: 1.5}, "south-west": {X: 0.5, Y: 0.5}, "south": {X: 1.5, Y: 0.5}, "south-east": {X: 2.5, Y: 0.5},
		"alongside": {X: 1.5, Y: 1.5}, "out of sight": {X: 2.95, Y: 2.95},
	} {
		if got := Glimpses[grid.Class(game.Point{X: 1.5, Y: 1.5}, evader)/9]; got != name {
			t.Errorf("an evader at %v is %s, not %s", evader, name, got)
		}
	}
}
