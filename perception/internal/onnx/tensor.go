package onnx

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"

	"google.golang.org/protobuf/encoding/protowire"
)

func (d *decoder) tensor(data []byte) (t Tensor) {
	var dims []float64
	var raw []byte
	outside := map[string]string{}
	for number, f := range d.fields(data) {
		switch number {
		case tensorName:
			t.Name = string(f.bytes)
		case tensorType:
			t.Type = int(f.scalar)
		case tensorDims:
			dims = d.appendNumbers(dims, f, protowire.VarintType)
		case tensorFloats:
			t.Numbers = d.appendNumbers(t.Numbers, f, protowire.Fixed32Type)
		case tensorDoubles:
			t.Numbers = d.appendNumbers(t.Numbers, f, protowire.Fixed64Type)
		case tensorInt32s, tensorInt64s:
			t.Numbers = d.appendNumbers(t.Numbers, f, protowire.VarintType)
		case tensorStrings:
			d.spend(1)
			t.Strings = append(t.Strings, string(f.bytes))
		case tensorRaw:
			raw = f.bytes
		case tensorOutside:
			key, value := d.entry(f.bytes)
			outside[key] = value
		}
	}
	if d.err == nil {
		if err := d.fill(&t, dims, raw, outside); err != nil {
			d.fail(fmt.Errorf("tensor %q: %w", t.Name, err))
		}
	}
	return t
}

// fill gives a tensor its shape, and the values that are kept as bytes.
func (d *decoder) fill(t *Tensor, dims []float64, raw []byte, outside map[string]string) error {
	size, known := elementSize(t.Type)
	if !known {
		return fmt.Errorf("its elements are %s, and only float32 and float64 weights are supported", typeName(t.Type))
	}
	count := 1
	for _, dim := range dims {
		if dim < 0 || len(dims) > maxRank {
			return errDamaged
		}
		t.Dims = append(t.Dims, int(min(dim, maxValues+1)))
		count = min(count*t.Dims[len(t.Dims)-1], maxValues+1)
	}
	if len(t.Numbers)+len(t.Strings) == 0 && t.Type != String {
		if !d.spend(count) {
			return nil
		}
		if len(outside) > 0 {
			var err error
			if raw, err = d.readOutside(outside, int64(count*size)); err != nil {
				return err
			}
		}
		for ; len(raw) >= size && len(t.Numbers) <= count; raw = raw[size:] {
			t.Numbers = append(t.Numbers, element(t.Type, raw))
		}
	}
	held := len(t.Numbers)
	if t.Type == String {
		held, t.Numbers = len(t.Strings), nil
	}
	if held != count {
		return fmt.Errorf("its values do not fill its shape, %v", t.Dims)
	}
	return nil
}

func (d *decoder) readOutside(entries map[string]string, length int64) ([]byte, error) {
	var offset int64
	if text, given := entries["offset"]; given {
		var err error
		if offset, err = strconv.ParseInt(text, 10, 64); err != nil || offset < 0 {
			return nil, errDamaged
		}
	}
	if text, given := entries["length"]; given && text != strconv.FormatInt(length, 10) {
		return nil, errors.New("its length in the side file does not match its shape")
	}
	return d.sideFile(entries["location"], offset, length)
}

func elementSize(elementType int) (size int, known bool) {
	switch elementType {
	case Float32, Int32:
		return 4, true
	case Float64, Int64:
		return 8, true
	default:
		return 1, elementType == Bool || elementType == String
	}
}

func element(elementType int, raw []byte) float64 {
	switch elementType {
	case Float32:
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(raw)))
	case Float64:
		return math.Float64frombits(binary.LittleEndian.Uint64(raw))
	case Int32:
		return float64(int32(binary.LittleEndian.Uint32(raw)))
	case Int64:
		return float64(int64(binary.LittleEndian.Uint64(raw)))
	default:
		return float64(raw[0])
	}
}

func typeName(elementType int) string {
	if name, ok := map[int]string{2: "uint8", 3: "int8", 10: "float16", 16: "bfloat16"}[elementType]; ok {
		return name
	}
	return "of type " + strconv.Itoa(elementType)
}
