// Package perception is the classifier through which a pursuer knows where it
// is: a multilayer ReLU network that can be trained, read from and written to
// ONNX, and taken apart into the regions that it tells apart.
package perception

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"

	"gonum.org/v1/gonum/blas"
	blasimpl "gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"
)

// The limits on a network's size.
const (
	maxLayers  = 16
	maxWidth   = 1 << 15
	maxWeights = 4_000_000
	// maxWeight keeps every score finite for inputs of any size that a floor has.
	maxWeight = 1e12
)

// A Layer maps an input x to Weights·x + Biases.
type Layer struct {
	Weights []float64 // one row for each output, row after row
	Biases  []float64
}

func (l Layer) outputs() int        { return len(l.Biases) }
func (l Layer) inputs() int         { return len(l.Weights) / len(l.Biases) }
func (l Layer) row(i int) []float64 { return l.Weights[i*l.inputs() : (i+1)*l.inputs()] }

func (l Layer) clone() Layer { return Layer{slices.Clone(l.Weights), slices.Clone(l.Biases)} }

// apply sets out to the layer's outputs, before any ReLU.
func (l Layer) apply(out, in []float64) {
	copy(out, l.Biases)
	blasimpl.Implementation{}.Dgemv(blas.NoTrans, len(out), len(in), 1, l.Weights, len(in), in, 1, 1, out, 1)
}

// A Network is layers with a ReLU between each and the next. The last layer
// scores the classes. It never changes, and is safe for concurrent use.
type Network struct {
	layers  []Layer
	names   []string
	widest  int
	scratch sync.Pool
}

// New builds a network from a copy of the layers. Names is nil, or holds a
// name for each class.
func New(layers []Layer, names []string) (*Network, error) {
	if len(layers) == 0 {
		return nil, errors.New("the network has no layers")
	}
	if len(layers) > maxLayers {
		return nil, fmt.Errorf("the network has %d layers, and the limit is %d", len(layers), maxLayers)
	}
	n := &Network{names: slices.Clone(names)}
	weights := 0
	for i, layer := range layers {
		if err := layer.check(); err != nil {
			return nil, fmt.Errorf("layer %d %w", i+1, err)
		}
		if i > 0 && layer.inputs() != layers[i-1].outputs() {
			return nil, fmt.Errorf("layer %d reads %d values, but is given %d", i+1, layer.inputs(), layers[i-1].outputs())
		}
		if weights += len(layer.Weights); weights > maxWeights {
			return nil, fmt.Errorf("the network has more than the limit of %d weights", maxWeights)
		}
		n.layers = append(n.layers, layer.clone())
		n.widest = max(n.widest, layer.inputs(), layer.outputs())
	}
	if names != nil && len(names) != n.Classes() {
		return nil, fmt.Errorf("the network has %d classes but %d names for them", n.Classes(), len(names))
	}
	n.scratch.New = func() any { return new(make([]float64, 2*n.widest)) }
	return n, nil
}

func (l Layer) check() error {
	if len(l.Biases) == 0 || len(l.Weights) == 0 || len(l.Weights)%len(l.Biases) != 0 {
		return fmt.Errorf("has %d weights for %d outputs", len(l.Weights), len(l.Biases))
	}
	if l.outputs() > maxWidth {
		return fmt.Errorf("has %d outputs, and the limit is %d", l.outputs(), maxWidth)
	}
	for _, values := range [][]float64{l.Weights, l.Biases} {
		for _, w := range values {
			if math.IsNaN(w) || math.Abs(w) > maxWeight {
				return fmt.Errorf("has the weight %g: did training diverge?", w)
			}
		}
	}
	return nil
}

// Inputs is how many numbers the network reads.
func (n *Network) Inputs() int { return n.layers[0].inputs() }

// Classes is how many classes the network scores. They count from 0.
func (n *Network) Classes() int { return n.layers[len(n.layers)-1].outputs() }

// Name is what the network's file calls a class, or else its number.
func (n *Network) Name(class int) string {
	if class >= 0 && class < len(n.names) {
		return n.names[class]
	}
	return strconv.Itoa(class)
}

// Names returns the names of the classes, or nil if they have only numbers.
func (n *Network) Names() []string { return slices.Clone(n.names) }

// Layers returns a copy of the layers.
func (n *Network) Layers() []Layer {
	layers := make([]Layer, len(n.layers))
	for i, layer := range n.layers {
		layers[i] = layer.clone()
	}
	return layers
}

// Classify returns the class with the highest score, the first if several
// tie. It returns -1 unless it is given [Network.Inputs] numbers.
func (n *Network) Classify(input ...float64) int {
	if len(input) != n.Inputs() {
		return -1
	}
	scratch := n.scratch.Get().(*[]float64)
	defer n.scratch.Put(scratch)
	in, out := (*scratch)[:n.widest], (*scratch)[n.widest:]
	in = in[:copy(in, input)]
	for i, layer := range n.layers {
		if i > 0 {
			rectify(in)
		}
		out = out[:layer.outputs()]
		layer.apply(out, in)
		in, out = out, in
	}
	return floats.MaxIdx(in)
}

func rectify(values []float64) {
	for i, v := range values {
		if v < 0 {
			values[i] = 0
		}
	}
}
