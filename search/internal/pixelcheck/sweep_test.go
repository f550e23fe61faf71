package pixelcheck

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/testkit/testbuilding"
	"quarry/search"
)

var (
	buildings = flag.Uint64("buildings", 6, "how many seeded buildings to sweep")
	firstSeed = flag.Uint64("first", 0, "the seed of the first")
	patience  = flag.Duration("patience", 5*time.Minute, "how long to look for a sweep before a building is skipped")
)

// variations are what the game file says beside its map and starts. Their number is odd, so each meets every kind of map.
var variations = []struct{ robot, rest string }{
	{"", "intruder: {}"},
	{"", "intruder: {}\nperception: {sight: 3.5}"},
	{", tolerance: 0.12, speed: 0.5", "intruder: {}"},
	{", radius: 0.17", "intruder: {body: 0.15, speed: 2.5}\nperception: {sight: 8}"},
	{", speed: 0.4", "intruder: {radius: 0.15, body: 0.06, speed: 1}"},
	{"", "intruder: {}"},
	{", speed: 0.4", "intruder: {speed: 1}\nperception: {scan_rate: 2.5}"},
}

// sweep draws a building of 40 to 140 m², and plans for four to six robots. Every third has specks, and every fifth a mask.
func sweep(t *testing.T, seed uint64) (*world, *search.Plan) {
	t.Helper()
	b, dir := testbuilding.New(seed, 40+10*float64(seed%11)), t.TempDir()
	if seed%3 == 2 {
		b.Specks = 0.0002
	}
	pixels := b.Pixels()
	arena, mask := "map: "+filepath.Base(pixels.Save(t, dir, "map")), (*testbuilding.Pixels)(nil)
	if seed%5 == 4 {
		mask = maskOf(b, pixels)
		arena += ", keepout: " + filepath.Base(mask.Save(t, dir, "mask"))
	}
	variation := variations[seed%uint64(len(variations))]
	text := fmt.Sprintf("arena: {%s}\n%s\npursuers:\n", arena, variation.rest)
	for _, start := range b.Starts(4 + int(seed%3)) {
		text += fmt.Sprintf("  - {start: [%f, %f]%s}\n", start.X, start.Y, variation.robot)
	}
	g, err := game.ParseSearch(filepath.Join(dir, "game.yaml"), []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	for _, robot := range g.Robots {
		if !g.Layout().Floor.Fits(robot.Start, robot.Radius+robot.Tolerance) {
			t.Skipf("%s starts at %.2f, within its tolerance of a speck, so no plan can keep it clear", robot.Name, robot.Start)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), *patience)
	defer cancel()
	plan, err := search.Solve(ctx, g, search.SolveOptions{Threads: 1, FirstOnly: seed%16 != 0})
	if err != nil && ctx.Err() == nil {
		t.Fatal(err)
	}
	if err != nil || plan.Promise() != search.Sure {
		t.Skipf("%d robots found no sweep, so there is none to check", len(g.Robots))
	}
	return newWorld(pixels, mask, g, blindSpotsOf(plan)), plan
}

// maskOf keeps the robots out of the middle of the last room.
func maskOf(b *testbuilding.Building, pixels *testbuilding.Pixels) *testbuilding.Pixels {
	mask := *pixels
	mask.Greys = slices.Repeat([]byte{testbuilding.Free}, len(pixels.Greys))
	middle := b.OnMap(testbuilding.Centre(b.Rooms[len(b.Rooms)-1]))
	for i := range mask.Greys {
		if mask.Centre(i%mask.Columns, i/mask.Columns).Distance(middle) < 0.5 {
			mask.Greys[i] = testbuilding.Wall
		}
	}
	return &mask
}

func blindSpotsOf(plan *search.Plan) func(vec) bool {
	spots := plan.BlindSpots()
	return func(at vec) bool {
		return slices.ContainsFunc(spots, func(spot search.Spot) bool { return at.Sub(spot.At).Len() <= spot.Radius })
	}
}

func TestNothingIsUnseenAfterASureSweep(t *testing.T) {
	for seed, swept := *firstSeed, uint64(0); swept < *buildings && !t.Failed(); seed++ {
		if skipped := seed - *firstSeed - swept; skipped > *buildings/2 {
			t.Fatalf("%d buildings had no sweep", skipped)
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			w, plan := sweep(t, seed)
			swept++
			t.Logf("%d robots, %.0f m, %.2f m² blind", len(w.game.Robots), plan.Metres(), plan.BlindArea())
			for _, heldEvery := range []int{1 << 30, 25} {
				area, err := w.unseenAfter(plan.Steps(), heldEvery, rand.New(rand.NewPCG(seed, 19)))
				if area > 0 || err != nil {
					t.Errorf("with a robot held up every %d scans, %.4f m² are unseen (%v)", heldEvery, area, err)
				}
			}
		})
	}
}

func TestTheCheckCanFail(t *testing.T) {
	uncaught := map[string]func(g *game.Search, steps []search.Step) []search.Step{
		"the last quarter of the steps is left out": func(_ *game.Search, steps []search.Step) []search.Step { return steps[:len(steps)*3/4] },
		"no step waits": func(_ *game.Search, steps []search.Step) []search.Step {
			for i := range steps {
				steps[i].After = nil
			}
			return steps
		},
		"the intruder is faster": func(g *game.Search, steps []search.Step) []search.Step { g.Intruder.Speed = 60; return steps },
		"the sight is shorter":   func(g *game.Search, steps []search.Step) []search.Step { g.Sight = 1.5; return steps },
		"the poses are worse": func(g *game.Search, steps []search.Step) []search.Step {
			for i := range g.Robots {
				g.Robots[i].Tolerance = 0.35
			}
			return steps
		},
	}
	// A sweep may have margin enough to survive one of these, so several are tried.
	for _, seed := range []uint64{0, 5, 33} {
		if len(uncaught) == 0 {
			break
		}
		w, plan := sweep(t, seed)
		for name, spoil := range uncaught {
			spoilt, g := *w, *w.game
			spoilt.game, g.Robots = &g, slices.Clone(g.Robots)
			area, err := spoilt.unseenAfter(spoil(&g, plan.Steps()), 25, rand.New(rand.NewPCG(1, 19)))
			if area > 0 || err != nil {
				t.Logf("seed %d, %s: %.2f m² unseen (%v)", seed, name, area, err)
				delete(uncaught, name)
			}
		}
	}
	for name := range uncaught {
		t.Errorf("%s, and the check passes", name)
	}
}

// One robot sees all of a room by driving round its pillar, but never the floor just behind it.
func TestTheIntruderCirclesAPillar(t *testing.T) {
	b := &testbuilding.Building{Size: vec{X: 4, Y: 4}, Resolution: 0.05, Rooms: []geometry.Rect{testbuilding.Box(0, 0, 4, 4)}}
	round := geometry.Path{{X: 0.5, Y: 0.5}, {X: 3.5, Y: 0.5}, {X: 3.5, Y: 3.5}, {X: 0.5, Y: 3.5}, {X: 0.5, Y: 0.5}}
	g := &game.Search{Sight: 5.5, ScanRate: 5, Intruder: game.Intruder{Radius: 0.2, Body: 0.1, Speed: 2}}
	g.Robots = []game.Searcher{{Start: round[0], Radius: 0.11, Speed: 0.22, Tolerance: 0.07}}
	for _, pillars := range [][]geometry.Rect{nil, {testbuilding.Box(1.8, 1.8, 2.2, 2.2)}} {
		b.Furniture = pillars
		w := newWorld(b.Pixels(), nil, g, func(vec) bool { return false })
		area, err := w.unseenAfter([]search.Step{{Path: round}}, 25, rand.New(rand.NewPCG(1, 19)))
		if err != nil || (area > 0) != (pillars != nil) {
			t.Errorf("with %d pillars, %.2f m² are unseen (%v)", len(pillars), area, err)
		}
	}
}
