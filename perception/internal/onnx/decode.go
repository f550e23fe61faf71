package onnx

import (
	"fmt"

	"google.golang.org/protobuf/encoding/protowire"
)

// The limits on what is decoded.
const (
	maxValues = 4_200_000
	maxNodes  = 1000
	maxRank   = 8
)

// A SideFile returns length bytes of a file that holds a model's weights.
type SideFile func(location string, offset, length int64) ([]byte, error)

// Decode reads a model.
func Decode(data []byte, sideFile SideFile) (Model, error) {
	d := &decoder{sideFile: sideFile, room: maxValues}
	m := Model{Metadata: map[string]string{}}
	for number, f := range d.fields(data) {
		switch number {
		case modelProducer:
			m.Producer = string(f.bytes)
		case modelMetadata:
			key, value := d.entry(f.bytes)
			m.Metadata[key] = value
		case modelGraph:
			d.graph(&m, f.bytes)
		}
	}
	// The operator set follows the graph, so its lack shows a cut between two fields.
	if _, versioned := d.within(data, modelOpset); !versioned || len(m.Inputs) == 0 || len(m.Outputs) == 0 {
		d.fail(errDamaged)
	}
	return m, d.err
}

func (d *decoder) spend(values int) bool {
	if d.room -= values; d.room < 0 {
		d.fail(fmt.Errorf("the network is too large: the limit is about %d million weights", maxValues/1_000_000))
	}
	return d.err == nil
}

func (d *decoder) entry(data []byte) (key, value string) {
	k, _ := d.within(data, entryKey)
	v, _ := d.within(data, entryValue)
	return string(k.bytes), string(v.bytes)
}

func (d *decoder) graph(m *Model, data []byte) {
	for number, f := range d.fields(data) {
		switch number {
		case graphNode:
			m.Nodes = append(m.Nodes, d.node(f.bytes))
		case graphConstant:
			m.Constants = append(m.Constants, d.tensor(f.bytes))
		case graphInput:
			m.Inputs = append(m.Inputs, d.port(f.bytes))
		case graphOutput:
			m.Outputs = append(m.Outputs, d.port(f.bytes))
		}
		if max(len(m.Nodes), len(m.Constants), len(m.Inputs), len(m.Outputs)) > maxNodes {
			d.fail(fmt.Errorf("the network is too large: the limit is %d operators and as many tensors", maxNodes))
		}
	}
}

func (d *decoder) port(data []byte) Port {
	name, _ := d.within(data, portName)
	kind, _ := d.within(data, portType)
	tensor, _ := d.within(kind.bytes, typeTensor)
	element, _ := d.within(tensor.bytes, typeElement)
	shape, _ := d.within(tensor.bytes, typeShape)
	p := Port{Name: string(name.bytes), Type: int(element.scalar)}
	for number, dim := range d.fields(shape.bytes) {
		if number == shapeDim && d.spend(1) {
			size, _ := d.within(dim.bytes, dimValue)
			p.Dims = append(p.Dims, max(0, int(size.scalar)))
		}
	}
	return p
}

func (d *decoder) node(data []byte) Node {
	n := Node{Attributes: map[string]Tensor{}}
	for number, f := range d.fields(data) {
		d.spend(1)
		switch number {
		case nodeInput:
			n.Inputs = append(n.Inputs, string(f.bytes))
		case nodeOutput:
			n.Outputs = append(n.Outputs, string(f.bytes))
		case nodeOperator:
			n.Operator = string(f.bytes)
		case nodeDomain:
			n.Domain = string(f.bytes)
		case nodeAttribute:
			name, _ := d.within(f.bytes, attributeName)
			n.Attributes[string(name.bytes)] = d.attribute(f.bytes)
		}
	}
	return n
}

func (d *decoder) attribute(data []byte) (t Tensor) {
	for number, f := range d.fields(data) {
		switch number {
		case attributeTensor:
			return d.tensor(f.bytes)
		case attributeFloat, attributeFloats:
			t.Type, t.Numbers = Float32, d.appendNumbers(t.Numbers, f, protowire.Fixed32Type)
		case attributeInt, attributeInts:
			t.Type, t.Numbers = Int64, d.appendNumbers(t.Numbers, f, protowire.VarintType)
		case attributeStrings:
			d.spend(1)
			t.Type, t.Strings = String, append(t.Strings, string(f.bytes))
		}
	}
	// Some writers leave out a number that is zero.
	if kind, _ := d.within(data, attributeKind); t.Type == 0 && (kind.scalar == kindFloat || kind.scalar == kindInt) {
		t.Numbers = []float64{0}
	}
	t.Dims = []int{len(t.Numbers) + len(t.Strings)}
	return t
}
