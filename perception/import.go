package perception

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"quarry/perception/internal/onnx"
)

// A value is what an edge of an ONNX graph carries. The graph is run on these
// in place of numbers, and the value at its output is then the network.
type value struct {
	kind     kind
	constant onnx.Tensor // a constant's content, or the labels of an answer

	hidden []*Layer // the layers so far, each with its ReLU
	open   *Layer   // the sums since the last ReLU, or nil for none
	width  int
	rank   int
}

type kind int

const (
	opaque   kind = iota // a shape or a table, which decides no class
	constant             // the same for every input
	linear               // a layer's outputs
	logistic             // their sigmoids
	ranked               // other numbers in the same order as they
	answer               // the best class, or its label
)

// importBudget bounds the arithmetic and the memory that a file can ask for.
const importBudget = 100 * maxWeights

var errTooLarge = fmt.Errorf("the network is too large: the limit is %d weights", maxWeights)

func interpret(model onnx.Model) (*Network, error) {
	if err := checkOperators(model.Nodes); err != nil {
		return nil, err
	}
	values, err := givenValues(model)
	if err != nil {
		return nil, err
	}
	step := operation{budget: importBudget}
	for _, node := range model.Nodes {
		step.node, step.args = node, nil
		for _, name := range node.Inputs {
			arg, known := values[name]
			if !known && name != "" {
				return nil, fmt.Errorf("%s reads %q, which nothing before it makes", node.Operator, name)
			}
			step.args = append(step.args, arg)
		}
		result, err := step.run()
		if err != nil {
			return nil, fmt.Errorf("%s (making %q): %w", node.Operator, strings.Join(node.Outputs, ", "), err)
		}
		if len(node.Outputs) > 0 {
			values[node.Outputs[0]] = result
		}
	}
	var outputs []value
	for _, port := range model.Outputs {
		if v := values[port.Name]; v.kind >= linear {
			outputs = append(outputs, v)
		}
	}
	if len(outputs) == 0 {
		return nil, errors.New("no output of the graph gives scores or a class")
	}
	best := slices.MaxFunc(outputs, func(a, b value) int { return int(a.kind - b.kind) })
	for _, other := range outputs {
		if other.kind == best.kind && (other.open != best.open || !slices.Equal(other.hidden, best.hidden)) {
			return nil, errors.New("the graph has several outputs that could be the classes' scores: export only one")
		}
	}
	return finish(best, model)
}

func finish(v value, model onnx.Model) (*Network, error) {
	last, err := v.openLayer()
	if err != nil {
		return nil, err
	}
	switch {
	case v.width > 1, model.Producer == producer:
	case v.kind == logistic: // the chance of class 1, against class 0
		last = Layer{Weights: append(make([]float64, len(last.Weights)), last.Weights...), Biases: []float64{0, last.Biases[0]}}
	default:
		return nil, errors.New("the network has one output: give it one for each class, or end it with a Sigmoid")
	}
	var names []string
	if json.Unmarshal([]byte(model.Metadata[namesKey]), &names) != nil || len(names) != last.outputs() {
		names = nil // another program may use the key in its own way
	}
	if labels := v.constant; labels.Type == onnx.String {
		names = labels.Strings
	} else if labels.Numbers != nil {
		last, names = numbered(last, labels.Numbers)
	}
	var layers []Layer
	for _, layer := range v.hidden {
		layers = append(layers, *layer)
	}
	return New(append(layers, last), names)
}

// numbered moves each row of an output layer to the place that its label
// gives, so that class and label are one. Labels that cannot be classes are
// returned as names instead.
func numbered(scores Layer, labels []float64) (Layer, []string) {
	const greatestLabel = 1023
	rows := map[int]int{}
	for row, label := range labels {
		if label >= 0 && label <= greatestLabel && label == math.Trunc(label) {
			rows[int(label)] = row
		}
	}
	if len(rows) < len(labels) {
		names := make([]string, len(labels))
		for i, label := range labels {
			names[i] = strconv.FormatFloat(label, 'f', -1, 64)
		}
		return scores, names
	}
	return scores.rearranged(rows, int(slices.Max(labels))+1), nil
}

// openLayer returns a copy of the sums since the last ReLU.
func (v value) openLayer() (Layer, error) {
	if v.open != nil {
		return v.open.clone(), nil
	}
	if v.width*v.width > maxWeights {
		return Layer{}, errTooLarge
	}
	identity := Layer{Weights: make([]float64, v.width*v.width), Biases: make([]float64, v.width)}
	for i := range v.width {
		identity.row(i)[i] = 1
	}
	return identity, nil
}
