package search

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"quarry/game"
	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/proof"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/testgame"
)

var all = []Method{HSVI, Hunting, Controller, Hiding, Table}

func solve(t *testing.T, m game.Model, options Options, methods ...Method) Result {
	t.Helper()
	result, err := Solve(t.Context(), m, options, methods...)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := proof.Check(result.Plan, m); err != nil {
		t.Fatal(err)
	}
	return result
}

// failingAt returns a method with a fault before one of its steps.
func failingAt(ready Method, step int64, fault func(*solver, space.Root) error) Method {
	return func(s *solver) *method {
		m, steps := ready(s), new(atomic.Int64)
		sound := m.step
		m.step = func(thread int, r space.Root, gap float64) (int64, error) {
			if steps.Add(1) == step {
				if err := fault(s, r); err != nil {
					return 0, err
				}
			}
			return sound(thread, r, gap)
		}
		return m
	}
}

func falseAlpha(value float64) func(*solver, space.Root) error {
	return func(_ *solver, r space.Root) error {
		r.Block.Alphas.Add(&space.Alpha{Block: r.Block, Values: slices.Repeat([]float64{value}, len(r.Belief))})
		return nil
	}
}

func TestAFaultInASearchLeavesAValidPlan(t *testing.T) {
	m := testgame.Shipped(t, "grid3x3.yaml")
	for name, c := range map[string]struct {
		fault     func(*solver, space.Root) error
		says      string
		keepsWork bool
	}{
		"a panic":        {func(_ *solver, r space.Root) error { r.Belief[-r.Block.Number-1]++; return nil }, "faults_test.go:", true},
		"an error":       {func(*solver, space.Root) error { return errors.New("out of luck") }, "out of luck", true},
		"crossed bounds": {falseAlpha(99), "crossed", false},
		"not a number":   {falseAlpha(math.Inf(1)), "crossed", false},
	} {
		for _, threads := range []int{1, 3} {
			r := solve(t, m, Options{Epsilon: 1e-6, Threads: threads}, failingAt(HSVI, 30, c.fault))
			got := r.Plan.Manifest
			if got.Ending != "failed" || r.Fault == nil || !strings.Contains(r.Fault.Error(), c.says) || got.Lower > 6.922 || got.Upper < 6.595 {
				t.Errorf("%s: %s at [%v, %v]: %v", name, got.Ending, got.Lower, got.Upper, r.Fault)
			}
			if first := got.History[0]; got.Upper > first.Upper || c.keepsWork && got.Upper-got.Lower > (first.Upper-first.Lower)/2 {
				t.Errorf("%s: from %v, it kept [%v, %v]", name, first, got.Lower, got.Upper)
			}
		}
	}
}

func TestAFaultThatSpoilsTheBoundsLeavesTheLatestCheckpoint(t *testing.T) {
	var saved atomic.Pointer[planfile.Plan]
	r := solve(t, testgame.Shipped(t, "grid3x3.yaml"), Options{
		Epsilon: 1e-6, Threads: 1, CheckpointEvery: time.Millisecond, Checkpoint: func(p *planfile.Plan) { saved.Store(p) },
	}, failingAt(HSVI, 30, func(s *solver, r space.Root) error {
		for saved.Load() == nil || gapOf(saved.Load()) > s.space.Bounds([]space.Root{r}).Gap() {
			time.Sleep(time.Millisecond)
		}
		return falseAlpha(99)(s, r)
	}))
	if r.Fault == nil || gapOf(r.Plan) != gapOf(saved.Load()) {
		t.Errorf("the gap is %v, and the checkpoint's %v: %v", gapOf(r.Plan), gapOf(saved.Load()), r.Fault)
	}
}

// A brittle model panics at one of its steps.
type brittle struct {
	game.Model
	left *atomic.Int64
}

func (b brittle) Step(s game.State, pursuerAction, evaderAction int) (float64, []game.Outcome) {
	if b.left.Add(-1) == 0 {
		panic("broken")
	}
	return b.Model.Step(s, pursuerAction, evaderAction)
}

func TestAModelThatPanicsAnywhereLeavesAValidPlan(t *testing.T) {
	for listing, ctx := range testgame.Listings {
		for step := int64(1); ; step++ {
			m := brittle{testgame.Random(1, 0.5, 4), new(atomic.Int64)}
			m.left.Store(step)
			r, err := Solve(ctx, m, Options{Epsilon: 0.1, Threads: 2}, all...)
			if err == nil && m.left.Load() > 0 && step > 20 {
				break
			}
			if err != nil || r.Fault == nil {
				t.Fatalf("%s, step %d: the error is %v, and the fault %v", listing, step, err, r.Fault)
			}
			if _, err := proof.Check(r.Plan, m); err != nil {
				t.Fatalf("%s, step %d: %v", listing, step, err)
			}
		}
	}
}

func TestEveryCheckpointIsValidAndChangesNothing(t *testing.T) {
	m := testgame.Shipped(t, "grid3x3.yaml")
	for listing, ctx := range testgame.Listings {
		options, checkpoints := Options{Epsilon: 2, Threads: 1, CheckpointEvery: time.Millisecond}, 0
		plain, _ := Solve(ctx, m, options, all...)
		options.Checkpoint = func(p *planfile.Plan) {
			checkpoints++
			if _, err := proof.Check(p, m); err != nil {
				t.Error(err)
			}
		}
		if saving, _ := Solve(ctx, m, options, all...); saving.Plan.ID() != plain.Plan.ID() || checkpoints == 0 {
			t.Errorf("%s: with %d checkpoints the gap is %v, and with none %v", listing, checkpoints, gapOf(saving.Plan), gapOf(plain.Plan))
		}
	}
}

func TestNoCheckpointIsBegunJustBeforeTheDeadline(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	b, err := budget.New(ctx, 0)
	if err != nil {
		t.Fatal(err)
	}
	s := &solver{budget: b, Options: Options{CheckpointEvery: 50 * time.Minute, Checkpoint: func(*planfile.Plan) {}}}
	ended := make(chan error, 1)
	go func() { ended <- s.keepCheckpoints(ctx.Done()) }()
	select {
	case err := <-ended:
		if err != nil {
			t.Error(err)
		}
	case <-time.After(time.Minute):
		t.Error("it waits for a checkpoint")
	}
}
