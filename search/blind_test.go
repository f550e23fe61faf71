package search

import (
	"fmt"
	"path/filepath"
	"testing"

	"quarry/game"
	"quarry/internal/testkit/testbuilding"
)

// In these buildings a robot has room only at the very edge of some square, where the planner has no viewpoint.
func TestThePlannersBlindSpotsCanBeProved(t *testing.T) {
	for _, c := range []struct {
		seed  uint64
		robot string
	}{{9, "speed: 1.2"}, {21, "speed: 3"}, {4, "radius: 0.25"}} {
		b := testbuilding.New(c.seed, 110)
		path, at := b.Save(t, t.TempDir()), b.Starts(1)[0]
		text := fmt.Appendf(nil, "arena: {map: map.yaml}\npursuers: [{start: [%.3f, %.3f], %s}]\nintruder: {}", at.X, at.Y, c.robot)
		search, err := game.ParseSearch(filepath.Join(filepath.Dir(path), "game.yaml"), text)
		if err != nil {
			t.Fatal(err)
		}
		keepout := []game.Rect{testbuilding.Box(at.X+4, -99, 99, 99), testbuilding.Box(-99, at.Y+3, 99, 99)}
		s, err := newSolver(t.Context(), search.Amended(search.Robots, search.Sight, nil, keepout), SolveOptions{})
		if err != nil || len(s.planner.Blind().Cells) == 0 {
			t.Errorf("building %d has no proved blind spots: %v", c.seed, err)
		}
	}
}
