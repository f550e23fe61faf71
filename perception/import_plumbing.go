package perception

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"quarry/perception/internal/onnx"
)

// alongClasses checks that an operator works across one sample's values.
func (o *operation) alongClasses(v value, defaultAxis float64) error {
	if axis := o.node.Number("axis", defaultAxis); axis != -1 && axis != float64(v.rank-1) {
		return fmt.Errorf("it works along axis %g, and the classes lie along axis %d", axis, v.rank-1)
	}
	return nil
}

// ending handles the operators that keep the best class the best.
func (o *operation) ending() (value, error) {
	v := o.arg(0)
	if v.kind < linear || v.kind == answer {
		return v, errNotPerceptron
	}
	switch o.node.Operator {
	case "ArgMax":
		v.kind = answer
		if err := o.alongClasses(v, 0); err != nil || o.node.Number("select_last_index", 0) == 0 {
			return v, err
		}
		// A network gives a tie to the first class. Far less than float32's rounding gives it to the last.
		const nudge = 0x1p-30
		lead := v.all(0)
		for class := range lead {
			lead[class] = float64(class) * nudge
		}
		return v.scaled(v.all(0), v.all(1), lead)
	case "Sigmoid":
		if v.kind != linear {
			return v, errNotPerceptron
		}
		v.kind = logistic
		return v, nil
	case "Exp":
		v.kind = ranked
		return v, nil
	default:
		v.kind = ranked
		return v, o.alongClasses(v, -1)
	}
}

// lookUp turns the best class into its label, or picks columns.
func (o *operation) lookUp() (value, error) {
	table, v := o.arg(0), o.arg(1)
	if table.kind == opaque {
		return table, nil
	}
	isGather := o.node.Operator == "Gather" // the other always works along the last axis
	if table.kind == linear && v.kind == constant && len(v.constant.Dims) == 1 {
		if err := o.alongClasses(table, 0); isGather && err != nil {
			return v, err
		}
		return o.picked(table, v.constant.Numbers)
	}
	if table.kind != constant || v.kind != answer || v.constant.Type != 0 {
		return v, errNotPerceptron
	}
	dims, axis := table.constant.Dims, -1
	if isGather {
		axis = int(o.node.Number("axis", 0))
	}
	if axis < -len(dims) || axis >= len(dims) || dims[(axis+len(dims))%len(dims)] != v.width {
		return v, fmt.Errorf("its labels, of shape %v, do not give one for each of %d classes along axis %d", dims, v.width, axis)
	}
	if labels := max(len(table.constant.Numbers), len(table.constant.Strings)); labels != v.width {
		return v, fmt.Errorf("it has %d labels for %d classes", labels, v.width)
	}
	v.constant = table.constant
	return v, nil
}

func (o *operation) identity() (value, error) {
	v := o.arg(0)
	switch o.node.Operator {
	case "Dropout":
		if slices.Equal(o.arg(2).constant.Numbers, []float64{1}) {
			return v, errTraining
		}
	case "Cast":
		to := o.node.Number("to", 0)
		whole := v.kind == opaque || v.kind == answer ||
			v.kind == constant && !slices.ContainsFunc(v.constant.Numbers, func(x float64) bool { return x != math.Trunc(x) })
		if to != onnx.Float32 && to != onnx.Float64 && (!whole || to != onnx.Int32 && to != onnx.Int64 && to != onnx.String) {
			return v, errors.New("only casts to float32 and float64 are supported")
		}
	case "CastLike":
		if like := o.arg(1); v.kind != constant || like.kind != linear {
			return v, errNotPerceptron
		}
	}
	return v, nil
}

// reshape accepts a new shape that leaves each sample's values in one row.
func (o *operation) reshape() (value, error) {
	v, shape := o.arg(0), o.arg(1).constant.Numbers
	axes := append(slices.Clip(shape), o.node.Attributes["axes"].Numbers...)
	switch {
	case o.node.Number("allowzero", 0) != 0 && slices.Contains(shape, 0):
		return v, fmt.Errorf("it makes the shape %v, which holds nothing", shape)
	case v.kind == opaque, v.kind == answer:
	case v.kind == constant:
		// A list stays a list; any other shape is of no use to a layer.
		count := len(v.constant.Numbers)
		if o.node.Operator == "Reshape" && len(shape) > 0 && (shape[len(shape)-1] == float64(count) || shape[len(shape)-1] == -1 && slices.Max(shape) <= 1) {
			v.constant.Dims = append(slices.Repeat([]int{1}, len(shape)-1), count)
		} else if count != 1 {
			return value{}, nil
		}
	case o.node.Operator == "Flatten":
		if o.node.Number("axis", 1) >= float64(v.rank) && v.width > 1 {
			return v, fmt.Errorf("it turns a row of %d values into a column", v.width)
		}
		v.rank = 2
	case o.node.Operator == "Squeeze":
		v.rank = max(1, v.rank-max(1, len(axes)))
	case o.node.Operator == "Unsqueeze":
		if v.rank += len(axes); slices.Contains(axes, -1) || slices.Contains(axes, float64(v.rank-1)) {
			return v, errNotPerceptron
		}
	case len(shape) == 0: // worked out from the size of the batch
		v.rank = 2
	case shape[len(shape)-1] > 0 && shape[len(shape)-1] != float64(v.width):
		return v, fmt.Errorf("it turns rows of %d values into the shape %v", v.width, shape)
	default:
		v.rank = len(shape)
	}
	return v, nil
}

// fold works out an operator on constants.
func (o *operation) fold() (value, error) {
	if o.node.Operator == "Constant" {
		for _, name := range []string{"value", "value_float", "value_floats", "value_int", "value_ints", "value_strings"} {
			if t, given := o.node.Attributes[name]; given {
				return value{kind: constant, constant: t}, nil
			}
		}
	}
	if len(o.args) == 0 || len(o.args) > 2 || slices.ContainsFunc(o.args, func(v value) bool { return v.kind != constant || len(v.constant.Numbers) == 0 }) {
		return value{}, errNotPerceptron
	}
	a, b := o.args[0].constant, o.args[len(o.args)-1].constant
	if o.node.Operator == "Transpose" {
		if order, given := o.node.Attributes["perm"]; len(a.Dims) != 2 || given && !slices.Equal(order.Numbers, []float64{1, 0}) {
			return value{}, errNotPerceptron
		}
		return value{kind: constant, constant: transposed(a)}, nil
	}
	result, smaller := a, b
	if len(b.Numbers) > len(a.Numbers) {
		result, smaller = b, a
	}
	if count := len(smaller.Numbers); count > 1 && !slices.Equal(a.Dims, b.Dims) &&
		(smaller.Dims[len(smaller.Dims)-1] != count || result.Dims[len(result.Dims)-1] != count) {
		return value{}, fmt.Errorf("constants of shapes %v and %v do not fit", a.Dims, b.Dims)
	}
	result.Numbers = make([]float64, len(result.Numbers))
	for i := range result.Numbers {
		result.Numbers[i] = calculate(o.node.Operator, a.Numbers[i%len(a.Numbers)], b.Numbers[i%len(b.Numbers)])
	}
	return value{kind: constant, constant: result}, nil
}

func calculate(operator string, x, y float64) float64 {
	switch operator {
	case "Add":
		return x + y
	case "Sub":
		return x - y
	case "Mul":
		return x * y
	case "Div":
		return x / y
	case "Max":
		return max(x, y)
	case "Min":
		return min(x, y)
	case "Neg":
		return -x
	case "Sqrt":
		return math.Sqrt(x)
	default:
		return 1 / x
	}
}

func transposed(t onnx.Tensor) onnx.Tensor {
	rows, columns := t.Dims[0], t.Dims[1]
	turned := onnx.Tensor{Type: t.Type, Dims: []int{columns, rows}, Numbers: make([]float64, len(t.Numbers))}
	for i, x := range t.Numbers {
		turned.Numbers[i%columns*rows+i/columns] = x
	}
	return turned
}
