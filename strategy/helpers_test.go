package strategy

import (
	"encoding"
	"path/filepath"
	"testing"

	"quarry/game"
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
