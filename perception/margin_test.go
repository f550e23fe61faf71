package perception_test

import (
	"math"
	"testing"

	"quarry/perception"
)

// Inside the margin no point has another class, and just outside it one does.
func TestExactMarginIsSoundAndTight(t *testing.T) {
	for seed := range uint64(6) {
		n, random := randomNetwork(seed, 2, 12, 12, 6), seeded(seed)
		margins := n.Margins(square)
		if !margins.Exact() {
			t.Fatal("a small network of two inputs has no exact margins")
		}
		for range 20 {
			p := anywhere(random, square)
			class, margin := n.Classify(p.X, p.Y), margins.At(math.Inf(1), p)
			changes := func(distance float64, tries int) bool {
				for range tries {
					if q := nudged(random, p, distance); n.Classify(q.X, q.Y) != class {
						return true
					}
				}
				return false
			}
			if changes(margin, 500) || changes(margin*random.Float64(), 100) {
				t.Fatalf("seed %d: the class changes within %g of %v", seed, margin, p)
			}
			if margin < 3 && !changes(1.002*margin+1e-8, 200_000) {
				t.Fatalf("seed %d: the class does not change just beyond %g from %v", seed, margin, p)
			}
		}
	}
}

// A network that reads only the first of two positions has a margin known from its preimage.
func TestProvedMarginIsBelowTheExactOne(t *testing.T) {
	for seed := range uint64(10) {
		flat, random := randomNetwork(seed, 2, 12, 12, 6), seeded(seed)
		layers := flat.Layers()
		var wide []float64
		for i := 0; i < len(layers[0].Weights); i += 2 {
			wide = append(wide, layers[0].Weights[i], layers[0].Weights[i+1], 0, 0)
		}
		layers[0].Weights = wide
		exact, proved := flat.Margins(square), must(perception.New(layers, nil)).Margins(square)
		if proved.Exact() {
			t.Fatal("margins for four inputs claim to be exact")
		}
		var exactSum, provedSum float64
		for range 10 {
			p := anywhere(random, square)
			want, got := exact.At(3, p), proved.At(3, p, point{})
			if got > want {
				t.Fatalf("seed %d: proved %g at %v, where the margin is %g", seed, got, p, want)
			}
			exactSum, provedSum = exactSum+want, provedSum+got
		}
		if provedSum < exactSum/2 {
			t.Errorf("seed %d: proved %g of %g", seed, provedSum, exactSum)
		}
	}
}

func TestProvedMarginHoldsWhenBothPositionsMove(t *testing.T) {
	for _, n := range []*perception.Network{
		must(perception.Grid{Bounds: square, Cell: 1, Sight: 1.5}.Train()),
		must(perception.Load("testdata/exported/torch-script-sight.onnx")),
		randomNetwork(1, 4, 10, 10, 10, 5),
	} {
		margins, random, sum := n.Margins(square), seeded(1), 0.0
		const positions = 20
		for range positions {
			p, e := anywhere(random, square), anywhere(random, square)
			class, margin := n.Classify(p.X, p.Y, e.X, e.Y), margins.At(1, p, e)
			for range 1000 {
				if q, f := nudged(random, p, margin), nudged(random, e, margin); n.Classify(q.X, q.Y, f.X, f.Y) != class {
					t.Fatalf("the class changes within %g of %v and %v", margin, p, e)
				}
			}
			sum += margin
		}
		if sum/positions < 0.03 {
			t.Errorf("the mean proved margin is only %g", sum/positions)
		}
	}
}

func TestMarginOnABoundaryIsZero(t *testing.T) {
	margins := must(perception.New([]perception.Layer{{Weights: []float64{-1, 0, 1, 0}, Biases: []float64{1, -1}}}, nil)).Margins(square)
	if got := margins.At(1, point{X: 1, Y: 2}); got != 0 {
		t.Errorf("margin %g on the boundary", got)
	}
	if got := margins.At(1, point{}, point{}); got != 0 {
		t.Errorf("margin %g for too many positions", got)
	}
}
