package strategy

import (
	"bytes"
	"encoding"
	"path/filepath"
	"testing"

	"quarry/game"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/testgame"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func seeded(seed uint64) *uint64 { return &seed }

func stored(t testing.TB, plan *Plan) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "game.plan")
	check(t, plan.Write(path))
	return path
}

func solved(t testing.TB, m game.Model, epsilon float64) *Plan {
	return solvedAs(t, "listed", m, epsilon)
}

func solvedAs(t testing.TB, listing string, m game.Model, epsilon float64) *Plan {
	t.Helper()
	plan, err := Solve(testgame.Listings[listing], m, SolveOptions{Epsilon: epsilon, Threads: 1})
	check(t, err)
	if plan.Ending() != Converged || plan.Bounds().Gap() > epsilon {
		t.Fatalf("the solve ended %s at %v, short of a gap of %v: %v", plan.Ending(), plan.Bounds(), epsilon, plan.Fault())
	}
	if listing == "unlisted" && plan.file.Manifest.Closed && len(plan.file.Roots) > 0 {
		t.Fatal("the game was listed")
	}
	return plan
}

func restored[P encoding.BinaryUnmarshaler](t *testing.T, fresh P, saved []byte) P {
	check(t, fresh.UnmarshalBinary(saved))
	return fresh
}

func decoded(data []byte) (*planfile.Plan, error) {
	return planfile.Decode(bytes.NewReader(data), int64(len(data)))
}

// editable returns a plan with every item of its lists made and kept, so that changes to them last.
func editable(p *planfile.Plan) *planfile.Plan {
	return &planfile.Plan{
		Manifest: p.Manifest, Files: p.Files, Roots: p.Roots,
		States: kept(p.States), Blocks: kept(p.Blocks), Alphas: kept(p.Alphas), Points: kept(p.Points),
	}
}

func kept[T any](list planfile.List[T]) planfile.List[T] {
	var items []*T
	addAll(list, func(item *T) { items = append(items, item) })
	return planfile.List[T]{Len: list.Len, At: func(i int) *T { return items[i] }}
}

// rebuilt returns an edited plan in the form that can be written.
func rebuilt(p *planfile.Plan) *planfile.Plan {
	var b planfile.Builder
	addAll(p.States, b.AddState)
	addAll(p.Blocks, b.AddBlock)
	addAll(p.Alphas, b.AddAlpha)
	addAll(p.Points, b.AddPoint)
	return b.Plan(p.Manifest, p.Files, p.Roots)
}

func addAll[T any](list planfile.List[T], add func(*T)) {
	for _, item := range list.All {
		add(item)
	}
}
