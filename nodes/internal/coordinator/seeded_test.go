package coordinator_test

import (
	"flag"
	"testing"

	"quarry/internal/testkit/testbuilding"
	"quarry/msgs"
	"quarry/nodes/internal/coordinator"
	"quarry/search"
)

var (
	searches  = flag.Int("searches", 4, "how many seeded searches to run with a hider, and as many with nobody")
	buildings = flag.Int("buildings", 1, "how many seeded buildings they are spread over")
	firstSeed = flag.Int("first", 0, "the first seed")
	planFile  = flag.String("plan", "", "a sure plan to run them on, in place of the seeded buildings")
)

func seededSite(t *testing.T, seed uint64) *site {
	if *planFile != "" {
		plan, err := search.ReadPlan(t.Context(), *planFile)
		return siteOf(t, plan, err)
	}
	b := testbuilding.New(seed, 40)
	plan, err := search.SmallestTeam(t.Context(), searchOf(t, b, b.Starts(4)...), search.SolveOptions{Threads: 1})
	if err == nil && plan.Promise() != search.Sure {
		t.Fatalf("building %d has no sweep", seed)
	}
	return siteOf(t, plan, err)
}

func TestSeededSearches(t *testing.T) {
	sites := map[int]*site{}
	var hider, nobody [msgs.SearchStatusIncomplete + 1]int
	var replanned int
	var seconds, nominal float64
	for seed := *firstSeed; seed < *firstSeed+*searches; seed++ {
		building := seed / 2 % *buildings // so that each meets both kinds of failed beam
		if sites[building] == nil {
			sites[building] = seededSite(t, uint64(building))
		}
		for _, hides := range []bool{true, false} {
			r, counts, want := newRig(t, sites[building], uint64(seed)), &nobody, msgs.SearchStatusClear
			if hides {
				r.addHider(uint64(seed))
				counts, want = &hider, msgs.SearchStatusFound
			}
			result := r.search(coordinator.Goal{}).outcome()
			counts[result.Outcome]++
			r.expectStop()
			if result.Outcome != want {
				t.Logf("seed %d, building %d, hider %v: %s\n%s", seed, building, hides, coordinator.Describe(&result), r.story())
			}
			if hides && result.Outcome == msgs.SearchStatusFound && r.walker.At.Distance(at(result.Position.Point.X, result.Position.Point.Y)) > 1 {
				t.Logf("seed %d: the hider is at %v, and %s", seed, r.walker.At, coordinator.Describe(&result))
			}
			if r.touched() {
				t.Errorf("seed %d, hider %v: the least gaps were %.3f, %.3f and %.3f m", seed, hides, r.world.MinClearance, r.world.MinGap, r.world.MinSeparation)
			}
			if !hides {
				replanned, seconds, nominal = replanned+min(r.plans, 1), seconds+result.Seconds, nominal+r.plan.Seconds()
			}
		}
	}
	t.Logf("FOUND, CLEAR, SEARCHED and INCOMPLETE: %v with a hider, and %v with nobody, of which %d planned again; those with nobody took %.2f times the plans' seconds",
		hider[1:], nobody[1:], replanned, seconds/nominal)
	if hider[msgs.SearchStatusClear] > 0 || 100*hider[msgs.SearchStatusFound] < 95**searches ||
		100*nobody[msgs.SearchStatusClear] < 95**searches || 100*nobody[msgs.SearchStatusFound] > *searches {
		t.Error("too many ended wrongly")
	}
}
