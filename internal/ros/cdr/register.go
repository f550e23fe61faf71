package cdr

import (
	"encoding/binary"
	"fmt"
)

// families holds, for each package of messages, a function that finds the description of one of them, or nil.
var families []func(message any) func(*Codec)

// Register makes the types that implement M known to [Marshal] and [Unmarshal]. A package calls it
// from init, and so need neither export the method that describes its types nor be imported by package ros.
func Register[M any](describe func(M, *Codec)) {
	families = append(families, func(message any) func(*Codec) {
		if m, ok := message.(M); ok {
			return func(c *Codec) { describe(m, c) }
		}
		return nil
	})
}

func descriptionOf(message any) func(*Codec) {
	for _, family := range families {
		if describe := family(message); describe != nil {
			return describe
		}
	}
	return func(c *Codec) { c.err = fmt.Errorf("%T is no registered message", message) }
}

// Marshal returns a registered message as little-endian CDR.
func Marshal(message any) ([]byte, error) { return Encode(binary.LittleEndian, descriptionOf(message)) }

// Unmarshal reads a sample into a registered message.
func Unmarshal(sample []byte, message any) error {
	_, err := Decode(sample, descriptionOf(message))
	return err
}

// Nested moves a registered message that is a field of something else.
func Nested(c *Codec, message any) { descriptionOf(message)(c) }
