package proof

import (
	"path/filepath"
	"strings"
	"testing"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
	"quarry/internal/testkit/testbuilding"
	"quarry/search/internal/schedule"
)

// searchOf reads a game on a map of some corridors.
func searchOf(t *testing.T, resolution float64, text string, corridors ...geometry.Rect) *game.Search {
	t.Helper()
	b, dir := &testbuilding.Building{Resolution: resolution}, t.TempDir()
	for _, c := range corridors {
		b.Size = geometry.Vec{X: max(b.Size.X, c.Max.X), Y: max(b.Size.Y, c.Max.Y)}
	}
	b.Corridors = corridors
	b.Pixels().Save(t, dir, "map")
	search, err := game.ParseSearch(filepath.Join(dir, "game.yaml"), []byte("arena: {map: map.yaml}\n"+text))
	if err != nil {
		t.Fatal(err)
	}
	return search
}

func TestTheFloorHoldsAFarNookAtEachSizeOfCell(t *testing.T) {
	for _, radius := range []string{"0.15", "0.1", "0.05"} {
		search := searchOf(t, 0.1, "pursuers: [{start: [0.6, 0.6]}]\nintruder: {radius: "+radius+"}",
			testbuilding.Box(0, 0, 60, 1.2), testbuilding.Box(55, 0, 55.4, 3))
		g, err := NewGround(t.Context(), search)
		if err != nil {
			t.Fatal(err)
		}
		for x, want := range map[float64]bool{55.2: true, 55.6: false} {
			if got := g.floor.Has(g.grid.CellAt(geometry.Vec{X: x, Y: 2.5})); got != want {
				t.Errorf("with a radius of %s, (%g, 2.5) is floor: %t", radius, x, got)
			}
		}
	}
}

func TestAFloorThatSpansTooManyCellsIsBadInput(t *testing.T) {
	search := searchOf(t, 1, "pursuers: [{start: [1, 1]}]\nintruder: {radius: 0.05}", testbuilding.Box(0, 0, 150, 2), testbuilding.Box(0, 0, 2, 150))
	if _, err := New(t.Context(), search, schedule.Blind{}); !badinput.Is(err) || !strings.Contains(err.Error(), "too large") {
		t.Error(err)
	}
}
