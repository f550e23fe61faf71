package gz

import (
	"encoding/binary"
	"math"

	"google.golang.org/protobuf/encoding/protowire"
)

// A proto is an encoded Protocol Buffers message. The few that are needed are read by
// their fields' numbers, which all releases share, although their types' names differ.
type proto []byte

// field returns the contents of a field, or nothing if it is absent or the message is broken.
func (p proto) field(wanted protowire.Number) proto {
	for len(p) > 0 {
		number, kind, length := protowire.ConsumeField(p)
		if length < 0 {
			return nil
		}
		if number == wanted {
			_, _, tag := protowire.ConsumeTag(p)
			if kind != protowire.BytesType {
				return p[tag:length]
			}
			contents, _ := protowire.ConsumeBytes(p[tag:])
			return contents
		}
		p = p[length:]
	}
	return nil
}

func (p proto) text(number protowire.Number) string { return string(p.field(number)) }

func (p proto) integer(number protowire.Number) uint64 {
	value, _ := protowire.ConsumeVarint(p.field(number))
	return value
}

func (p proto) double(number protowire.Number) float64 {
	bits, _ := protowire.ConsumeFixed64(p.field(number))
	return math.Float64frombits(bits)
}

func (p proto) doubles(number protowire.Number) (values []float64) {
	for packed := p.field(number); len(packed) >= 8; packed = packed[8:] {
		values = append(values, math.Float64frombits(binary.LittleEndian.Uint64(packed)))
	}
	return values
}

func (p proto) with(number protowire.Number, contents proto) proto {
	return protowire.AppendBytes(protowire.AppendTag(p, number, protowire.BytesType), contents)
}

func (p proto) withInteger(number protowire.Number, value uint64) proto {
	return protowire.AppendVarint(protowire.AppendTag(p, number, protowire.VarintType), value)
}

func (p proto) withDouble(number protowire.Number, value float64) proto {
	return protowire.AppendFixed64(protowire.AppendTag(p, number, protowire.Fixed64Type), math.Float64bits(value))
}
