package tiles

import (
	"image"
	"math/rand/v2"
	"testing"
)

func TestPartsAreWhatACellByCellWalkFinds(t *testing.T) {
	const columns, rows = 37, 29
	sides := []image.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}}
	for seed := range uint64(50) {
		dice, set := rand.New(rand.NewPCG(seed, 0)), NewBoard(columns, rows).NewSet()
		for i := range columns * rows {
			if dice.Float64() < 0.4+float64(seed)/80 {
				set.Add(image.Pt(i%columns, i/columns))
			}
		}
		total := 0
		for _, part := range new(Flooder).Parts(set) {
			got := set.NewSet()
			got.Unite(part)
			walked := set.NewSet()
			var walk func(image.Point)
			walk = func(cell image.Point) {
				if set.Has(cell) && !walked.Has(cell) {
					walked.Add(cell)
					for _, side := range sides {
						walk(cell.Add(side))
					}
				}
			}
			for cell := range got.Cells() {
				walk(cell)
				break
			}
			if total += part.Count(); walked.Count() != part.Count() || walked.Shared(part) != part.Count() {
				t.Fatalf("seed %d: a part has %d cells, and the walk finds %d", seed, part.Count(), walked.Count())
			}
		}
		if total != set.Count() {
			t.Fatalf("seed %d: the parts have %d cells of %d", seed, total, set.Count())
		}
	}
}
