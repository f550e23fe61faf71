package perception

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"quarry/perception/internal/onnx"
)

// mostCoordinates is how many numbers a position has at most: a pursuer's two and the evader's.
const mostCoordinates = 4

// givenValues returns the graph's constants and its inputs. Several inputs are
// the parts of one row, as the columns of a data frame are.
func givenValues(model onnx.Model) (map[string]value, error) {
	values := map[string]value{}
	for _, t := range model.Constants {
		values[t.Name] = value{kind: constant, constant: t}
	}
	inputs := slices.DeleteFunc(slices.Clone(model.Inputs), func(p onnx.Port) bool { return values[p.Name].kind == constant })
	if err := checkWeightsAreGiven(inputs, model.Nodes); err != nil {
		return nil, err
	}
	total := 0
	for _, input := range inputs {
		if input.Type != onnx.Float32 && input.Type != onnx.Float64 {
			return nil, fmt.Errorf("the input %q must be float32 or float64", input.Name)
		}
		if len(input.Dims) == 0 || widthOf(input) < 1 || widthOf(input) > maxWidth {
			return nil, fmt.Errorf("the input %q has the shape %v, and must end in the number of coordinates, as [batch, 2] does", input.Name, input.Dims)
		}
		total += widthOf(input)
	}
	if len(inputs) == 0 || len(inputs) > 1 && total > mostCoordinates {
		return nil, fmt.Errorf("the graph has %d inputs, of %d numbers in all, and must read only 2 coordinates, or 4", len(inputs), total)
	}
	first := 0
	for _, input := range inCoordinateOrder(inputs) {
		v := value{kind: linear, width: widthOf(input), rank: len(input.Dims)}
		if len(inputs) > 1 {
			v.open = &Layer{Weights: make([]float64, v.width*total), Biases: make([]float64, v.width)}
			for i := range v.width {
				v.open.row(i)[first+i] = 1
			}
		}
		values[input.Name], first = v, first+v.width
	}
	return values, nil
}

func widthOf(p onnx.Port) int { return p.Dims[len(p.Dims)-1] }

// checkWeightsAreGiven refuses a graph that asks for its weights as inputs.
func checkWeightsAreGiven(inputs []onnx.Port, nodes []onnx.Node) error {
	if len(inputs) < 2 {
		return nil
	}
	if slices.ContainsFunc(inputs, func(p onnx.Port) bool { return strings.Contains(p.Name, "normalization") }) {
		return fmt.Errorf("the graph has %d inputs: Keras leaves a Normalization layer's values out of the file, so use a Rescaling layer in its place", len(inputs))
	}
	isInput := map[string]bool{}
	for _, input := range inputs {
		isInput[input.Name] = true
	}
	for _, node := range nodes {
		takesWeights := slices.Contains([]string{"Gemm", "MatMul", "BatchNormalization", "PRelu"}, node.Operator)
		for i, name := range node.Inputs {
			if isInput[name] && (takesWeights && i > 0 || node.Operator == "Transpose") {
				return errors.New("the weights were not exported, and the graph asks for " + name + " as an input: export it again, with PyTorch's export_params=True")
			}
		}
	}
	return nil
}

// inCoordinateOrder puts x before y and the pursuer before the evader, if the
// inputs' names tell them all apart. Otherwise their order stands.
func inCoordinateOrder(inputs []onnx.Port) []onnx.Port {
	ordered := make([]onnx.Port, len(inputs))
	for _, input := range inputs {
		words := strings.FieldsFunc(strings.ToLower(input.Name), func(r rune) bool { return !unicode.IsLetter(r) })
		place := 0
		if slices.Contains(words, "y") {
			place++
		}
		if slices.Contains(words, "evader") {
			place += 2 / widthOf(input)
		}
		if place >= len(ordered) || ordered[place].Dims != nil {
			return inputs
		}
		ordered[place] = input
	}
	return ordered
}
