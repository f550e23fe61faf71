package proof

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/testkit/testbuilding"
)

func groundOf(t *testing.T, seed uint64, intruder string) (*game.Search, *Ground) {
	t.Helper()
	b := testbuilding.New(seed, 80)
	path, start := b.Save(t, t.TempDir()), b.Starts(1)[0]
	text := fmt.Sprintf("arena: {map: %s}\npursuers: [{start: [%.3f, %.3f]}]\nintruder: %s", filepath.Base(path), start.X, start.Y, intruder)
	search, err := game.ParseSearch(filepath.Join(filepath.Dir(path), "game.yaml"), []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	g, err := NewGround(t.Context(), search)
	if err != nil {
		t.Fatal(err)
	}
	return search, g
}

func somewhere(dice *rand.Rand, floor *geometry.Floor, room float64) geometry.Vec {
	for size := floor.Bounds().Size(); ; {
		if p := floor.Bounds().Min.Add(geometry.Vec{X: size.X * dice.Float64(), Y: size.Y * dice.Float64()}); floor.Fits(p, room) {
			return p
		}
	}
}

func TestWhoeverIsOnALitCellIsSeenFromEveryPose(t *testing.T) {
	for seed := range uint64(4) {
		search, g := groundOf(t, seed, [...]string{"{}", "{body: 0.02}"}[seed/2])
		dice, floor, robot, lines := rand.New(rand.NewPCG(seed, 1)), search.Layout().Sight, search.Robots[0], 0
		for range 25 {
			from := somewhere(dice, floor, 0.2)
			to := from.Add(geometry.Polar(0.6*dice.Float64(), 7*dice.Float64()))
			leg := segment{pointOf(from, g.grid.Origin), pointOf(to, g.grid.Origin)}
			for cell := range g.lit(eye{leg, g.robots[0].doubt}, g.floor).cells() {
				// The ends of the leg, the rim of the doubt and the corners of the cell are where it would fail.
				pose := [...]geometry.Vec{from, to}[dice.IntN(2)].Add(geometry.Polar(robot.Tolerance+robot.Speed/search.ScanRate/2, 7*dice.Float64()))
				centre := g.grid.Centre(cell)
				stands := centre.Add(geometry.Polar(g.grid.Side/math.Sqrt2, math.Pi/4+math.Pi/2*float64(dice.IntN(4))))
				shown := stands.Add(centre.Sub(stands).Limit(search.Intruder.Body))
				if lines++; !floor.Clear(pose, shown, 0) || pose.Distance(shown) > search.Sight {
					t.Fatalf("seed %d: %v is lit, but %v does not see %v", seed, cell, pose, shown)
				}
			}
		}
		if lines < 5000 {
			t.Errorf("seed %d: only %d cells were lit", seed, lines)
		}
	}
}

func TestTheFloorHoldsWhereverTheIntruderWalks(t *testing.T) {
	for seed := range uint64(4) {
		search, g := groundOf(t, seed, "{}")
		dice, floor, at := rand.New(rand.NewPCG(seed, 2)), search.Layout().Sight, search.Robots[0].Start
		visited := map[image.Point]bool{}
		for range 40_000 {
			if next := at.Add(geometry.Polar(dice.Float64(), 7*dice.Float64())); floor.Clear(at, next, search.Intruder.Radius) {
				at = next
			}
			if visited[g.grid.CellAt(at)] = true; !g.floor.Has(g.grid.CellAt(at)) {
				t.Fatalf("seed %d: the intruder got to %v, which is not floor", seed, at)
			}
		}
		if len(visited) < g.floor.Count()/3 {
			t.Errorf("seed %d: it got to %d cells of %d", seed, len(visited), g.floor.Count())
		}
	}
}

func TestNearnessInWholeNumbersErrsOnlyOutwards(t *testing.T) {
	dice := rand.New(rand.NewPCG(3, 4))
	anywhere := func() point { return point{dice.Int64N(20_000), dice.Int64N(20_000)} }
	plain := func(s segment) geometry.Segment {
		return geometry.Segment{From: geometry.Vec{X: float64(s.from.x), Y: float64(s.from.y)}, To: geometry.Vec{X: float64(s.to.x), Y: float64(s.to.y)}}
	}
	for range 20_000 {
		s, u := segment{anywhere(), anywhere()}, segment{anywhere(), anywhere()}
		distance := plain(s).Distance(plain(u))
		if !s.near(u, int64(math.Ceil(distance))) || distance > 100 && s.near(u, int64(0.95*distance)) {
			t.Fatalf("%v and %v are %g apart", s, u, distance)
		}
	}
}
