package perception

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"quarry/internal/input/badinput"
	"quarry/internal/input/textfile"
	"quarry/perception/internal/onnx"
)

const (
	maxFileBytes = 64 << 20
	producer     = "quarry"
	namesKey     = "class_names" // in a file's metadata: a JSON list of strings
)

// Load reads an ONNX file, and any side file of weights that it names.
func Load(path string) (*Network, error) {
	data, err := textfile.ReadBytes(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	return parse(path, data, func(location string, offset, length int64) ([]byte, error) {
		if !filepath.IsLocal(location) {
			return nil, fmt.Errorf("its side file %q is not in the network's folder", location)
		}
		file, err := os.Open(filepath.Join(filepath.Dir(path), location))
		if err != nil {
			return nil, fmt.Errorf("its weights are in a side file, which must lie beside the network: %w", err)
		}
		defer func() { _ = file.Close() }()
		weights := make([]byte, length)
		if _, err := file.ReadAt(weights, offset); err != nil {
			return nil, fmt.Errorf("its side file %s is cut off, or belongs to another network: %w", location, err)
		}
		return weights, nil
	})
}

// Parse reads an ONNX model that holds its own weights. The name is for errors.
func Parse(name string, data []byte) (*Network, error) {
	return parse(name, data, func(location string, _, _ int64) ([]byte, error) {
		return nil, fmt.Errorf("its weights are in the side file %q", location)
	})
}

func parse(name string, data []byte, sideFile onnx.SideFile) (*Network, error) {
	model, err := onnx.Decode(data, sideFile)
	if err != nil {
		return nil, badinput.Errorf("%s: %w", name, err)
	}
	n, err := interpret(model)
	if err != nil {
		return nil, badinput.Errorf("%s: %w", name, err)
	}
	return n, nil
}

// ONNX returns a file from which [Parse] gets the same network, bit for bit.
// Its input is "position" and its output "scores", in float32 if that holds
// every weight exactly, and otherwise in float64.
func (n *Network) ONNX() []byte {
	precision := n.precision()
	model := onnx.Model{
		Producer: producer,
		Inputs:   []onnx.Port{{Name: "position", Type: precision, Dims: []int{0, n.Inputs()}}},
		Outputs:  []onnx.Port{{Name: "scores", Type: precision, Dims: []int{0, n.Classes()}}},
	}
	last := "position"
	add := func(node onnx.Node, output string) {
		node.Inputs, node.Outputs = append([]string{last}, node.Inputs...), []string{output}
		model.Nodes, last = append(model.Nodes, node), output
	}
	for i, layer := range n.layers {
		weights, biases := fmt.Sprint("weights", i), fmt.Sprint("biases", i)
		model.Constants = append(model.Constants,
			onnx.Tensor{Name: weights, Type: precision, Dims: []int{layer.outputs(), layer.inputs()}, Numbers: layer.Weights},
			onnx.Tensor{Name: biases, Type: precision, Dims: []int{layer.outputs()}, Numbers: layer.Biases})
		gemm := onnx.Node{
			Operator: "Gemm", Inputs: []string{weights, biases},
			Attributes: map[string]onnx.Tensor{"transB": {Numbers: []float64{1}}},
		}
		if i == len(n.layers)-1 {
			add(gemm, "scores")
			break
		}
		add(gemm, fmt.Sprint("sums", i))
		add(onnx.Node{Operator: "Relu"}, fmt.Sprint("features", i))
	}
	if n.names != nil {
		names, _ := json.Marshal(n.names) // strings always encode
		model.Metadata = map[string]string{namesKey: string(names)}
	}
	return onnx.Encode(model)
}

func (n *Network) precision() int {
	tooFine := func(w float64) bool { return float64(float32(w)) != w }
	for _, layer := range n.layers {
		if slices.ContainsFunc(layer.Weights, tooFine) || slices.ContainsFunc(layer.Biases, tooFine) {
			return onnx.Float64
		}
	}
	return onnx.Float32
}
