package onnx

import (
	"encoding/binary"
	"maps"
	"math"
	"slices"
)

// These versions are old enough for any runtime still in use.
const irVersion, opset = 7, 13

// Encode writes a model whose constants are float32 or float64, and whose
// attributes are each one integer. Equal models give equal bytes.
func Encode(m Model) []byte {
	var graph message
	for _, n := range m.Nodes {
		graph = graph.bytes(graphNode, encodeNode(n))
	}
	graph = graph.text(graphName, "classifier")
	for _, t := range m.Constants {
		graph = graph.bytes(graphConstant, encodeTensor(t))
	}
	for _, p := range m.Inputs {
		graph = graph.bytes(graphInput, encodePort(p))
	}
	for _, p := range m.Outputs {
		graph = graph.bytes(graphOutput, encodePort(p))
	}
	out := message{}.number(modelIRVersion, irVersion).text(modelProducer, m.Producer).bytes(modelGraph, graph).
		bytes(modelOpset, message{}.number(opsetVersion, opset))
	for _, key := range slices.Sorted(maps.Keys(m.Metadata)) {
		out = out.bytes(modelMetadata, message{}.text(entryKey, key).text(entryValue, m.Metadata[key]))
	}
	return out
}

func encodeNode(n Node) (out message) {
	for _, name := range n.Inputs {
		out = out.text(nodeInput, name)
	}
	for _, name := range n.Outputs {
		out = out.text(nodeOutput, name)
	}
	out = out.text(nodeOperator, n.Operator)
	for _, name := range slices.Sorted(maps.Keys(n.Attributes)) {
		out = out.bytes(nodeAttribute,
			message{}.text(attributeName, name).number(attributeInt, int(n.Number(name, 0))).number(attributeKind, kindInt))
	}
	return out
}

func encodeTensor(t Tensor) (out message) {
	for _, dim := range t.Dims {
		out = out.number(tensorDims, dim)
	}
	var raw []byte
	for _, x := range t.Numbers {
		if t.Type == Float32 {
			raw = binary.LittleEndian.AppendUint32(raw, math.Float32bits(float32(x)))
		} else {
			raw = binary.LittleEndian.AppendUint64(raw, math.Float64bits(x))
		}
	}
	return out.number(tensorType, t.Type).text(tensorName, t.Name).bytes(tensorRaw, raw)
}

func encodePort(p Port) message {
	var shape message
	for _, size := range p.Dims {
		dim := message{}.number(dimValue, size)
		if size == 0 {
			dim = message{}.text(dimParameter, "batch")
		}
		shape = shape.bytes(shapeDim, dim)
	}
	tensor := message{}.number(typeElement, p.Type).bytes(typeShape, shape)
	return message{}.text(portName, p.Name).bytes(portType, message{}.bytes(typeTensor, tensor))
}
