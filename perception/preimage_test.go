package perception_test

import (
	"math"
	"slices"
	"testing"

	"quarry/perception"
)

func holds(r perception.Region, p point) bool {
	for i, a := range r.Polygon {
		along, offset := r.Polygon[(i+1)%len(r.Polygon)].Sub(a), p.Sub(a)
		if along.X*offset.Y-along.Y*offset.X < -1e-15 {
			return false
		}
	}
	return true
}

// checkPreimage checks that regions fill the square, and that each random
// point lies in exactly one, which has the point's class.
func checkPreimage(t *testing.T, n *perception.Network, points int, held ...float64) {
	t.Helper()
	const side = 60
	bucket := func(x float64) int { return min(max(int(x/3*side), 0), side-1) }
	var near [side][side][]perception.Region
	area := 0.0
	for _, r := range must(n.Preimage(square, held...)) {
		area += r.Area()
		for i, b := bucket(r.Bounds().Min.X), r.Bounds(); i <= bucket(b.Max.X); i++ {
			for j := bucket(b.Min.Y); j <= bucket(b.Max.Y); j++ {
				near[i][j] = append(near[i][j], r)
			}
		}
	}
	if math.Abs(area-9) > 1e-9 {
		t.Errorf("the areas sum to %.12f, want 9", area)
	}
	random := seeded(7)
	for range points {
		p := anywhere(random, square)
		var classes []int
		for _, r := range near[bucket(p.X)][bucket(p.Y)] {
			if r.Bounds().Contains(p) && holds(r, p) {
				classes = append(classes, r.Class)
			}
		}
		if want := n.Classify(append([]float64{p.X, p.Y}, held...)...); !slices.Equal(classes, []int{want}) {
			t.Fatalf("%v is in regions of the classes %v, and the network says %d", p, classes, want)
		}
	}
}

func TestPreimageAgreesWithTheNetwork(t *testing.T) {
	for name, n := range map[string]*perception.Network{
		"cells":             must(perception.Grid{Bounds: square, Cell: 0.5}.Train()),
		"trained 2-64-64-9": must(perception.Load("testdata/exported/torch-dynamo-side-file.onnx")),
		"random 2-64-64-9":  randomNetwork(1, 2, 64, 64, 9),
		"deep":              randomNetwork(2, 2, 8, 8, 8, 8, 8, 4),
		"linear":            randomNetwork(3, 2, 40),
	} {
		t.Run(name, func(t *testing.T) { checkPreimage(t, n, 100_000) })
	}
	t.Run("sight", func(t *testing.T) {
		checkPreimage(t, must(perception.Grid{Bounds: square, Cell: 1, Sight: 1.5}.Train()), 100_000, 1.2, 2.1)
	})
}

// Small whole weights make kinks coincide, pass through corners, and tie classes over whole areas.
func TestPreimageOfDegenerateNetworks(t *testing.T) {
	for seed := range uint64(300) {
		random := seeded(seed)
		layers := randomNetwork(seed, 2, 1+random.IntN(5), 1+random.IntN(5), 1+random.IntN(6)).Layers()
		for _, layer := range layers {
			for _, values := range [][]float64{layer.Weights, layer.Biases} {
				for i := range values {
					values[i] = float64(random.IntN(3) - 1)
				}
			}
		}
		// A nudge to each class's bias would hide the ties, so classes are copied instead.
		last := &layers[2]
		for class := range last.Biases {
			last.Biases[class] += float64(class) / 64
		}
		last.Weights, last.Biases = slices.Repeat(last.Weights, 2), slices.Repeat(last.Biases, 2)
		checkPreimage(t, must(perception.New(layers, nil)), 200)
	}
}

func TestPreimageNeedsTheOtherInputs(t *testing.T) {
	if _, err := randomNetwork(1, 4, 3).Preimage(square); err == nil {
		t.Error("took apart a network of four inputs with only two")
	}
}

func TestAreaWithin(t *testing.T) {
	triangle := perception.Region{Polygon: []point{{}, {X: 2}, {Y: 2}}}
	for rect, want := range map[perception.Rect]float64{
		square:                   2,
		{Max: point{X: 1, Y: 1}}: 1,
		{Min: point{X: 1}, Max: point{X: 2, Y: 2}}:   0.5,
		{Min: point{X: 1, Y: 1}, Max: square.Size()}: 0,
	} {
		if got := triangle.AreaWithin(rect); math.Abs(got-want) > 1e-12 {
			t.Errorf("within %v: %g, want %g", rect, got, want)
		}
	}
}

func BenchmarkPreimage(b *testing.B) {
	for name, n := range map[string]*perception.Network{
		"trained-2-64-64-9": must(perception.Load("testdata/exported/torch-dynamo-side-file.onnx")),
		"random-2-64-64-9":  randomNetwork(1, 2, 64, 64, 9),
	} {
		b.Run(name, func(b *testing.B) {
			var regions []perception.Region
			for b.Loop() {
				regions = must(n.Preimage(square))
			}
			b.ReportMetric(float64(len(regions)), "regions")
		})
	}
}
