package proof

import (
	"fmt"
	"image"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/testkit/testbuilding"
	"quarry/search/internal/schedule"
)

// stroll has the robots take turns to drive a straight leg at random.
func stroll(p *Prover, search *game.Search, legs int, random *rand.Rand) (steps schedule.Schedule) {
	for len(steps) < legs {
		robot := random.IntN(len(p.robots))
		from := steps.Ends(schedule.Starts(search))[robot]
		step := schedule.Schedule{{Robot: robot, Path: geometry.Path{from, from.Add(geometry.Polar(3*random.Float64(), 7*random.Float64()))}}}
		if _, err := p.After(steps).movesOf(step); err == nil {
			if len(steps) > 0 {
				step[0].After = []int{len(steps) - 1}
			}
			steps = append(steps, step...)
		}
	}
	return steps
}

func cellsOf(d darkness, shadows ...int) (cells []image.Point) {
	for _, s := range d.spans {
		for column := s.first; column < s.limit && slices.Contains(shadows, s.shadow); column++ {
			cells = append(cells, image.Pt(column, s.row))
		}
	}
	return cells
}

// The replay of a sweep floods cell by cell, and is itself checked against the pixels.
func TestAShadowLeadsWhereTheReplayOfASweepDoes(t *testing.T) {
	var found, escaped int
	for seed := range uint64(6) {
		b, dir := testbuilding.New(seed, 70), t.TempDir()
		text := "arena: {map: " + filepath.Base(b.Save(t, dir)) + "}\nintruder: {}\npursuers:\n"
		for _, start := range b.Starts(1 + int(seed%3)) {
			text += fmt.Sprintf("  - start: [%f, %f]\n", start.X, start.Y)
		}
		search, err := game.ParseSearch(filepath.Join(dir, "game.yaml"), []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		p, err := New(t.Context(), search, schedule.Blind{})
		if err != nil {
			t.Fatal(err)
		}
		steps := stroll(p, search, 5, rand.New(rand.NewPCG(seed, 19)))
		before, after, err := p.cross(t.Context(), steps)
		if err != nil {
			t.Fatal(err)
		}
		for shadow, leads := range after.leads(len(before.origins)) {
			if want := replayed(p, cellsOf(before, shadow), steps); !slices.Equal(cellsOf(after, leads...), want) {
				t.Errorf("building %d: shadow %d leads to %d cells, and in the replay to %d", seed, shadow, len(cellsOf(after, leads...)), len(want))
			}
			found, escaped = found+1-min(len(leads), 1), escaped+min(len(leads), 1)
		}
	}
	if found == 0 || escaped == 0 {
		t.Errorf("%d shadows vanish, and %d do not", found, escaped)
	}
}

func replayed(p *Prover, unseen []image.Point, steps schedule.Schedule) []image.Point {
	r := &replay{Prover: p, roams: true}
	r.begin()
	r.unseen = p.open.empty()
	r.unseen.flood(slices.Values(unseen[:1]), func(cell image.Point) bool { return p.open.Has(cell) && r.watcher(cell, r.posts) == nil })
	moves, _ := p.movesOf(steps)
	for i, e := range p.eyesOf(moves) {
		r.footprints = append(r.footprints, footprint{})
		r.take(&post{eye: e, robot: moves[i/2].robot, lit: p.lit(e, p.open)})
	}
	return slices.Collect(r.unseen.cells())
}
