package watch_test

import (
	"flag"
	"math"
	"testing"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/nodes/internal/sense/watch"
	"quarry/nodes/internal/world"
	"quarry/search"
)

var (
	runs     = flag.Int("runs", 2, "how many times to repeat each seeded test")
	planFile = flag.String("plan", "", "a sure plan to drive, in place of one for the shipped building")
)

func surePlan(tb testing.TB) (*search.Plan, site) {
	tb.Helper()
	plan, err := readOrSolve(tb)
	if err != nil || plan.Promise() != search.Sure {
		tb.Fatal("no sure plan:", err)
	}
	cells, side, err := plan.Floor(tb.Context())
	if err != nil {
		tb.Fatal(err)
	}
	g := plan.Game()
	own := watch.Rules{Radius: g.Intruder.Radius, Body: g.Intruder.Body, Speed: g.Intruder.Speed, Sight: g.Sight}
	return plan, site{g.Layout(), watch.NewGround(g.Layout(), cells, side, own)}
}

func readOrSolve(tb testing.TB) (*search.Plan, error) {
	tb.Helper()
	if *planFile != "" {
		return search.ReadPlan(tb.Context(), *planFile)
	}
	g, err := game.LoadSearch("../../../../config/games/search.yaml")
	if err != nil {
		return nil, err
	}
	return search.Solve(tb.Context(), g, search.SolveOptions{Threads: 1, FirstOnly: true})
}

// sweep drives a plan by its timetable. Each robot steers by its localiser, and so is off its way by that one's error.
func (s site) sweep(plan *search.Plan, cfg world.Config, each func(*rig)) *rig {
	const jumpsEvery, steers = 5, 0.015 // scans; metres a scan
	var starts []geometry.Vec
	for _, robot := range plan.Game().Robots {
		starts = append(starts, robot.Start)
	}
	r, off := s.rig(cfg, starts...), make([]geometry.Vec, len(starts))
	r.stand(2)
	began := r.time
	for (r.time - began).Seconds() < plan.Seconds()+1 {
		for robot := range starts {
			r.time += period / time.Duration(len(starts))
			for i, base := range r.world.Bases {
				planned, yaw := plan.Pose(i, math.Min((r.time-began).Seconds(), plan.Seconds()))
				base.Pose = geometry.Pose{At: planned.Add(off[i]), Yaw: yaw}
			}
			if r.random.IntN(jumpsEvery) == 0 {
				r.errors[robot] = r.anyError()
			}
			off[robot] = off[robot].Sub(off[robot].Add(r.errors[robot].At).Limit(steers))
			r.scan(robot)
			if each != nil {
				each(r)
			}
		}
	}
	return r
}

// Failed beams can open a view that only just holds the intruder back. The coordinator then goes back for the rest, as this does not.
func TestDrivingASurePlanSeldomLeavesFloorUnseen(t *testing.T) {
	plan, s := surePlan(t)
	cleared, sweeps := 0, 2**runs
	for seed := range sweeps {
		cfg := realLasers
		cfg.Seed, cfg.ScanFailure = uint64(seed), []float32{0, infinity}[seed%2]
		r := s.sweep(plan, cfg, nil)
		r.wantNoSighting(t)
		if r.Clear() {
			cleared++
		}
	}
	t.Logf("%d of %d sweeps of %.0f s end with nothing unseen", cleared, sweeps, plan.Seconds())
	if 4*cleared < 3*sweeps {
		t.Error("that is too few")
	}
}
