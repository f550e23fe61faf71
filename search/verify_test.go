package search

import (
	"errors"
	"image"
	"path/filepath"
	"slices"
	"testing"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/testkit/testbuilding"
	"quarry/search/internal/schedule"
)

// tee is a corridor 12 m long, with a branch 9 m long at its middle. The mask, if asked for, covers the branch's far 6 m.
func tee(t testing.TB, sight string, masked bool) *game.Search {
	t.Helper()
	b, dir := &testbuilding.Building{Size: geometry.Vec{X: 12, Y: 10.2}, Resolution: 0.1}, t.TempDir()
	b.Corridors = []geometry.Rect{testbuilding.Box(0, 0, 12, 1.2), testbuilding.Box(5.4, 0, 6.6, 10.2)}
	pixels, arena := b.Pixels(), "map: map.yaml"
	pixels.Save(t, dir, "map")
	if masked {
		for i := range pixels.Greys {
			pixels.Greys[i] = testbuilding.Free
			if pixels.Centre(0, i/pixels.Columns).Y > 4.2 {
				pixels.Greys[i] = testbuilding.Wall
			}
		}
		arena += ", keepout: " + filepath.Base(pixels.Save(t, dir, "mask"))
	}
	text := "arena: {" + arena + "}\npursuers: [{start: [0.8, 0.6]}, {start: [1.6, 0.6]}]\nintruder: {}\nperception: {sight: " + sight + "}"
	search, err := game.ParseSearch(filepath.Join(dir, "tee.yaml"), []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return search
}

func drive(robot int, after []int, coordinates ...float64) schedule.Step {
	step := schedule.Step{Robot: robot, After: after}
	for pair := range slices.Chunk(coordinates, 2) {
		step.Path = append(step.Path, geometry.Vec{X: pair[0], Y: pair[1]})
	}
	return step
}

// teeSweep has one robot guard the junction while the other clears the branch.
func teeSweep() schedule.Schedule {
	return schedule.Schedule{
		drive(1, nil, 1.6, 0.6, 6, 0.6, 6, 2),
		drive(0, []int{0}, 0.8, 0.6, 6, 0.6),
		drive(1, []int{1}, 6, 2, 6, 9.6),
		drive(0, []int{2}, 6, 0.6, 11.4, 0.6),
	}
}

// lateGuard is teeSweep with its middle steps the other way round, which leaves the junction open for a while.
func lateGuard() schedule.Schedule {
	return schedule.Schedule{teeSweep()[0], drive(1, nil, 6, 2, 6, 9.6), drive(0, []int{1}, 0.8, 0.6, 6, 0.6), drive(0, nil, 6, 0.6, 11.4, 0.6)}
}

func throughAFile(t *testing.T, plan *Plan) (*Plan, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "search.plan")
	if err := plan.Write(path); err != nil {
		t.Fatal(err)
	}
	return ReadPlan(t.Context(), path)
}

func TestForgedSweepsAreRefused(t *testing.T) {
	search, honest := tee(t, "3", false), teeSweep()
	if _, err := throughAFile(t, newPlan(search, Sure, honest, schedule.Blind{})); err != nil {
		t.Fatal("the honest sweep: ", err)
	}
	for name, c := range map[string]struct {
		steps  schedule.Schedule
		isTour bool // it still sees all the floor, and touches nothing
	}{
		"the last step is dropped":  {steps: honest[:3]},
		"a middle step is dropped":  {steps: schedule.Schedule{honest[0], honest[1], drive(0, nil, 6, 0.6, 11.4, 0.6)}},
		"all steps are dropped":     {},
		"two steps are reordered":   {lateGuard(), true},
		"the guard is not awaited":  {schedule.Schedule{honest[0], honest[1], drive(1, nil, 6, 2, 6, 9.6), honest[3]}, true},
		"the guard is moved away":   {schedule.Schedule{honest[0], drive(0, []int{0}, 0.8, 0.6, 2, 0.6), honest[2], drive(0, []int{2}, 2, 0.6, 11.4, 0.6)}, true},
		"a robot jumps":             {steps: schedule.Schedule{honest[0], honest[1], drive(1, []int{1}, 6, 2.5, 6, 9.6), honest[3]}},
		"a robot cuts a corner":     {steps: schedule.Schedule{drive(1, nil, 1.6, 0.6, 5, 0.6, 6, 2), honest[1], honest[2], honest[3]}},
		"a robot grazes a wall":     {steps: schedule.Schedule{honest[0], honest[1], honest[2], drive(0, []int{2}, 6, 0.6, 11.4, 0.15)}},
		"a robot may catch another": {steps: schedule.Schedule{honest[0], drive(0, nil, 0.8, 0.6, 6, 0.6), drive(1, []int{1}, 6, 2, 6, 9.6), honest[3]}},
	} {
		if _, err := throughAFile(t, newPlan(search, Sure, c.steps, schedule.Blind{})); !errors.Is(err, ErrUnproved) {
			t.Errorf("%s: got %v", name, err)
		}
		if _, err := throughAFile(t, newPlan(search, Still, c.steps, schedule.Blind{})); (err == nil) != c.isTour {
			t.Errorf("%s, as a tour: got %v", name, err)
		}
	}
}

// Once the other robot is in the branch, it shuts that by itself.
func TestAGuardNeedNotWaitForWhatItDoesNotGuard(t *testing.T) {
	steps := teeSweep()
	steps[3].After = nil
	plan, err := throughAFile(t, newPlan(tee(t, "3", false), Sure, steps, schedule.Blind{}))
	if err != nil {
		t.Fatal(err)
	}
	if episodes, err := Play(t.Context(), plan, PlayOptions{Episodes: 1, Intruder: Hider}); err != nil || !episodes[0].Found {
		t.Errorf("a hider gets away (%v)", err)
	}
}

func TestAStretchedSightIsRefused(t *testing.T) {
	steps := teeSweep()
	steps[3] = drive(0, []int{2}, 6, 0.6, 8, 0.6)
	if _, err := throughAFile(t, newPlan(tee(t, "4.5", false), Sure, steps, schedule.Blind{})); err != nil {
		t.Error("with the sight that it was made for: ", err)
	}
	if _, err := throughAFile(t, newPlan(tee(t, "3.6", false), Sure, steps, schedule.Blind{})); !errors.Is(err, ErrUnproved) {
		t.Error("with a sight that ends short of the corridor's end: ", err)
	}
}

func TestAWidenedBlindSpotIsRefused(t *testing.T) {
	honest, err := Solve(t.Context(), tee(t, "3", true), SolveOptions{Threads: 1, FirstOnly: true})
	if err != nil {
		t.Fatal(err)
	}
	// A robot gets to 4 m, and sees to 7 m. The intruder's centre keeps to a strip 0.8 m wide, up to 10 m.
	if plan, err := throughAFile(t, honest); err != nil || plan.Promise() != Sure || plan.BlindArea() < 2.2 || plan.BlindArea() > 3.6 {
		t.Fatalf("the honest plan is %s, with %.2f m² blind: %v", honest.Promise(), honest.BlindArea(), err)
	}
	grid, tried := schedule.GridOf(honest.game), honest.blind.Tried
	with := func(x, y float64) []image.Point {
		return append(slices.Clone(honest.blind.Cells), grid.CellAt(geometry.Vec{X: x, Y: y}))
	}
	for name, blind := range map[string]schedule.Blind{
		"it reaches into sight":           {Cells: with(6, 6.5), Tried: tried},
		"there is another, in plain view": {Cells: with(11.5, 0.6), Tried: tried},
		"no pose was tried":               {Cells: with(6, 6.5)},
		"the nearest poses were not":      {Cells: with(6, 6.5), Tried: slices.DeleteFunc(slices.Clone(tried), func(p geometry.Vec) bool { return p.Y > 3.2 })},
		"it is left out":                  {},
	} {
		if _, err := throughAFile(t, newPlan(honest.game, Sure, honest.steps, blind)); !errors.Is(err, ErrUnproved) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestFloorThatIsOnlyGlimpsedIsNamed(t *testing.T) {
	b, dir := &testbuilding.Building{Size: geometry.Vec{X: 6, Y: 5}, Resolution: 0.1}, t.TempDir()
	b.Corridors = []geometry.Rect{testbuilding.Box(0, 0, 6, 1.2), testbuilding.Box(2.7, 0, 3.3, 2), testbuilding.Box(0, 1.6, 6, 5)}
	pixels := b.Pixels()
	pixels.Save(t, dir, "map")
	for i := range pixels.Greys {
		pixels.Greys[i] = testbuilding.Free
		if pixels.Centre(0, i/pixels.Columns).Y > 1.2 {
			pixels.Greys[i] = testbuilding.Wall
		}
	}
	text := "arena: {map: map.yaml, keepout: " + filepath.Base(pixels.Save(t, dir, "mask")) + "}\npursuers: [{start: [0.8, 0.6]}]\nintruder: {}"
	search, err := game.ParseSearch(filepath.Join(dir, "game.yaml"), []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	plan, err := Solve(t.Context(), search, SolveOptions{FirstOnly: true})
	if err != nil {
		t.Fatal(err)
	}
	shortfall := plan.Shortfall()
	if plan.Promise() != Still || !shortfall.Glimpsed || plan.BlindArea() == 0 {
		t.Fatalf("the promise is %s, with %.2f m² blind and the shortfall %+v", plan.Promise(), plan.BlindArea(), shortfall)
	}
	if slices.ContainsFunc(shortfall.Unseen, func(r game.Rect) bool { return r.Max.Y < 1.2 }) {
		t.Errorf("floor in the corridor is named: %v", shortfall.Unseen)
	}
}
