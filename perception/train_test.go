package perception_test

import (
	"bytes"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"quarry/perception"
)

func TestGridClass(t *testing.T) {
	g := perception.Grid{Bounds: perception.Rect{Min: point{X: -1, Y: 2}, Max: point{X: -0.55, Y: 2.3}}, Cell: 0.1, Sight: 0.2}
	if g.Columns() != 5 || g.Rows() != 3 || g.Classes() != 150 {
		t.Fatalf("%d by %d cells, %d classes", g.Columns(), g.Rows(), g.Classes())
	}
	pursuer := point{X: -0.7, Y: 2.1} // on the lower edges of cell 3 + 5·1
	for offset, glimpse := range map[point]int{
		{X: 0.21}: 0, {X: 0.19}: 1, {X: 0.1, Y: 0.1}: 2, {Y: 0.1}: 3, {X: -0.1, Y: 0.01}: 5,
		{X: -0.1, Y: -0.01}: 5, {X: 0.1, Y: -0.1}: 8, {X: 0.02}: 9,
	} {
		if got, want := g.Class(pursuer, pursuer.Add(offset)), 8+15*glimpse; got != want {
			t.Errorf("with the evader %v away: class %d, want %d", offset, got, want)
		}
	}
}

func TestGridTrainingLearnsTheClasses(t *testing.T) {
	for _, c := range []struct {
		grid     perception.Grid
		accuracy float64
	}{
		{perception.Grid{Bounds: square, Cell: 3}, 1},
		{perception.Grid{Bounds: square, Cell: 1}, 0.99},
		{perception.Grid{Bounds: perception.Rect{Max: point{X: 32, Y: 0.5}}, Cell: 0.5}, 0.98},
		{perception.Grid{Bounds: perception.Rect{Min: point{X: -40, Y: 7}, Max: point{X: -37.2, Y: 9}}, Cell: 0.4}, 0.98},
		{perception.Grid{Bounds: square, Cell: 1, Sight: 1.5}, 0.96},
		{perception.Grid{Bounds: perception.Rect{Max: point{X: 16, Y: 12}}, Cell: 4, Sight: 2}, 0.98},
	} {
		n, random, right := must(c.grid.Train()), seeded(1), 0
		const tries = 4000
		for range tries {
			p, e := anywhere(random, c.grid.Bounds), anywhere(random, c.grid.Bounds)
			if n.Classify([]float64{p.X, p.Y, e.X, e.Y}[:n.Inputs()]...) == c.grid.Class(p, e) {
				right++
			}
		}
		if n.Classes() != c.grid.Classes() || float64(right) < c.accuracy*tries {
			t.Errorf("%+v: %d classes, right %d times in %d", c.grid, n.Classes(), right, tries)
		}
	}
}

func TestGridTrainingRepeats(t *testing.T) {
	g := perception.Grid{Bounds: square, Cell: 1, Sight: 1.5}
	file := must(g.Train()).ONNX()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if !bytes.Equal(file, must(g.Train()).ONNX()) {
		t.Error("a second training, on one thread, gave another network")
	}
}

// rooms labels an L-shaped room 1, the corner that it wraps round 4, and a round rug 2.
func rooms(p point) int {
	switch {
	case p.Distance(point{X: 0.8, Y: 0.8}) < 0.5:
		return 2
	case p.X > 1.5 && p.Y > 1.5:
		return 4
	default:
		return 1
	}
}

func TestTrainLearnsShapesThatAreNotConvex(t *testing.T) {
	random := seeded(1)
	var samples []perception.Sample
	for range 600 {
		p := anywhere(random, square)
		samples = append(samples, perception.Sample{Input: []float64{p.X, p.Y}, Class: rooms(p)})
	}
	n := must(perception.Train(samples, nil))
	wrong := 0
	for range 2000 {
		if p := anywhere(random, square); n.Classify(p.X, p.Y) != rooms(p) {
			wrong++
		}
	}
	if wrong > 80 {
		t.Errorf("wrong at %d of 2000 new points", wrong)
	}
	for _, region := range must(n.Preimage(perception.Rect{Min: point{X: -50, Y: -50}, Max: point{X: 50, Y: 50}})) {
		if region.Class == 0 || region.Class == 3 {
			t.Fatalf("class %d has no samples, but wins on %v", region.Class, region.Polygon)
		}
	}
}

func TestTrainRefuses(t *testing.T) {
	for want, samples := range map[string][]perception.Sample{
		"no samples":       nil,
		"and has 1":        {{Input: []float64{1, 2}}},
		"equally long":     {{Input: []float64{1, 2}}, {Input: []float64{1}, Class: 1}},
		"must be finite":   {{Input: []float64{1, math.NaN()}}},
		"has the class -1": {{Input: []float64{1, 2}, Class: -1}},
	} {
		if _, err := perception.Train(samples, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkTrain(b *testing.B) {
	for _, g := range []perception.Grid{
		{Bounds: square, Cell: 1},
		{Bounds: perception.Rect{Max: point{X: 8, Y: 5}}, Cell: 1},
		{Bounds: perception.Rect{Max: point{X: 8, Y: 5}}, Cell: 1, Sight: 2.5},
	} {
		b.Run(fmt.Sprintf("%dx%d/sight=%g", g.Columns(), g.Rows(), g.Sight), func(b *testing.B) {
			for b.Loop() {
				must(g.Train())
			}
		})
	}
}
