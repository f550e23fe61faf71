package cdr

import (
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unsafe"
)

type number interface {
	bool | int8 | uint8 | int16 | uint16 | int32 | uint32 | int64 | uint64 | float32 | float64
}

// Number moves a number or a bool. As a bool, any byte but zero reads as true.
func Number[T number](c *Codec, v *T) {
	size := int(unsafe.Sizeof(*v))
	switch b := c.next(size, size); {
	case b == nil:
	case c.decoding:
		_, c.err = binary.Decode(b, c.order, v)
	default:
		_, c.err = binary.Encode(b, c.order, v)
	}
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
		String(c, v)
		if c.err == nil && len(*v) > limit {
			c.err = fmt.Errorf("a string of %d bytes passes the limit of %d", len(*v), limit)
		}
	}
}
