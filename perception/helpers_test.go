package perception_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"quarry/perception"
)

type point = perception.Point

var square = perception.Rect{Max: point{X: 3, Y: 3}}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func write(t *testing.T, dir, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func anywhere(random *rand.Rand, r perception.Rect) point {
	return r.Min.Add(point{X: random.Float64() * r.Size().X, Y: random.Float64() * r.Size().Y})
}

func nudged(random *rand.Rand, p point, distance float64) point {
	sin, cos := math.Sincos(2 * math.Pi * random.Float64())
	return p.Add(point{X: distance * cos, Y: distance * sin})
}

// randomNetwork puts every unit's kink, and every class, somewhere in the
// square, which makes for more regions than training does.
func randomNetwork(seed uint64, widths ...int) *perception.Network {
	random := seeded(seed)
	var layers []perception.Layer
	for _, width := range widths[1:] {
		var layer perception.Layer
		for range width {
			values := make([]float64, widths[0])
			for i := range values {
				values[i] = 3 * random.Float64()
			}
			bias := 0.0
			for _, value := range features(layers, values) {
				w := random.NormFloat64()
				layer.Weights, bias = append(layer.Weights, w), bias-w*value
			}
			layer.Biases = append(layer.Biases, bias)
		}
		layers = append(layers, layer)
	}
	return must(perception.New(layers, nil))
}

// features runs layers the plain way, with a ReLU after each.
func features(layers []perception.Layer, values []float64) []float64 {
	for _, layer := range layers {
		next := make([]float64, len(layer.Biases))
		for i, sum := range layer.Biases {
			for j, value := range values {
				sum += layer.Weights[i*len(values)+j] * value
			}
			next[i] = max(sum, 0)
		}
		values = next
	}
	return values
}
