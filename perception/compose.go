package perception

import (
	"gonum.org/v1/gonum/floats"

	"quarry/perception/internal/training"
)

// then returns the one layer that does l and then next, with no ReLU between.
func (l Layer) then(next Layer) Layer {
	both := Layer{Weights: make([]float64, next.outputs()*l.inputs()), Biases: make([]float64, next.outputs())}
	next.apply(both.Biases, l.Biases)
	for i := range next.outputs() {
		for j, w := range next.row(i) {
			floats.AddScaled(both.row(i), w, l.row(j))
		}
	}
	return both
}

// A part is a trained network with one hidden layer.
type part struct{ hidden, output Layer }

// partOf puts a fit behind the layer that prepares its inputs.
func partOf(reader Layer, fit training.Fit) part {
	layerOf := func(units [][]float64) (l Layer) {
		for _, unit := range units {
			l.Weights = append(l.Weights, unit[:len(unit)-1]...)
			l.Biases = append(l.Biases, unit[len(unit)-1])
		}
		return l
	}
	return part{reader.then(layerOf(fit.Hidden)), layerOf(fit.Output)}
}

// join returns layers with one class for each combination of the parts'
// classes, the first part's counting fastest. A class's score is the sum of
// theirs, so it wins exactly where they all do. The weights are rounded to
// float32, which every ONNX runtime takes.
func join(parts []part) []Layer {
	var hidden, output Layer
	classes := 1
	for _, p := range parts {
		hidden.Weights = append(hidden.Weights, p.hidden.Weights...)
		hidden.Biases = append(hidden.Biases, p.hidden.Biases...)
		classes *= p.output.outputs()
	}
	for class := range classes {
		bias := 0.0
		for _, p := range parts {
			own := class % p.output.outputs()
			class /= p.output.outputs()
			output.Weights = append(output.Weights, p.output.row(own)...)
			bias += p.output.Biases[own]
		}
		output.Biases = append(output.Biases, bias)
	}
	hidden.roundToFloat32()
	output.roundToFloat32()
	return []Layer{hidden, output}
}

func (l Layer) roundToFloat32() {
	for _, values := range [][]float64{l.Weights, l.Biases} {
		for i, w := range values {
			values[i] = float64(float32(w))
		}
	}
}
