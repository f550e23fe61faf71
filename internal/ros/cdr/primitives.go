package cdr

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// Uint8 moves a uint8, byte or char.
func Uint8(c *Codec, v *uint8) {
	switch b := c.next(1, 1); {
	case b == nil:
	case c.decoding:
		*v = b[0]
	default:
		b[0] = *v
	}
}

// Uint16 moves a uint16.
func Uint16(c *Codec, v *uint16) {
	switch b := c.next(2, 2); {
	case b == nil:
	case c.decoding:
		*v = c.order.Uint16(b)
	default:
		c.order.PutUint16(b, *v)
	}
}

// Uint32 moves a uint32.
func Uint32(c *Codec, v *uint32) {
	switch b := c.next(4, 4); {
	case b == nil:
	case c.decoding:
		*v = c.order.Uint32(b)
	default:
		c.order.PutUint32(b, *v)
	}
}

// Uint64 moves a uint64.
func Uint64(c *Codec, v *uint64) {
	switch b := c.next(8, 8); {
	case b == nil:
	case c.decoding:
		*v = c.order.Uint64(b)
	default:
		c.order.PutUint64(b, *v)
	}
}

// store sets a field when decoding only: a message being encoded may be shared
// between goroutines.
func store[T any](c *Codec, field *T, value T) {
	if c.decoding {
		*field = value
	}
}

// Int8 moves an int8.
func Int8(c *Codec, v *int8) {
	bits := uint8(*v)
	Uint8(c, &bits)
	store(c, v, int8(bits))
}

// Int16 moves an int16.
func Int16(c *Codec, v *int16) {
	bits := uint16(*v)
	Uint16(c, &bits)
	store(c, v, int16(bits))
}

// Int32 moves an int32.
func Int32(c *Codec, v *int32) {
	bits := uint32(*v)
	Uint32(c, &bits)
	store(c, v, int32(bits))
}

// Int64 moves an int64.
func Int64(c *Codec, v *int64) {
	bits := uint64(*v)
	Uint64(c, &bits)
	store(c, v, int64(bits))
}

// Float32 moves a float32.
func Float32(c *Codec, v *float32) {
	bits := math.Float32bits(*v)
	Uint32(c, &bits)
	store(c, v, math.Float32frombits(bits))
}

// Float64 moves a float64.
func Float64(c *Codec, v *float64) {
	bits := math.Float64bits(*v)
	Uint64(c, &bits)
	store(c, v, math.Float64frombits(bits))
}

// Bool moves a bool. Any byte but zero reads as true.
func Bool(c *Codec, v *bool) {
	var bits uint8
	if *v {
		bits = 1
	}
	Uint8(c, &bits)
	store(c, v, bits != 0)
}

// String moves a string of any length.
func String(c *Codec, v *string) {
	n := c.length(len(*v)+1, 0, 1)
	switch b := c.next(n, 1); {
	case c.err != nil:
	case !c.decoding && strings.Contains(*v, "\x00"):
		c.err = errors.New("a string holds a zero byte")
	case !c.decoding:
		copy(b, *v)
	case n == 0: // some senders give an empty string no terminator
		*v = ""
	case b[n-1] != 0:
		c.err = errors.New("a string has no terminator")
	default:
		*v, _, _ = strings.Cut(string(b), "\x00")
	}
}

// BoundedString returns the mover of a string of at most limit bytes.
func BoundedString(limit int) func(*Codec, *string) {
	return func(c *Codec, v *string) {
		if String(c, v); c.err == nil && len(*v) > limit {
			c.err = fmt.Errorf("a string of %d bytes passes the limit of %d", len(*v), limit)
		}
	}
}
