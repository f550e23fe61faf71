package perception

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// sideBySide returns one row that holds a's values and then b's. Where the two
// came through different layers, those are set side by side as well.
func (o *operation) sideBySide(a, b value) (value, error) {
	if a.kind != b.kind || a.kind != linear && a.kind != logistic || a.rank != b.rank {
		return a, errNotPerceptron
	}
	a, errA := o.deepened(a, len(b.hidden))
	b, errB := o.deepened(b, len(a.hidden))
	lastA, errLastA := a.openLayer()
	lastB, errLastB := b.openLayer()
	for _, err := range []error{errA, errB, errLastA, errLastB} {
		if err != nil {
			return a, err
		}
	}
	layers, others := append(slices.Clone(a.hidden), &lastA), append(slices.Clone(b.hidden), &lastB)
	parted := false
	for i, other := range others {
		own := layers[i]
		if own == other && !parted {
			continue
		}
		shift := 0 // the first layers that differ read the same inputs
		if parted {
			shift = own.inputs()
		}
		both, err := o.zeroLayer(own.outputs()+other.outputs(), shift+other.inputs())
		if err != nil {
			return a, err
		}
		for row := range own.outputs() {
			copy(both.row(row), own.row(row))
		}
		for row := range other.outputs() {
			copy(both.row(own.outputs() + row)[shift:], other.row(row))
		}
		both.Biases = slices.Concat(own.Biases, other.Biases)
		layers[i], parted = both, true
	}
	a.hidden, a.open, a.width = layers[:len(layers)-1], layers[len(layers)-1], a.width+b.width
	return a, nil
}

// deepened carries values unchanged through more layers, up to a depth.
func (o *operation) deepened(v value, depth int) (_ value, err error) {
	for len(v.hidden) < depth && err == nil {
		if v.open == nil && len(v.hidden) > 0 { // none is negative
			v, err = o.rectified(v)
		} else {
			v, err = o.sloped(v, v.all(1))
		}
	}
	return v, err
}

// combine reads the sum or the difference of two branches, as in a skip connection.
func (o *operation) combine() (value, error) {
	a, b := o.arg(0), o.arg(1)
	sign, known := map[string]float64{"Add": 1, "Sub": -1}[o.node.Operator]
	if !known || a.width != b.width {
		return a, errNotPerceptron
	}
	both, err := o.sideBySide(a, b)
	if err != nil {
		return a, err
	}
	sums, half := both.open, len(both.open.Weights)/2
	both.open, both.width = &Layer{sums.Weights[:half], sums.Biases[:a.width]}, a.width
	floats.AddScaled(both.open.Weights, sign, sums.Weights[half:])
	floats.AddScaled(both.open.Biases, sign, sums.Biases[a.width:])
	return both, nil
}

// concat joins columns, branches, or the two chances of a two-class model.
func (o *operation) concat() (v value, err error) {
	if !slices.ContainsFunc(o.args, func(v value) bool { return v.kind >= linear }) {
		return value{}, nil
	}
	v = o.arg(0)
	for _, next := range o.args[1:] {
		if v, err = o.sideBySide(v, next); err != nil {
			return v, err
		}
	}
	return v, o.alongClasses(v, 1)
}

// picked returns some of a layer's values. A negative index counts from the end.
func (o *operation) picked(v value, indices []float64) (value, error) {
	sums, err := v.openLayer()
	if err != nil {
		return v, err
	}
	if len(indices) == 0 {
		return v, errors.New("it picks no values")
	}
	if v.open, err = o.zeroLayer(len(indices), sums.inputs()); err != nil {
		return v, err
	}
	for row, index := range indices {
		if !(index >= -float64(v.width) && index < float64(v.width)) {
			return v, errors.New("it picks a value that is not there")
		}
		from := (int(index) + v.width) % v.width
		copy(v.open.row(row), sums.row(from))
		v.open.Biases[row] = sums.Biases[from]
	}
	v.width = len(indices)
	return v, nil
}

// slice reads x[..., start:end:step].
func (o *operation) slice() (value, error) {
	v := o.arg(0)
	if v.kind == opaque {
		return v, nil
	}
	settings := []float64{math.NaN(), math.NaN(), 0, 1}
	for i, name := range []string{"starts", "ends", "axes", "steps"} {
		if given := o.setting(i+1, name); given != nil && (given.kind != constant || len(given.constant.Numbers) != 1) {
			return v, errNotPerceptron
		} else if given != nil {
			settings[i] = given.constant.Numbers[0]
		}
	}
	index := func(i float64) float64 {
		if i < 0 {
			i += float64(v.width)
		}
		return min(max(i, 0), float64(v.width))
	}
	axis, step := settings[2], settings[3]
	if v.kind != linear || axis != -1 && axis != float64(v.rank-1) || !(step >= 1) {
		return v, errNotPerceptron
	}
	var indices []float64
	for i := index(settings[0]); i < index(settings[1]); i += step {
		indices = append(indices, i)
	}
	return o.picked(v, indices)
}
