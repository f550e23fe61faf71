package perception_test

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"quarry/internal/input/badinput"
	"quarry/perception"
	"quarry/perception/internal/onnx"
)

func wantRefusal(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !badinput.Is(err) || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want bad input saying %q", err, part)
		}
	}
}

func node(operator, inputs, output string) onnx.Node {
	return onnx.Node{Operator: operator, Inputs: strings.Fields(inputs), Outputs: []string{output}}
}

func with(n onnx.Node, attribute string, value float64) onnx.Node {
	n.Attributes = map[string]onnx.Tensor{attribute: {Numbers: []float64{value}}}
	return n
}

// graph reads x, has the constants w (2 by 2), column (2 by 1) and row, and gives y.
func graph(nodes ...onnx.Node) onnx.Model {
	return onnx.Model{
		Inputs:  []onnx.Port{{Name: "x", Type: onnx.Float32, Dims: []int{0, 2}}},
		Outputs: []onnx.Port{{Name: "y", Type: onnx.Float32}},
		Constants: []onnx.Tensor{
			{Name: "w", Type: onnx.Float32, Dims: []int{2, 2}, Numbers: []float64{1, 2, 3, 4}},
			{Name: "column", Type: onnx.Float32, Dims: []int{2, 1}, Numbers: []float64{1, 2}},
			{Name: "row", Type: onnx.Float32, Dims: []int{2}, Numbers: []float64{4, 16}},
		},
		Nodes: nodes,
	}
}

func TestLinearStepsFoldIntoOneLayer(t *testing.T) {
	model := graph(
		node("Sqrt", "row", "spread"), node("Transpose", "w", "turned"),
		node("Sub", "row x", "a"), node("Div", "a spread", "b"), // (2 − x/2, 4 − y/4)
		with(node("Gemm", "b turned row", "y"), "transB", 1), // b·w + row
	)
	want := []perception.Layer{{Weights: []float64{-0.5, -0.75, -1, -1}, Biases: []float64{18, 36}}}
	if got := must(perception.Parse("n", onnx.Encode(model))).Layers(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestGraphsThatAreNotPerceptronsAreRefused(t *testing.T) {
	twoHeads := graph(node("MatMul", "x w", "y"), node("Mul", "x row", "z"))
	twoHeads.Outputs = append(twoHeads.Outputs, onnx.Port{Name: "z"})
	twoInputs := graph(node("MatMul", "x w", "y"))
	twoInputs.Inputs = append(twoInputs.Inputs, onnx.Port{Name: "other", Type: onnx.Float32, Dims: []int{0, 3}})
	halves := graph()
	halves.Constants[0].Type = 10
	huge := graph()
	huge.Constants[0].Dims, huge.Constants[0].Numbers = []int{1 << 40, 1 << 40}, nil
	for want, model := range map[string]onnx.Model{
		"unsupported operator Conv, Elu:":       graph(node("Conv", "x w", "a"), node("Elu", "a", "b"), node("Conv", "b w", "y")),
		`Add (making "y"): unsupported here`:    graph(node("MatMul", "x w", "a"), node("Softmax", "x", "b"), node("Add", "a b", "y")),
		`MatMul (making "y"): unsupported here`: graph(node("Sigmoid", "x", "a"), node("MatMul", "a w", "y")),
		`Div (making "y"): unsupported here`:    graph(node("Div", "row x", "y")),
		`Mul (making "y"): unsupported here`:    graph(node("Softmax", "x", "a"), node("Mul", "a row", "y")),
		`Max (making "y"): unsupported here`:    graph(node("Max", "x x", "y")),
		"least value is above its greatest":     graph(with(node("Constant", "", "zero"), "value_float", 0), node("Clip", "x row zero", "y")),
		`attribute "transB" is not supported`:   graph(with(node("MatMul", "x w", "y"), "transB", 1)),
		`attribute "axis" is not supported`:     graph(with(node("Add", "x row", "y"), "axis", 0)),
		"into a column":                         graph(with(node("Flatten", "x", "y"), "axis", 2)),
		"holds nothing":                         graph(with(node("Constant", "", "zero"), "value_int", 0), with(node("Reshape", "x zero", "y"), "allowzero", 1)),
		"along axis 1":                          graph(with(node("ArgMax", "x", "a"), "axis", 1), with(node("Gather", "column a", "y"), "axis", 1)),
		"value that is not there":               graph(with(node("Gather", "x row", "y"), "axis", 1)),
		"call eval()":                           graph(with(node("Dropout", "x", "y"), "is_test", 0)),
		`MatMul (making "b"): unsupported here`: graph(node("Exp", "x", "a"), node("MatMul", "a w", "b")),
		"works along axis 0":                    graph(with(node("Softmax", "x", "y"), "axis", 0)),
		"only casts to float32":                 graph(with(node("Cast", "x", "y"), "to", onnx.Int64)),
		"shape [2 1] does not fit":              graph(node("Add", "x column", "y")),
		"for 2 inputs, but it is given 1":       graph(node("MatMul", "x column", "a"), node("MatMul", "a w", "y")),
		"has one output":                        graph(node("MatMul", "x column", "y")),
		`reads "v", which nothing before`:       graph(node("MatMul", "x v", "y")),
		"no output of the graph":                graph(node("Shape", "x", "y")),
		"training mode":                         graph(with(node("BatchNormalization", "x row row row row", "y"), "training_mode", 1)),
		"several outputs":                       twoHeads,
		"has 2 inputs":                          twoInputs,
		`tensor "w": its elements are float16`:  halves,
		"too large: the limit is about 4":       huge,
		"the limit is 1000 operators":           graph(slices.Repeat([]onnx.Node{node("Relu", "x", "y")}, 1001)...),
	} {
		_, err := perception.Parse("net.onnx", onnx.Encode(model))
		wantRefusal(t, err, "net.onnx: ", want)
	}
	_, err := perception.Load("testdata/tanh.onnx")
	wantRefusal(t, err, "tanh.onnx: unsupported operator Tanh")
	_, err = perception.Load("testdata/no-weights.onnx")
	wantRefusal(t, err, "the weights were not exported")
	_, err = perception.Load("testdata/keras-normalisation.onnx")
	wantRefusal(t, err, "has 3 inputs", "use a Rescaling layer")
}

func TestLimitsBecomeReLUs(t *testing.T) {
	// With row = (4, 16), each graph gives (limited x, limited y).
	for _, c := range []struct {
		limit onnx.Node
		want  func(x, y float64) bool // the second is greater
	}{
		{node("Max", "row x", "y"), func(x, y float64) bool { return max(y, 16) > max(x, 4) }},
		{node("Min", "x row", "y"), func(x, y float64) bool { return min(y, 16) > min(x, 4) }},
		{with(node("Clip", "x", "y"), "max", 3), func(x, y float64) bool { return min(y, 3) > min(x, 3) }},
		{with(node("LeakyRelu", "x", "y"), "alpha", -2), func(x, y float64) bool { return max(y, -2*y) > max(x, -2*x) }},
	} {
		n := must(perception.Parse("n", onnx.Encode(graph(c.limit))))
		for i := range 30 * 30 {
			if x, y := float64(i%30-8), float64(i/30-8); (n.Classify(x, y) == 1) != c.want(x, y) {
				t.Fatalf("%s is wrong at %g, %g", c.limit.Operator, x, y)
			}
		}
	}
}

func TestATieGoesToTheLastClassIfTheFileSaysSo(t *testing.T) {
	for want := range 2 {
		best := with(node("ArgMax", "a", "y"), "axis", 1)
		best.Attributes["select_last_index"] = onnx.Tensor{Numbers: []float64{float64(want)}}
		n := must(perception.Parse("n", onnx.Encode(graph(node("Relu", "x", "a"), best))))
		if got := n.Classify(-1, -2); got != want || n.Classify(1e-6, 0) != 0 || n.Classify(0, 1e-6) != 1 {
			t.Errorf("a tie gave %d, want %d", got, want)
		}
	}
}

func TestCutOffFilesAreRefused(t *testing.T) {
	file := randomNetwork(1, 2, 3, 2).ONNX()
	for length := range file {
		_, err := perception.Parse("net.onnx", file[:length])
		wantRefusal(t, err, "cut off")
	}
}

func TestSideFileFaults(t *testing.T) {
	const name = "torch-dynamo-side-file.onnx"
	model := must(os.ReadFile(filepath.Join("testdata/exported", name)))
	dir := t.TempDir()
	_, err := perception.Load(write(t, dir, name, model))
	wantRefusal(t, err, "must lie beside the network", name+".data")

	write(t, dir, name+".data", make([]byte, 100))
	_, err = perception.Load(filepath.Join(dir, name))
	wantRefusal(t, err, "is cut off")

	_, err = perception.Load(write(t, dir, name, bytes.ReplaceAll(model, []byte(name), []byte("../"+name[3:]))))
	wantRefusal(t, err, "not in the network's folder")

	_, err = perception.Parse(name, model)
	wantRefusal(t, err, "side file")
}

func FuzzParse(f *testing.F) {
	for _, path := range exportedFiles(f) {
		f.Add(must(os.ReadFile(path)))
	}
	f.Add(onnx.Encode(graph(node("Sqrt", "row", "a"), node("Max", "w a", "b"), node("MatMul", "x b", "y"))))
	f.Add(onnx.Encode(graph(node("Abs", "x", "a"), node("Sub", "a x", "b"), node("Min", "b row", "c"), node("Concat", "c x", "y"))))
	f.Fuzz(func(t *testing.T, data []byte) {
		n, err := perception.Parse("net.onnx", data)
		if err != nil {
			wantRefusal(t, err, "net.onnx: ")
			return
		}
		if class := n.Classify(make([]float64, n.Inputs())...); class < 0 || class >= n.Classes() {
			t.Fatalf("class %d of %d", class, n.Classes())
		}
		if again := must(perception.Parse("copy", n.ONNX())); !reflect.DeepEqual(again.Layers(), n.Layers()) {
			t.Fatal("the network changed on its way through ONNX")
		}
	})
}
