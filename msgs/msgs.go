// Package msgs holds the ROS 2 messages that quarry's nodes send and receive:
// those of quarry_msgs, and the standard ones, whose fields standard/ lists.
// The types are generated from the .msg files. Their default values are not
// applied: a zero [Quaternion] has W = 0.
package msgs

import (
	"fmt"

	"quarry/internal/ros/cdr"
)

//go:generate go run quarry/msgs/internal/msggen -list list_gen_test.go quarry_msgs standard/*

// Message is a pointer to one of this package's types.
type Message interface {
	// TypeName returns a name such as "geometry_msgs/msg/Twist".
	TypeName() string
	// TypeHash returns "RIHS01_" and 64 hexadecimal digits.
	TypeHash() string
	code(*cdr.Codec)
}

func init() { cdr.Register(Message.code) }

// Marshal returns the message as ROS 2 sends and records it: a four-byte
// header, then little-endian CDR.
func Marshal(m Message) ([]byte, error) {
	sample, err := cdr.Marshal(m)
	if err != nil {
		return nil, fmt.Errorf("encoding a %s: %w", m.TypeName(), err)
	}
	return sample, nil
}

// Unmarshal reads a sample of either byte order into m, and ignores padding at
// its end. After an error the content of m is undefined.
func Unmarshal(sample []byte, m Message) error {
	if err := cdr.Unmarshal(sample, m); err != nil {
		return fmt.Errorf("decoding a %s: %w", m.TypeName(), err)
	}
	return nil
}
