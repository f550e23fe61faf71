package onnx

import (
	"errors"
	"iter"
	"math"

	"google.golang.org/protobuf/encoding/protowire"
)

var errDamaged = errors.New("this is not an ONNX file, or it is damaged or cut off")

// A field is one field of a protobuf message.
type field struct {
	kind   protowire.Type
	scalar uint64
	bytes  []byte
}

// A decoder keeps the first fault that it meets.
type decoder struct {
	sideFile SideFile
	room     int // how many more values the model may hold
	err      error
}

func (d *decoder) fail(err error) {
	if d.err == nil {
		d.err = err
	}
}

func (d *decoder) fields(message []byte) iter.Seq2[protowire.Number, field] {
	return func(yield func(protowire.Number, field) bool) {
		for len(message) > 0 && d.err == nil {
			number, kind, tagSize := protowire.ConsumeTag(message)
			if tagSize < 0 {
				d.fail(errDamaged)
				return
			}
			f, size := consume(kind, message[tagSize:])
			if size < 0 {
				d.fail(errDamaged)
				return
			}
			if message = message[tagSize+size:]; !yield(number, f) {
				return
			}
		}
	}
}

func consume(kind protowire.Type, data []byte) (f field, size int) {
	f.kind = kind
	switch kind {
	case protowire.VarintType:
		f.scalar, size = protowire.ConsumeVarint(data)
	case protowire.Fixed32Type:
		var bits uint32
		bits, size = protowire.ConsumeFixed32(data)
		f.scalar = uint64(bits)
	case protowire.Fixed64Type:
		f.scalar, size = protowire.ConsumeFixed64(data)
	case protowire.BytesType:
		f.bytes, size = protowire.ConsumeBytes(data)
	default:
		size = -1
	}
	return f, size
}

// within returns the last field of a message with the given number.
func (d *decoder) within(message []byte, wanted protowire.Number) (found field, ok bool) {
	for number, f := range d.fields(message) {
		if number == wanted {
			found, ok = f, true
		}
	}
	return found, ok
}

// appendNumbers reads a repeated field, packed or not.
func (d *decoder) appendNumbers(numbers []float64, f field, kind protowire.Type) []float64 {
	if f.kind == kind {
		d.spend(1)
		return append(numbers, numberOf(f))
	}
	for data := f.bytes; len(data) > 0 && d.spend(1); {
		item, size := consume(kind, data)
		if size < 0 {
			d.fail(errDamaged)
			break
		}
		numbers, data = append(numbers, numberOf(item)), data[size:]
	}
	return numbers
}

func numberOf(f field) float64 {
	switch f.kind {
	case protowire.Fixed32Type:
		return float64(math.Float32frombits(uint32(f.scalar)))
	case protowire.Fixed64Type:
		return math.Float64frombits(f.scalar)
	default:
		return float64(int64(f.scalar))
	}
}

// A message is a protobuf message being written.
type message []byte

func (m message) number(field protowire.Number, value int) message {
	return protowire.AppendVarint(protowire.AppendTag(m, field, protowire.VarintType), uint64(value))
}

func (m message) bytes(field protowire.Number, value []byte) message {
	return protowire.AppendBytes(protowire.AppendTag(m, field, protowire.BytesType), value)
}

func (m message) text(field protowire.Number, value string) message {
	return m.bytes(field, []byte(value))
}
