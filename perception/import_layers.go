package perception

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"quarry/perception/internal/onnx"
)

// An operation is one node of a graph, with the values that it reads.
type operation struct {
	node   onnx.Node
	args   []value
	budget int // what is left of importBudget
}

var errNotPerceptron = errors.New("unsupported here: the graph must be fully connected layers with constant weights")

func (o *operation) run() (value, error) {
	op := operators[o.node.Operator]
	if err := op.check(o.node); err != nil {
		return value{}, err
	}
	result, err := op.run(o)
	if err != nil {
		return result, err
	}
	held := len(result.constant.Numbers) + len(result.hidden)
	if result.open != nil {
		held += len(result.open.Weights)
	}
	return result, o.spend(held)
}

// spend charges the budget for numbers that are kept in memory.
func (o *operation) spend(numbers int) error {
	const memoryCost = 10
	if o.budget -= memoryCost * numbers; o.budget < 0 {
		return errTooLarge
	}
	return nil
}

func (o *operation) zeroLayer(outputs, inputs int) (*Layer, error) {
	if outputs*inputs > maxWeights || o.spend(outputs*inputs) != nil {
		return nil, errTooLarge
	}
	return &Layer{Weights: make([]float64, outputs*inputs), Biases: make([]float64, outputs)}, nil
}

// setting returns an argument that older versions of ONNX give as an attribute, or nil if there is none.
func (o *operation) setting(i int, attribute string) *value {
	if t, given := o.node.Attributes[attribute]; given {
		return &value{kind: constant, constant: t}
	}
	if i < len(o.args) && o.node.Inputs[i] != "" {
		return &o.args[i]
	}
	return nil
}

// arg returns an argument, which is opaque if it was left out.
func (o *operation) arg(i int) value {
	if i < len(o.args) {
		return o.args[i]
	}
	return value{}
}

// row returns a constant as one number for each of width outputs.
func (v value) row(width int) ([]float64, error) {
	numbers, dims := v.constant.Numbers, v.constant.Dims
	switch {
	case v.kind != constant:
		return nil, errNotPerceptron
	case len(numbers) == 1:
		return slices.Repeat(numbers, width), nil
	case len(numbers) == width && dims[len(dims)-1] == width:
		return slices.Clone(numbers), nil
	default:
		return nil, fmt.Errorf("a constant of shape %v does not fit a row of %d values", dims, width)
	}
}

func (o *operation) multiply() (value, error) {
	v, weights := o.arg(0), o.arg(1).constant
	if v.kind != linear || o.arg(1).kind != constant || len(weights.Dims) != 2 || len(weights.Numbers) == 0 || o.node.Number("transA", 0) != 0 {
		return v, errNotPerceptron
	}
	if o.node.Number("transB", 0) == 0 {
		weights = transposed(weights)
	}
	outputs, inputs := weights.Dims[0], weights.Dims[1]
	if inputs != v.width {
		return v, fmt.Errorf("its weights are for %d inputs, but it is given %d", inputs, v.width)
	}
	layer := Layer{Weights: slices.Clone(weights.Numbers), Biases: make([]float64, outputs)}
	floats.Scale(o.node.Number("alpha", 1), layer.Weights)
	if len(o.args) > 2 && o.node.Inputs[2] != "" {
		biases, err := o.arg(2).row(outputs)
		if err != nil {
			return v, err
		}
		floats.ScaleTo(layer.Biases, o.node.Number("beta", 1), biases)
	}
	if v.open != nil {
		if o.budget -= len(layer.Weights) * v.open.inputs(); o.budget < 0 || outputs*v.open.inputs() > maxWeights {
			return v, errTooLarge
		}
		layer = v.open.then(layer)
	}
	v.open, v.width = &layer, outputs
	return v, nil
}

// scaled returns (v + before)·factor + after.
func (v value) scaled(before, factor, after []float64) (value, error) {
	layer, err := v.openLayer()
	if err != nil {
		return v, err
	}
	for i := range v.width {
		floats.Scale(factor[i], layer.row(i))
		layer.Biases[i] = (layer.Biases[i]+before[i])*factor[i] + after[i]
	}
	v.open = &layer
	return v, nil
}

func (o *operation) arithmetic() (value, error) {
	v, other, operator := o.arg(0), o.arg(1), o.node.Operator
	if v.kind == constant && other.kind == constant {
		return o.fold()
	}
	if v.kind == linear && other.kind == linear {
		return o.combine()
	}
	swapped := v.kind == constant
	if swapped {
		v, other = other, v
	}
	// Two-class models work out 1 − sigmoid(z), which is sigmoid(−z).
	complement := swapped && operator == "Sub" && v.kind == logistic && slices.Equal(other.constant.Numbers, []float64{1})
	if v.kind != linear && !complement || swapped && operator == "Div" {
		return v, errNotPerceptron
	}
	numbers, err := other.row(v.width)
	if err != nil {
		return v, err
	}
	v.rank = max(v.rank, len(other.constant.Dims))
	all := v.all
	switch {
	case complement:
		return v.scaled(all(0), all(-1), all(0))
	case operator == "Add":
		return v.scaled(all(0), all(1), numbers)
	case operator == "Sub" && swapped:
		return v.scaled(all(0), all(-1), numbers)
	case operator == "Sub":
		return v.scaled(negated(numbers), all(1), all(0))
	case operator == "Mul":
		return v.scaled(all(0), numbers, all(0))
	default:
		return v.scaled(all(0), floats.DivTo(all(0), all(1), numbers), all(0))
	}
}

func (o *operation) negate() (value, error) {
	v := o.arg(0)
	if v.kind != linear {
		return o.fold()
	}
	return v.scaled(v.all(0), v.all(-1), v.all(0))
}

func negated(numbers []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(numbers)), -1, numbers)
}

// rowsFor returns each constant as a row as wide as v, which must be a layer's outputs.
func (v value) rowsFor(constants ...value) (rows [][]float64, err error) {
	if v.kind != linear {
		return nil, errNotPerceptron
	}
	for _, c := range constants {
		row, err := c.row(v.width)
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func (o *operation) scaler() (value, error) {
	v := o.arg(0)
	rows, err := v.rowsFor(value{kind: constant, constant: o.node.Attributes["offset"]}, value{kind: constant, constant: o.node.Attributes["scale"]})
	if err != nil {
		return v, err
	}
	return v.scaled(negated(rows[0]), rows[1], make([]float64, v.width))
}

func (o *operation) batchNormalisation() (value, error) {
	v := o.arg(0)
	if v.rank != 2 {
		return v, errNotPerceptron
	}
	rows, err := v.rowsFor(o.arg(1), o.arg(2), o.arg(3), o.arg(4))
	if err != nil {
		return v, err
	}
	factor, after, mean, variance := rows[0], rows[1], rows[2], rows[3]
	for i := range factor {
		factor[i] /= math.Sqrt(variance[i] + o.node.Number("epsilon", 1e-5))
	}
	return v.scaled(negated(mean), factor, after)
}

var errTraining = errors.New("the network was exported in training mode: call eval() on it first")
