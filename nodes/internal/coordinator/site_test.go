package coordinator_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/testkit/testbuilding"
	"quarry/nodes/internal/lookout"
	"quarry/nodes/internal/sense/watch"
	"quarry/search"
)

func at(x, y float64) geometry.Vec { return geometry.Vec{X: x, Y: y} }

// A site is a plan, with all that its runs can share.
type site struct {
	plan   *search.Plan
	ground *watch.Ground
	hiders func() (func() search.Intruder, error)
}

func siteOf(tb testing.TB, plan *search.Plan, err error) *site {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
	ground, err := lookout.GroundOf(tb.Context(), plan)
	if err != nil {
		tb.Fatal(err)
	}
	return &site{plan, ground, sync.OnceValues(func() (func() search.Intruder, error) { return plan.Intruders(context.Background(), search.Hider) })}
}

func searchOf(tb testing.TB, b *testbuilding.Building, starts ...geometry.Vec) *game.Search {
	tb.Helper()
	var text strings.Builder
	fmt.Fprintf(&text, "arena: {map: %q}\nintruder: {}\npursuers:\n", b.Save(tb, tb.TempDir()))
	for _, start := range starts {
		fmt.Fprintf(&text, "  - {start: [[%g, %g]]}\n", start.X, start.Y)
	}
	g, err := game.ParseSearch("search.yaml", []byte(text.String()))
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

// The flat has a corridor along its south side, and three rooms north of that. The last has a pillar to run round.
var (
	westDoor   = testbuilding.Box(0.8, 1.6, 1.7, 1.7)
	middleDoor = testbuilding.Box(3.4, 1.6, 4.3, 1.7)
	eastDoor   = testbuilding.Box(5.6, 1.6, 6.5, 1.7)
	pillar     = testbuilding.Box(6.4, 2.9, 7.0, 3.5)
)

func flat() *testbuilding.Building {
	return &testbuilding.Building{
		Size: at(8.2, 4.7), Resolution: 0.05, Corridors: []geometry.Rect{testbuilding.Box(0, 0, 8.2, 1.6)},
		Rooms: []geometry.Rect{testbuilding.Box(0, 1.7, 2.5, 4.7), testbuilding.Box(2.6, 1.7, 5.1, 4.7), testbuilding.Box(5.2, 1.7, 8.2, 4.7)},
		Doors: []geometry.Rect{westDoor, middleDoor, eastDoor}, Furniture: []geometry.Rect{pillar},
	}
}

var flats = map[int]*site{}

// flatFor returns the flat, planned for so many robots. One is too few for a sweep.
func flatFor(tb testing.TB, robots int) *site {
	tb.Helper()
	if flats[robots] == nil {
		b := flat()
		plan, err := search.Solve(tb.Context(), searchOf(tb, b, b.Starts(robots)...), search.SolveOptions{Threads: 1, FirstOnly: true})
		flats[robots] = siteOf(tb, plan, err)
	}
	return flats[robots]
}
