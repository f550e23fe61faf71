// Package entities reads and writes the message on ros_discovery_info, by
// which a DDS participant says what ROS nodes it holds. The message has two
// layouts under one type name, and the wrong one crashes other people's nodes.
package entities

import (
	"encoding/binary"
	"errors"

	"quarry/internal/ros/cdr"
)

// Layout is one of the message's layouts, or Unknown.
type Layout int

// The layouts differ in the size of an identifier.
const (
	Unknown Layout = iota
	Humble         // 24 bytes: a GUID and eight zeros
	Iron           // 16 bytes, in Iron and all later distributions
)

// GUID identifies a DDS participant or endpoint.
type GUID = [16]byte

// Node is a ROS node and its endpoints.
type Node struct {
	Namespace, Name  string
	Readers, Writers []GUID
}

// Participant is what the message says.
type Participant struct {
	GUID  GUID
	Nodes []Node
}

// TypeName is the name of the message's type.
const TypeName = "rmw_dds_common/msg/ParticipantEntitiesInfo"

// TypeHash returns the hash that ROS has for the message's type in this layout.
func (l Layout) TypeHash() string {
	if l == Humble {
		return "RIHS01_a8ade1e13aeb0a06dfed30a0b315c682811598508f6fa4015aa543f00360ff7d"
	}
	return "RIHS01_91a0593bacdcc50ea9bdcf849a938b128412cc1ea821245c663bcd26f83c295e"
}

func (l Layout) codeGUID(c *cdr.Codec, id *GUID) {
	cdr.Array(c, id[:], cdr.Number)
	if l == Humble {
		cdr.Array(c, make([]byte, 8), cdr.Number)
	}
}

func (l Layout) code(c *cdr.Codec, p *Participant) {
	const longestName, leastNodeSize = 256, 16
	l.codeGUID(c, &p.GUID)
	cdr.Sequence(c, &p.Nodes, 0, leastNodeSize, func(c *cdr.Codec, n *Node) {
		cdr.BoundedString(longestName)(c, &n.Namespace)
		cdr.BoundedString(longestName)(c, &n.Name)
		cdr.Sequence(c, &n.Readers, 0, len(GUID{}), l.codeGUID)
		cdr.Sequence(c, &n.Writers, 0, len(GUID{}), l.codeGUID)
	})
}

// Encode returns the message in this layout.
func (l Layout) Encode(p Participant) ([]byte, error) {
	if l == Unknown {
		return nil, errors.New("the layout of ros_discovery_info is not known")
	}
	return cdr.Encode(binary.LittleEndian, func(c *cdr.Codec) { l.code(c, &p) })
}

// Decode reads a message of either layout, and says which it was. No message
// fits both: read as Iron's, Humble's eight zeros count no nodes, and leave
// more bytes over than padding can explain.
func Decode(sample []byte) (Participant, Layout, error) {
	const mostPadding = 3
	for _, l := range []Layout{Iron, Humble} {
		var p Participant
		unread, err := cdr.Decode(sample, func(c *cdr.Codec) { l.code(c, &p) })
		if err == nil && unread <= mostPadding {
			return p, l, nil
		}
	}
	return Participant{}, Unknown, errors.New("a message on ros_discovery_info fits no known layout")
}
