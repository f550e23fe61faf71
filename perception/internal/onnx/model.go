// Package onnx reads and writes the part of the ONNX file format that
// multilayer perceptrons use. It knows what the fields are, and nothing of
// what the operators do.
package onnx

// The element types, as onnx.proto numbers them.
const (
	Float32 = 1
	Int32   = 6
	Int64   = 7
	String  = 8
	Bool    = 9
	Float64 = 11
)

// A Model is a graph of nodes, each after those that it reads.
type Model struct {
	Producer        string
	Metadata        map[string]string
	Inputs, Outputs []Port
	Constants       []Tensor
	Nodes           []Node
}

// A Port is an input or an output of the graph.
type Port struct {
	Name string
	Type int
	Dims []int // 0 for a size that varies; nil if the shape is not given
}

// A Node applies an operator to named values.
type Node struct {
	Operator, Domain string
	Inputs, Outputs  []string
	Attributes       map[string]Tensor // numbers and lists too are held as tensors
}

// Number returns an attribute that is one number, or else its default.
func (n Node) Number(attribute string, otherwise float64) float64 {
	if values := n.Attributes[attribute].Numbers; len(values) == 1 {
		return values[0]
	}
	return otherwise
}

// A Tensor is an array of numbers or of strings, last index fastest.
type Tensor struct {
	Name    string
	Type    int
	Dims    []int
	Numbers []float64
	Strings []string
}

// The numbers of the fields in onnx.proto.
const (
	modelIRVersion, modelProducer, modelGraph, modelOpset, modelMetadata = 1, 2, 7, 8, 14

	opsetVersion = 2

	entryKey, entryValue = 1, 2

	graphNode, graphName, graphConstant, graphInput, graphOutput = 1, 2, 5, 11, 12

	nodeInput, nodeOutput, nodeOperator, nodeAttribute, nodeDomain = 1, 2, 4, 5, 7

	attributeName, attributeFloat, attributeInt, attributeTensor = 1, 2, 3, 5
	attributeFloats, attributeInts, attributeStrings             = 7, 8, 9
	attributeKind, kindFloat, kindInt                            = 20, 1, 2

	portName, portType                 = 1, 2
	typeTensor, typeElement, typeShape = 1, 1, 2
	shapeDim, dimValue, dimParameter   = 1, 1, 2

	tensorDims, tensorType, tensorFloats, tensorInt32s, tensorStrings = 1, 2, 4, 5, 6
	tensorInt64s, tensorName, tensorRaw, tensorDoubles, tensorOutside = 7, 8, 9, 10, 13
)
