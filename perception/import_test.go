package perception_test

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"quarry/internal/badinput"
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
	twoInputs.Inputs = append(twoInputs.Inputs, onnx.Port{Name: "other"})
	halves := graph()
	halves.Constants[0].Type = 10
	huge := graph()
	huge.Constants[0].Dims, huge.Constants[0].Numbers = []int{1 << 40, 1 << 40}, nil
	for want, model := range map[string]onnx.Model{
		"unsupported operator Conv, LeakyRelu:":   graph(node("Conv", "x w", "a"), node("LeakyRelu", "a", "b"), node("Conv", "b w", "y")),
		`Add (making "y"): unsupported here`:      graph(node("MatMul", "x w", "a"), node("Add", "a x", "y")),
		`MatMul (making "y"): unsupported here`:   graph(node("Sigmoid", "x", "a"), node("MatMul", "a w", "y")),
		`Div (making "y"): unsupported here`:      graph(node("Div", "row x", "y")),
		`Mul (making "y"): unsupported here`:      graph(node("Softmax", "x", "a"), node("Mul", "a row", "y")),
		"supported only as a Relu":                graph(node("Max", "x row", "y")),
		`Clip (making "y"): it is supported only`: graph(with(node("Constant", "", "zero"), "value_float", 0), node("Clip", "x zero row", "y")),
		`MatMul (making "b"): unsupported here`:   graph(node("Exp", "x", "a"), node("MatMul", "a w", "b")),
		"works along axis 0":                      graph(with(node("Softmax", "x", "y"), "axis", 0)),
		"only casts to float32":                   graph(with(node("Cast", "x", "y"), "to", onnx.Int64)),
		"shape [2 1] does not fit":                graph(node("Add", "x column", "y")),
		"for 2 inputs, but it is given 1":         graph(node("MatMul", "x column", "a"), node("MatMul", "a w", "y")),
		"has one output":                          graph(node("MatMul", "x column", "y")),
		`reads "v", which nothing before`:         graph(node("MatMul", "x v", "y")),
		"no output of the graph":                  graph(node("Shape", "x", "y")),
		"training mode":                           graph(with(node("BatchNormalization", "x row row row row", "y"), "training_mode", 1)),
		"several outputs":                         twoHeads,
		"has 2 inputs":                            twoInputs,
		`tensor "w": its elements are float16`:    halves,
		"too large: the limit is about 4":         huge,
		"the limit is 1000 operators":             graph(slices.Repeat([]onnx.Node{node("Relu", "x", "y")}, 1001)...),
	} {
		_, err := perception.Parse("net.onnx", onnx.Encode(model))
		wantRefusal(t, err, "net.onnx: ", want)
	}
	_, err := perception.Load("testdata/tanh.onnx")
	wantRefusal(t, err, "tanh.onnx: unsupported operator Tanh")
	_, err = perception.Load("testdata/keras-normalisation.onnx")
	wantRefusal(t, err, "has 3 inputs", "use a Rescaling layer")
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
