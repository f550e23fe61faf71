// Package cdr reads and writes plain CDR (XCDR version 1), the encoding of
// ROS 2 messages. A type describes its fields once, by passing their addresses
// to a [Codec], and that one description serves in both directions.
package cdr

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// A sample opens with a representation identifier and two bytes of options.
// Alignment counts from the end of these.
const (
	headerSize   = 4
	bigEndian    = 0
	littleEndian = 1
)

var errCutOff = errors.New("the message is cut off")

// Codec moves fields to or from bytes. After its first error it does nothing.
type Codec struct {
	body     []byte
	offset   int // of the next byte to read
	order    binary.ByteOrder
	decoding bool
	err      error
}

// Encode returns the sample whose fields describe passes to the codec.
func Encode(order binary.ByteOrder, describe func(*Codec)) ([]byte, error) {
	c := &Codec{order: order, body: make([]byte, headerSize, 256)}
	c.body[1] = littleEndian
	if order == binary.BigEndian {
		c.body[1] = bigEndian
	}
	describe(c)
	if c.err != nil {
		return nil, c.err
	}
	return c.body, nil
}

// Decode fills the fields that describe passes to the codec, and returns how
// many bytes are left over: senders may pad a sample.
func Decode(sample []byte, describe func(*Codec)) (unread int, err error) {
	if len(sample) < headerSize {
		return 0, errCutOff
	}
	if sample[0] != 0 || sample[1] > littleEndian {
		return 0, fmt.Errorf("the encoding %#x is not plain CDR", sample[:2])
	}
	c := &Codec{order: binary.LittleEndian, body: sample, offset: headerSize, decoding: true}
	if sample[1] == bigEndian {
		c.order = binary.BigEndian
	}
	describe(c)
	return len(sample) - c.offset, c.err
}

// next returns the place of the next size bytes, or nil after an error.
func (c *Codec) next(size, alignment int) []byte {
	if c.err != nil {
		return nil
	}
	start := c.offset
	if !c.decoding {
		start = len(c.body)
	}
	start += -(start - headerSize) & (alignment - 1)
	if !c.decoding {
		c.body = append(c.body, make([]byte, start+size-len(c.body))...)
		return c.body[start:]
	}
	if size > len(c.body)-start {
		c.err = errCutOff
		return nil
	}
	c.offset = start + size
	return c.body[start:c.offset]
}

// Holds reports whether size more bytes can be moved, for fields that older senders lack.
func (c *Codec) Holds(size int) bool { return !c.decoding || size <= len(c.body)-c.offset }

// length moves the count of items that take at least itemSize bytes each. A
// count that the rest of the sample cannot hold is refused before anything is
// allocated for it.
func (c *Codec) length(count, limit, itemSize int) int {
	n := uint32(count)
	Number(c, &n)
	switch {
	case c.err != nil:
	case limit > 0 && uint64(n) > uint64(limit):
		c.err = fmt.Errorf("a length of %d passes the limit of %d", n, limit)
	case c.decoding && uint64(n)*uint64(itemSize) > uint64(len(c.body)-c.offset):
		c.err = errCutOff
	default:
		return int(n)
	}
	return 0
}

// Array moves the items of a fixed-size array.
func Array[T any](c *Codec, items []T, item func(*Codec, *T)) {
	for i := 0; i < len(items) && c.err == nil; i++ {
		item(c, &items[i])
	}
}

// Sequence moves a slice of at most limit items (0 for any number), each of
// which takes at least itemSize bytes.
func Sequence[T any](c *Codec, items *[]T, limit, itemSize int, item func(*Codec, *T)) {
	n := c.length(len(*items), limit, itemSize)
	if c.decoding {
		*items = nil
		if n > 0 {
			*items = make([]T, n)
		}
	}
	Array(c, *items, item)
}
