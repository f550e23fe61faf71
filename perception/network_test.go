package perception_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"quarry/perception"
)

func ExampleNew() {
	// Two rooms, with a wall at x = 2.
	network, _ := perception.New([]perception.Layer{
		{Weights: []float64{-1, 0, 1, 0}, Biases: []float64{2, -2}},
	}, []string{"hall", "kitchen"})
	fmt.Println(network.Name(network.Classify(2.5, 1)))

	floor := perception.Rect{Max: perception.Point{X: 3, Y: 2}}
	regions, _ := network.Preimage(floor)
	for _, region := range regions {
		fmt.Println(network.Name(region.Class), region.Area())
	}
	fmt.Printf("%.2f\n", network.Margins(floor).At(math.Inf(1), perception.Point{X: 2.5, Y: 1}))
	// Output:
	// kitchen
	// hall 4
	// kitchen 2
	// 0.50
}

func TestClassifyMatchesPlainArithmetic(t *testing.T) {
	n, random := randomNetwork(1, 2, 7, 30, 5, 6), seeded(2)
	layers := n.Layers()
	for i := range layers[3].Biases {
		layers[3].Biases[i] += 1e4 // so that the last ReLU of features hides nothing
	}
	for range 1000 {
		p := anywhere(random, square)
		scores := features(layers, []float64{p.X, p.Y})
		if got, want := n.Classify(p.X, p.Y), slices.Index(scores, slices.Max(scores)); got != want {
			t.Fatalf("at %v: class %d, want %d", p, got, want)
		}
	}
	if got := n.Classify(1, 2, 3); got != -1 {
		t.Errorf("three inputs gave class %d", got)
	}
}

func TestNewRefuses(t *testing.T) {
	layer := func(inputs, outputs int) perception.Layer {
		return perception.Layer{Weights: make([]float64, inputs*outputs), Biases: make([]float64, outputs)}
	}
	for want, layers := range map[string][]perception.Layer{
		"no layers":                     nil,
		"17 layers":                     slices.Repeat([]perception.Layer{layer(2, 2)}, 17),
		"layer 2 reads 4 values":        {layer(2, 3), layer(4, 2)},
		"3 weights for 2 outputs":       {{Weights: make([]float64, 3), Biases: make([]float64, 2)}},
		"the weight NaN":                {{Weights: []float64{math.NaN()}, Biases: []float64{0}}},
		"the weight -Inf":               {{Weights: []float64{0}, Biases: []float64{math.Inf(-1)}}},
		"40000 outputs":                 {layer(2, 40_000)},
		"the limit of 4000000 weights":  {layer(2, 2000), layer(2000, 2000)},
		"3 classes but 1 names for the": {layer(2, 3)},
	} {
		if _, err := perception.New(layers, []string{"hall"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkClassify(b *testing.B) {
	n := must(perception.Grid{Bounds: square, Cell: 1}.Train())
	for b.Loop() {
		n.Classify(1.3, 2.3)
	}
}
