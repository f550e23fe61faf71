package search

import (
	"fmt"
	"path/filepath"
	"syscall"
	"testing"

	"quarry/game"
	"quarry/internal/testkit/testbuilding"
)

// BenchmarkFirstSweep goes from a map to a proved tour and sweep. The floors come in rising order, so the process's peak is each one's.
func BenchmarkFirstSweep(b *testing.B) {
	for _, area := range []float64{100, 300, 1000} {
		b.Run(fmt.Sprint(area, "m²"), func(b *testing.B) {
			building := testbuilding.New(1, area)
			path := building.Save(b, b.TempDir())
			text := "arena: {map: " + filepath.Base(path) + "}\nintruder: {}\npursuers:\n"
			for _, start := range building.Starts(8) {
				text += fmt.Sprintf("  - {start: [%f, %f]}\n", start.X, start.Y)
			}
			for b.Loop() {
				search, err := game.ParseSearch(filepath.Join(filepath.Dir(path), "game.yaml"), []byte(text))
				if err != nil {
					b.Fatal(err)
				}
				if plan, err := Solve(b.Context(), search, SolveOptions{FirstOnly: true}); err != nil || plan.Promise() != Sure {
					b.Fatal("there is no sweep: ", err)
				}
			}
			var usage syscall.Rusage
			if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(float64(usage.Maxrss)*1024/1e6, "peak-MB")
		})
	}
}
