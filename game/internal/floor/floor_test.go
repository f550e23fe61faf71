package floor

import (
	"math/rand/v2"
	"testing"

	"quarry/perception"
)

// With one cell, Clear tries every obstacle.
func TestCellsDoNotChangeWhatIsClear(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	// Quarter metres put ends and corners on the lines between cells.
	anywhere := func() point { return point{X: float64(random.IntN(80)) / 4, Y: float64(random.IntN(80)) / 4} }
	var obstacles []rect
	for range 30 {
		corner := anywhere()
		obstacles = append(obstacles, rect{Min: corner, Max: corner.Add(point{X: 0.25, Y: 0.25})})
	}
	bounds := rect{Max: point{X: 20, Y: 20}}
	fine, whole := New(perception.Grid{Bounds: bounds, Cell: 1}, obstacles), New(perception.Grid{Bounds: bounds, Cell: 20}, obstacles)
	passed := 0
	for range 20_000 {
		from, to, radius := anywhere(), anywhere(), float64(random.IntN(3))/4
		if fine.Clear(from, to, radius) != whole.Clear(from, to, radius) {
			t.Fatalf("they disagree from %v to %v with a radius of %g", from, to, radius)
		}
		if fine.Clear(from, to, radius) {
			passed++
		}
	}
	if passed < 2000 || passed > 18_000 {
		t.Errorf("%d ways were clear, which tests little", passed)
	}
}
