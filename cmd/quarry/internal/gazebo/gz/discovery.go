package gz

import (
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"
)

// Gazebo's processes find each other by gz.msgs.Discovery messages, sent to one multicast group.
const (
	group        = "239.255.0.7"
	topicsPort   = 10317
	servicesPort = 10318
	wireVersion  = 10
	onLoopback   = "tcp://127.0.0.1:"

	advertise     = 1
	newConnection = 6

	// The fields of a Discovery message, and of the Publisher in it.
	versionField, processField, kindField, publisherField = 2, 3, 4, 7
	topicField, addressField, ownerField, nodeField       = 1, 2, 3, 4
	scopeField, messageField                              = 5, 6
)

// A channel is one port of discovery, on loopback.
type channel struct {
	*net.UDPConn
	group *net.UDPAddr
}

func join(port int) (*channel, error) {
	interfaces, err := net.Interfaces()
	i := slices.IndexFunc(interfaces, func(i net.Interface) bool { return i.Flags&net.FlagLoopback != 0 })
	if i < 0 {
		return nil, errors.Join(errors.New("this machine has no loopback interface"), err)
	}
	c := &channel{group: &net.UDPAddr{IP: net.ParseIP(group), Port: port}}
	if c.UDPConn, err = net.ListenMulticastUDP("udp4", &interfaces[i], c.group); err != nil {
		return nil, fmt.Errorf("cannot listen for Gazebo: %w", err)
	}
	return c, nil
}

// listen calls found with each topic or service that a process advertises on loopback, until the channel is closed.
func (c *channel) listen(found func(publisher proto)) {
	packet := make([]byte, 1<<16)
	for {
		length, err := c.Read(packet)
		if err != nil {
			return
		}
		m := proto(packet[min(2, length):length]) // after its length
		publisher := m.field(publisherField)
		if m.integer(versionField) == wireVersion && m.integer(kindField) == advertise && strings.HasPrefix(publisher.text(addressField), onLoopback) {
			found(publisher)
		}
	}
}

// announce tells of one end of a topic. The peer is the process that publishes it, if this end subscribes.
func (c *channel) announce(kind uint64, process, topic, address, peer, typeName string) {
	const everywhere = 2
	publisher := proto{}.with(topicField, proto(topic)).with(addressField, proto(address)).
		with(ownerField, proto(process)).with(nodeField, proto(process)).withInteger(scopeField, everywhere).
		with(messageField, proto{}.with(1, proto(peer)).with(2, proto(typeName)))
	m := proto{}.withInteger(versionField, wireVersion).with(processField, proto(process)).withInteger(kindField, kind).with(publisherField, publisher)
	_, _ = c.WriteToUDP(append(binary.LittleEndian.AppendUint16(nil, uint16(len(m))), m...), c.group) // it is said again each second
}
