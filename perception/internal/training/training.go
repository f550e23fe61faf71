// Package training fits a classifier with one hidden ReLU layer. It is the only
// package that uses gorgonia, which supplies the gradients; gonum's L-BFGS
// follows them.
//
// The loss is the squared hinge, which needs no exponential. Libraries round
// exponentials differently from one processor to the next, and training would
// then not be repeatable.
package training

import (
	"fmt"

	"gonum.org/v1/gonum/optimize"
	"gorgonia.org/gorgonia"
	"gorgonia.org/tensor"
)

// A Problem is examples to learn, and a network to start from.
type Problem struct {
	Inputs     [][]float64
	Labels     []int
	Classes    int
	Hidden     [][]float64 // for each hidden unit, its first weights and then its bias
	Decay      float64     // the price of a squared weight, against the mean loss
	Iterations int
}

// A Fit holds, for each unit, its weights and then its bias.
type Fit struct{ Hidden, Output [][]float64 }

// Solve minimises Σ max(0, 1 + score of a wrong class − score of the right one)².
func Solve(p Problem) (Fit, error) {
	g, err := newGraph(p)
	if err != nil {
		return Fit{}, fmt.Errorf("training: %w", err)
	}
	defer func() { _ = g.machine.Close() }()

	units, width := len(p.Hidden), len(p.Hidden[0])
	start := make([]float64, g.size())
	for u, unit := range p.Hidden {
		for i, w := range unit {
			start[i*units+u] = w
		}
	}
	// A line search that fails has met a kink of the loss, and the best point so far stands.
	result, err := optimize.Minimize(optimize.Problem{Func: g.loss, Grad: g.gradient}, start,
		&optimize.Settings{MajorIterations: p.Iterations, FuncEvaluations: 3 * p.Iterations},
		&optimize.LBFGS{Store: 20})
	if g.err != nil {
		return Fit{}, fmt.Errorf("training: %w", g.err)
	}
	if result == nil {
		return Fit{}, fmt.Errorf("training: %w", err)
	}
	return Fit{
		Hidden: columns(result.X[:width*units], units),
		Output: columns(result.X[width*units:], p.Classes),
	}, nil
}

func columns(matrix []float64, count int) [][]float64 {
	split := make([][]float64, count)
	for i, w := range matrix {
		split[i%count] = append(split[i%count], w)
	}
	return split
}

func matrix(g *gorgonia.ExprGraph, name string, rows, columns int, values []float64) *gorgonia.Node {
	return gorgonia.NewMatrix(g, tensor.Float64, gorgonia.WithName(name), gorgonia.WithShape(rows, columns),
		gorgonia.WithValue(tensor.New(tensor.WithShape(rows, columns), tensor.WithBacking(values))))
}
