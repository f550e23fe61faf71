package search

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"quarry/game"
	"quarry/internal/testkit/testbuilding"
	"quarry/search/internal/schedule"
)

func played(t *testing.T, plan *Plan, options PlayOptions) (found int, longest float64) {
	t.Helper()
	options.Seed = new(uint64(1))
	episodes, err := Play(t.Context(), plan, options)
	if err != nil || len(episodes) != options.Episodes {
		t.Fatalf("played %d episodes: %v", len(episodes), err)
	}
	for _, episode := range episodes {
		if longest = max(longest, episode.Seconds); episode.Found {
			found++
		}
	}
	return found, longest
}

func TestASweepFindsAHiderWhoOutlastsEveryWalker(t *testing.T) {
	for seed := range uint64(4) {
		b, dir := testbuilding.New(seed, 60), t.TempDir()
		text := "arena: {map: " + filepath.Base(b.Save(t, dir)) + "}\nintruder: {}\npursuers:\n"
		for _, start := range b.Starts(4) {
			text += fmt.Sprintf("  - start: [%f, %f]\n", start.X, start.Y)
		}
		search, err := game.ParseSearch(filepath.Join(dir, "game.yaml"), []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		plan, err := Solve(t.Context(), search, SolveOptions{Threads: 1, FirstOnly: true})
		if err != nil || plan.Promise() != Sure {
			t.Fatalf("building %d has no sweep: %v", seed, err)
		}
		hiders, hid := played(t, plan, PlayOptions{Episodes: 3, Intruder: Hider})
		walkers, walked := played(t, plan, PlayOptions{Episodes: 50, Intruder: Walker})
		if hiders != 3 || walkers != 50 || walked > hid+1 {
			t.Errorf("building %d: found %d hiders within %.1f s, and %d walkers within %.1f s", seed, hiders, hid, walkers, walked)
		}
	}
}

func TestAHiderSlipsPastALateGuard(t *testing.T) {
	plan := newPlan(tee(t, "3", false), Still, lateGuard(), schedule.Blind{})
	for _, who := range []IntruderKind{Hider, Nobody} {
		if found, longest := played(t, plan, PlayOptions{Episodes: 5, Intruder: who}); found != 0 || longest != plan.Seconds() {
			t.Errorf("%s is found %d times, within %.1f s", who, found, longest)
		}
	}
}

func TestPosesComeFiveTimesASecondHoweverRareTheScans(t *testing.T) {
	search := *tee(t, "3", false)
	search.ScanRate, search.Intruder.Speed = 1.5, 0.6
	type pose struct {
		seconds float64
		at      game.Point
	}
	tracks := map[string][]pose{}
	onPose := func(seconds float64, name string, at game.Point, _ float64) {
		tracks[name] = append(tracks[name], pose{seconds, at})
	}
	_, seconds := played(t, newPlan(&search, Sure, teeSweep(), schedule.Blind{}), PlayOptions{Episodes: 1, Intruder: Hider, OnPose: onPose})
	for name, speed := range map[string]float64{"pursuer1": 0.22, "pursuer2": 0.22, "intruder": 0.6} {
		track := tracks[name]
		if len(track) == 0 || track[0].seconds != 0 || track[len(track)-1].seconds != seconds {
			t.Fatalf("%s has %d poses in an episode of %.1f s", name, len(track), seconds)
		}
		for i, now := range track[1:] {
			if gap := now.seconds - track[i].seconds; gap > 0.2001 || now.at.Distance(track[i].at) > speed*gap+1e-6 {
				t.Fatalf("%s goes from %v to %v", name, track[i], now)
			}
		}
	}
}

func TestPlayIsRepeatableAndCanBeStopped(t *testing.T) {
	plan := newPlan(tee(t, "3", false), Sure, teeSweep(), schedule.Blind{})
	options := PlayOptions{Episodes: 20, Intruder: Walker, Seed: new(uint64(7))}
	first, _ := Play(t.Context(), plan, options)
	second, _ := Play(t.Context(), plan, options)
	if !slices.Equal(first, second) || len(slices.Compact(second)) < 10 {
		t.Errorf("got %v, and then %v", first, second)
	}
	ctx, cancel := context.WithCancel(t.Context())
	options.Episodes, options.OnPose = 100_000, func(float64, string, game.Point, float64) { cancel() }
	if episodes, err := Play(ctx, plan, options); !errors.Is(err, context.Canceled) || len(episodes) == options.Episodes {
		t.Errorf("got %d episodes, %v", len(episodes), err)
	}
}
