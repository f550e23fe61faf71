package planner

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"quarry/game"
	"quarry/internal/testkit/testbuilding"
	"quarry/search/internal/proof"
	"quarry/search/internal/schedule"
)

var buildings = flag.Int("buildings", 4, "how many seeded buildings to plan in")

func plannerFor(t *testing.T, seed uint64, robots int, rest string) (*Planner, *proof.Prover) {
	t.Helper()
	b := testbuilding.New(seed, 60+float64(seed%3)*20)
	path := b.Save(t, t.TempDir())
	text := "arena: {map: " + filepath.Base(path) + "}\npursuers:\n"
	for _, start := range b.Starts(robots) {
		text += fmt.Sprintf("  - {start: [%.3f, %.3f]}\n", start.X, start.Y)
	}
	search, err := game.ParseSearch(filepath.Join(filepath.Dir(path), "game.yaml"), []byte(text+rest))
	if err != nil {
		t.Fatal(err)
	}
	ground, err := proof.NewGround(t.Context(), search)
	if err != nil {
		t.Fatal(err)
	}
	p, err := New(t.Context(), search, ground.Floor())
	if err != nil {
		t.Fatal(err)
	}
	prover, err := ground.Prover(t.Context(), p.Blind())
	if err != nil {
		t.Fatal(err)
	}
	return p, prover
}

func TestWhatThePlannerFindsCanBeProvedInAnyOrder(t *testing.T) {
	const robots = 4
	for seed := range uint64(*buildings) {
		intruder := [...]string{"{}", "{}", "{body: 0.04, speed: 1}"}[seed%3]
		p, prover := plannerFor(t, seed, robots, "intruder: "+intruder)
		options := Options{Robots: robots, Threads: 1, Patience: 100, Polish: 2}
		sweep, tour := p.Sweep(t.Context(), options), p.Tour(t.Context(), options)
		if !sweep.Complete() || !tour.Complete() {
			t.Errorf("seed %d: the sweep leaves %d cells (%d unwatchable) and the tour %d", seed, sweep.Left.Count(), p.unwatchable.Count(), tour.Left.Count())
			continue
		}
		if _, err := prover.OrderTour(t.Context(), p.Straighten(t.Context(), tour)); err != nil {
			t.Errorf("seed %d: tour: %v", seed, err)
		}
		steps, err := prover.OrderSweep(t.Context(), p.PutAbreast(t.Context(), sweep, p.Straighten(t.Context(), sweep)))
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
			continue
		}
		if err := prover.Sweep(t.Context(), steps, nil); err != nil {
			t.Errorf("seed %d: the waits that the proof asked for do not satisfy it: %v", seed, err)
		}
		for draw := range uint64(2) {
			if _, err := prover.OrderSweep(t.Context(), reordered(steps, robots, rand.New(rand.NewPCG(seed, draw)))); err != nil {
				t.Errorf("seed %d: in an order that the waits allow: %v", seed, err)
			}
		}
	}
}

// reordered lets the robots run ahead by some rank, as far as their waits allow.
func reordered(steps schedule.Schedule, robots int, dice *rand.Rand) (other schedule.Schedule) {
	done, rank := make([]bool, len(steps)), dice.Perm(robots)
	for len(other) < len(steps) {
		for _, robot := range rank {
			next := 0
			for next < len(steps) && (done[next] || steps[next].Robot != robot) {
				next++
			}
			if next < len(steps) && !slices.ContainsFunc(steps[next].After, func(i int) bool { return !done[i] }) {
				done[next], other = true, append(other, schedule.Step{Robot: robot, Path: steps[next].Path})
				break
			}
		}
	}
	return other
}

func TestOneThreadIsRepeatable(t *testing.T) {
	var found []schedule.Schedule
	for range 2 {
		p, _ := plannerFor(t, 0, 3, "intruder: {}")
		found = append(found, p.Sweep(t.Context(), Options{Robots: 3, Threads: 1, Patience: 20, Polish: 3}).Steps)
	}
	if len(found[0]) == 0 || !reflect.DeepEqual(found[0], found[1]) {
		t.Errorf("two runs give %d and %d steps, which differ", len(found[0]), len(found[1]))
	}
}
