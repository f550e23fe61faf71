package perception

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

func (o *operation) relu() (value, error) { return o.rectified(o.arg(0)) }

func (o *operation) rectified(v value) (value, error) {
	if v.kind != linear {
		return v, errNotPerceptron
	}
	layer, err := v.openLayer()
	if err == nil {
		err = o.spend(len(layer.Weights))
	}
	v.hidden, v.open = append(slices.Clip(v.hidden), &layer), nil
	return v, err
}

// A hinge is factor·relu(sign·(x − at)), with a factor and an at for each value.
type hinge struct {
	sign       float64
	at, factor []float64
}

// bent returns base plus a sum of hinges, which take one layer between them.
func (o *operation) bent(v value, base []float64, hinges ...hinge) (value, error) {
	if v.kind != linear {
		return v, errNotPerceptron
	}
	sums, err := v.openLayer()
	if err != nil {
		return v, err
	}
	units, err := o.zeroLayer(len(hinges)*v.width, sums.inputs())
	if err != nil {
		return v, err
	}
	total, err := o.zeroLayer(v.width, units.outputs())
	if err != nil {
		return v, err
	}
	copy(total.Biases, base)
	for unit := range units.outputs() {
		h, i := hinges[unit/v.width], unit%v.width
		floats.ScaleTo(units.row(unit), h.sign, sums.row(i))
		units.Biases[unit], total.row(i)[unit] = h.sign*(sums.Biases[i]-h.at[i]), h.factor[i]
	}
	v.hidden, v.open = append(slices.Clip(v.hidden), units), total
	return v, nil
}

// all returns a row with the same number for each value.
func (v value) all(x float64) []float64 { return slices.Repeat([]float64{x}, v.width) }

// sloped returns relu(x) − slope·relu(−x).
func (o *operation) sloped(v value, slope []float64) (value, error) {
	return o.bent(v, nil, hinge{1, v.all(0), v.all(1)}, hinge{-1, v.all(0), negated(slope)})
}

// leak reads the activations that have another slope below zero.
func (o *operation) leak() (value, error) {
	switch v := o.arg(0); o.node.Operator {
	case "Abs":
		return o.sloped(v, v.all(-1))
	case "LeakyRelu":
		return o.sloped(v, v.all(o.node.Number("alpha", float64(float32(0.01)))))
	default:
		slope, err := v.rowsFor(o.arg(1))
		if err != nil {
			return v, err
		}
		return o.sloped(v, slope[0])
	}
}

// clamp reads Clip, and Max and Min with a constant.
func (o *operation) clamp() (value, error) {
	v, limit := o.arg(0), o.arg(1)
	if v.kind == constant {
		v, limit = limit, v
	}
	switch {
	case o.node.Operator == "Clip":
		return o.between(o.arg(0), o.setting(1, "min"), o.setting(2, "max"))
	case len(o.args) != 2:
		return v, errNotPerceptron
	case v.kind == constant:
		return o.fold()
	case o.node.Operator == "Max":
		return o.between(v, &limit, nil)
	default:
		return o.between(v, nil, &limit)
	}
}

// between keeps values within limits, of which either may be nil.
func (o *operation) between(v value, least, greatest *value) (value, error) {
	var limits [2][]float64
	for i, limit := range []*value{least, greatest} {
		if limit == nil {
			continue
		}
		rows, err := v.rowsFor(*limit)
		if err != nil {
			return v, err
		}
		// Exporters write the greatest float for no limit.
		if slices.ContainsFunc(rows[0], func(x float64) bool { return !(x*float64(2*i-1) >= math.MaxFloat32) }) {
			limits[i] = rows[0]
		}
		v.rank = max(v.rank, len(limit.constant.Dims))
	}
	switch low, high := limits[0], limits[1]; {
	case low == nil && high == nil:
		return v, nil
	case low == nil:
		return o.bent(v, high, hinge{-1, high, v.all(-1)})
	case high == nil && slices.Equal(low, v.all(0)):
		return o.rectified(v)
	case high == nil:
		return o.bent(v, low, hinge{1, low, v.all(1)})
	case floats.Min(floats.SubTo(v.all(0), high, low)) < 0:
		return v, errors.New("its least value is above its greatest")
	default:
		return o.bent(v, low, hinge{1, low, v.all(1)}, hinge{1, high, v.all(-1)})
	}
}
