// Package entities reads and writes the message on ros_discovery_info, by
// which a DDS participant says what ROS nodes it holds. The message has two
// layouts under one type name, and the wrong one crashes other people's nodes.
package entities

import (
	"encoding/binary"
	"errors"

	"quarry/internal/ros/cdr"
)

//go:generate go run quarry/msgs/internal/msggen -prefix iron iron/rmw_dds_common
//go:generate go run quarry/msgs/internal/msggen -prefix humble humble/rmw_dds_common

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

// TypeName returns the name of the message's type.
func TypeName() string { return (*ironParticipantEntitiesInfo)(nil).TypeName() }

// TypeHash returns the hash of the message's type in this layout.
func (l Layout) TypeHash() string {
	if l == Humble {
		return (*humbleParticipantEntitiesInfo)(nil).TypeHash()
	}
	return (*ironParticipantEntitiesInfo)(nil).TypeHash()
}

// Encode returns the message in this layout.
func (l Layout) Encode(p Participant) ([]byte, error) {
	switch l {
	case Humble:
		widen := func(id GUID) (gid humbleGid) { copy(gid.Data[:], id[:]); return gid }
		m := humbleParticipantEntitiesInfo{widen(p.GUID), convert(p.Nodes, func(n Node) humbleNodeEntitiesInfo {
			return humbleNodeEntitiesInfo{n.Namespace, n.Name, convert(n.Readers, widen), convert(n.Writers, widen)}
		})}
		return cdr.Encode(binary.LittleEndian, m.code)
	case Iron:
		wrap := func(id GUID) ironGid { return ironGid{id} }
		m := ironParticipantEntitiesInfo{wrap(p.GUID), convert(p.Nodes, func(n Node) ironNodeEntitiesInfo {
			return ironNodeEntitiesInfo{n.Namespace, n.Name, convert(n.Readers, wrap), convert(n.Writers, wrap)}
		})}
		return cdr.Encode(binary.LittleEndian, m.code)
	default:
		return nil, errors.New("the layout of ros_discovery_info is not known")
	}
}

// Decode reads a message of either layout, and says which it was. No message
// fits both: read as Iron's, Humble's eight zeros count no nodes, and leave
// more bytes over than padding can explain.
func Decode(sample []byte) (Participant, Layout, error) {
	const mostPadding = 3
	var iron ironParticipantEntitiesInfo
	if unread, err := cdr.Decode(sample, iron.code); err == nil && unread <= mostPadding {
		id := func(gid ironGid) GUID { return gid.Data }
		return Participant{id(iron.Gid), convert(iron.NodeEntitiesInfoSeq, func(n ironNodeEntitiesInfo) Node {
			return Node{n.NodeNamespace, n.NodeName, convert(n.ReaderGidSeq, id), convert(n.WriterGidSeq, id)}
		})}, Iron, nil
	}
	var humble humbleParticipantEntitiesInfo
	if unread, err := cdr.Decode(sample, humble.code); err == nil && unread <= mostPadding {
		id := func(gid humbleGid) GUID { return GUID(gid.Data[:]) }
		return Participant{id(humble.Gid), convert(humble.NodeEntitiesInfoSeq, func(n humbleNodeEntitiesInfo) Node {
			return Node{n.NodeNamespace, n.NodeName, convert(n.ReaderGidSeq, id), convert(n.WriterGidSeq, id)}
		})}, Humble, nil
	}
	return Participant{}, Unknown, errors.New("a message on ros_discovery_info fits no known layout")
}

func convert[From, To any](items []From, item func(From) To) []To {
	var converted []To
	for _, each := range items {
		converted = append(converted, item(each))
	}
	return converted
}
