package perception

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"quarry/perception/internal/onnx"
)

// An operator is how to run a node, and the attributes that it may have. Each
// is either read, or cannot change a class. Those marked [] are not one number.
type operator struct {
	run        func(*operation) (value, error)
	attributes string
}

func decidesNoClass(*operation) (value, error) { return value{}, nil }

var operators = map[string]operator{
	"Gemm":   {(*operation).multiply, "alpha beta transA transB broadcast"},
	"MatMul": {(*operation).multiply, ""},

	"Add":                {(*operation).arithmetic, "broadcast"},
	"Sub":                {(*operation).arithmetic, "broadcast"},
	"Mul":                {(*operation).arithmetic, "broadcast"},
	"Div":                {(*operation).arithmetic, "broadcast"},
	"Neg":                {(*operation).negate, ""},
	"Scaler":             {(*operation).scaler, "offset[] scale[]"},
	"BatchNormalization": {(*operation).batchNormalisation, "epsilon training_mode is_test momentum spatial"},

	"Relu":      {(*operation).relu, ""},
	"LeakyRelu": {(*operation).leak, "alpha"},
	"PRelu":     {(*operation).leak, ""},
	"Abs":       {(*operation).leak, ""},
	"Clip":      {(*operation).clamp, "min max"},
	"Max":       {(*operation).clamp, ""},
	"Min":       {(*operation).clamp, ""},

	"Softmax":    {(*operation).ending, "axis"},
	"LogSoftmax": {(*operation).ending, "axis"},
	"Exp":        {(*operation).ending, ""},
	"Sigmoid":    {(*operation).ending, ""},
	"ArgMax":     {(*operation).ending, "axis select_last_index keepdims"},

	"ArrayFeatureExtractor": {(*operation).lookUp, ""},
	"Gather":                {(*operation).lookUp, "axis"},
	"Slice":                 {(*operation).slice, "starts[] ends[] axes[]"},
	"Concat":                {(*operation).concat, "axis"},

	"Identity":  {(*operation).identity, ""},
	"Dropout":   {(*operation).identity, "is_test ratio seed"},
	"Cast":      {(*operation).identity, "to saturate round_mode[]"}, // the last two are for 8-bit floats
	"CastLike":  {(*operation).identity, "saturate round_mode[]"},
	"Flatten":   {(*operation).reshape, "axis"},
	"Reshape":   {(*operation).reshape, "allowzero"},
	"Squeeze":   {(*operation).reshape, "axes[]"},
	"Unsqueeze": {(*operation).reshape, "axes[]"},

	"Constant":   {(*operation).fold, "value[] value_float value_floats[] value_int value_ints[] value_strings[]"},
	"Transpose":  {(*operation).fold, "perm[]"},
	"Sqrt":       {(*operation).fold, ""},
	"Reciprocal": {(*operation).fold, ""},

	"Shape":  {decidesNoClass, "start end"},
	"ZipMap": {decidesNoClass, "classlabels_int64s[] classlabels_strings[]"},
}

func checkOperators(nodes []onnx.Node) error {
	var unsupported []string
	for _, node := range nodes {
		name := node.Operator
		if !slices.Contains([]string{"", "ai.onnx", "ai.onnx.ml"}, node.Domain) {
			name = node.Domain + "." + name
		}
		if _, known := operators[name]; !known && !slices.Contains(unsupported, name) {
			unsupported = append(unsupported, name)
		}
	}
	if unsupported != nil {
		return fmt.Errorf("unsupported operator %s: a network must be fully connected layers with Relu between them",
			strings.Join(unsupported, ", "))
	}
	return nil
}

// check refuses an attribute that would otherwise be ignored.
func (op operator) check(node onnx.Node) error {
	known := strings.Fields(op.attributes)
	for _, name := range slices.Sorted(maps.Keys(node.Attributes)) {
		switch {
		case slices.Contains(known, name+"[]"):
		case !slices.Contains(known, name):
			return fmt.Errorf("its attribute %q is not supported", name)
		case len(node.Attributes[name].Numbers) != 1:
			return fmt.Errorf("its attribute %q must be one number", name)
		}
	}
	if node.Number("training_mode", 0) != 0 || node.Number("is_test", 1) == 0 {
		return errTraining
	}
	return nil
}
