package training

import (
	"slices"

	"gorgonia.org/gorgonia"
)

// A graph computes the loss and its gradient for a vector of all the weights.
type graph struct {
	machine gorgonia.VM
	weights gorgonia.Nodes
	cost    gorgonia.Value
	decay   float64
	samples float64

	at, slope []float64 // the last point evaluated, and the gradient there
	value     float64
	err       error
}

func newGraph(p Problem) (*graph, error) {
	n, width, units := len(p.Inputs), len(p.Hidden[0]), len(p.Hidden)
	inputs := make([]float64, 0, n*width)
	right := make([]float64, n*p.Classes)
	margins := slices.Repeat([]float64{1}, n*p.Classes)
	for i, input := range p.Inputs {
		inputs = append(append(inputs, input...), 1)
		right[i*p.Classes+p.Labels[i]], margins[i*p.Classes+p.Labels[i]] = 1, 0
	}

	e := gorgonia.NewGraph()
	ones := func(name string, rows, columns int) *gorgonia.Node {
		return matrix(e, name, rows, columns, slices.Repeat([]float64{1}, rows*columns))
	}
	hidden := matrix(e, "hidden", width, units, make([]float64, width*units))
	output := matrix(e, "output", units, p.Classes, make([]float64, units*p.Classes))
	biases := matrix(e, "biases", 1, p.Classes, make([]float64, p.Classes))
	g := &graph{weights: gorgonia.Nodes{hidden, output, biases}, decay: p.Decay, samples: float64(n)}

	var err error
	must := func(node *gorgonia.Node, failure error) *gorgonia.Node {
		if failure != nil {
			err, node = failure, hidden
		}
		return node
	}
	// Products with ones stand in for broadcasting, which is far slower in gorgonia.
	features := must(gorgonia.Rectify(must(gorgonia.Mul(matrix(e, "inputs", n, width, inputs), hidden))))
	scores := must(gorgonia.Add(must(gorgonia.Mul(features, output)), must(gorgonia.Mul(ones("rows", n, 1), biases))))
	rightScores := must(gorgonia.HadamardProd(scores, matrix(e, "right", n, p.Classes, right)))
	rightScores = must(gorgonia.Mul(must(gorgonia.Mul(rightScores, ones("gather", p.Classes, 1))), ones("spread", 1, p.Classes)))
	shortfall := must(gorgonia.Add(must(gorgonia.Sub(scores, rightScores)), matrix(e, "margins", n, p.Classes, margins)))
	cost := must(gorgonia.Sum(must(gorgonia.Square(must(gorgonia.Rectify(shortfall))))))
	if err != nil {
		return nil, err
	}
	gorgonia.Read(cost, &g.cost)
	if _, err := gorgonia.Grad(cost, g.weights...); err != nil {
		return nil, err
	}
	g.machine = gorgonia.NewTapeMachine(e)
	return g, nil
}

func (g *graph) size() (size int) {
	for _, node := range g.weights {
		size += node.Shape().TotalSize()
	}
	return size
}

func (g *graph) loss(weights []float64) float64 {
	g.evaluate(weights)
	return g.value
}

func (g *graph) gradient(slope, weights []float64) {
	g.evaluate(weights)
	copy(slope, g.slope)
}

func (g *graph) evaluate(weights []float64) {
	if g.err != nil || slices.Equal(weights, g.at) {
		return
	}
	g.at = append(g.at[:0], weights...)
	rest := weights
	for _, node := range g.weights {
		rest = rest[copy(node.Value().Data().([]float64), rest):]
	}
	g.machine.Reset()
	if g.err = g.machine.RunAll(); g.err != nil {
		return
	}
	g.value, g.slope = g.cost.Data().(float64)/g.samples, g.slope[:0]
	for _, node := range g.weights {
		var slope gorgonia.Value
		if slope, g.err = node.Grad(); g.err != nil {
			return
		}
		g.slope = append(g.slope, slope.Data().([]float64)...)
		clear(slope.Data().([]float64)) // gorgonia adds each run's gradient to the last
	}
	for i, w := range weights {
		g.value += g.decay * w * w
		g.slope[i] = g.slope[i]/g.samples + 2*g.decay*w
	}
}
