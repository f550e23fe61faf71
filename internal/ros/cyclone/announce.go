package cyclone

import (
	"bytes"
	"slices"

	"quarry/internal/ros/cyclone/entities"
	"quarry/internal/ros/transport"
)

var (
	distrosUpToHumble = []string{"foxy", "galactic", "humble"}
	distrosFromIron   = []string{"iron", "jazzy", "kilted", "lyrical", "rolling"}
)

// layoutOf returns a distribution's layout of ros_discovery_info.
func layoutOf(distro string) entities.Layout {
	switch {
	case slices.Contains(distrosUpToHumble, distro):
		return entities.Humble
	case slices.Contains(distrosFromIron, distro):
		return entities.Iron
	}
	return entities.Unknown
}

// announcer reads and writes ros_discovery_info. It writes only in a layout
// that it was given or has heard, and only while it hears no other.
type announcer struct {
	node     *member
	reader   *port
	writer   *port // nil while silent
	layout   entities.Layout
	written  []byte
	conflict bool
}

func discoveryInfoTopic(userData string) wireTopic {
	return wireTopic{name: "ros_discovery_info", typeName: wireType(entities.TypeName), userData: userData, qos: transport.QoS{TransientLocal: true}}
}

func (a *announcer) open(n *member, changes *transport.Notifier) (err error) {
	a.node = n
	topic := discoveryInfoTopic(hashUserData(entities.Iron.TypeHash())) // Humble reads no hashes
	topic.keepAll = true                                                // the topic has no key, so a depth would count all participants together
	a.reader, err = n.participant.open(topic, changes)
	return err
}

type announcement struct {
	entities.Participant
	layout entities.Layout
}

func (a *announcer) take() []announcement {
	var taken []announcement
	for sample, _ := a.reader.Take(); sample != nil; sample, _ = a.reader.Take() {
		if participant, layout, err := entities.Decode(sample); err == nil {
			taken = append(taken, announcement{participant, layout})
		} else {
			a.node.Log.Debugf("%v", err)
		}
	}
	return taken
}

// choose returns the layout to write in, given those that others use.
func (a *announcer) choose(heard map[entities.Layout]bool) entities.Layout {
	layout := a.node.discovery.layout
	for other := range heard {
		if layout != entities.Unknown && layout != other {
			if !a.conflict {
				a.node.Log.Warnf("Humble and a later distribution are both in use here, by other nodes or by ros_distro or ROS_DISTRO. " +
					"Their announcements can crash each other's nodes, so this node makes none: its topics work, but ROS tools will not list it")
			}
			a.conflict = true
			return entities.Unknown
		}
		layout = other
	}
	a.conflict = false
	return layout
}

// announce brings what we have said of ourselves up to date.
func (a *announcer) announce(heard map[entities.Layout]bool) {
	if layout := a.choose(heard); layout != a.layout {
		if a.writer != nil {
			a.writer.Close()
		}
		a.layout, a.writer, a.written = layout, nil, nil
	}
	if a.layout == entities.Unknown {
		return
	}
	sample, err := a.layout.Encode(a.describe())
	if err == nil && a.writer == nil {
		a.writer, err = a.node.participant.open(discoveryInfoTopic(hashUserData(a.layout.TypeHash())), nil)
	}
	if err == nil && !bytes.Equal(sample, a.written) {
		err = a.writer.Write(sample)
	}
	if err != nil {
		a.node.Log.Warnf("ROS tools will not list this node: %v", err)
		return
	}
	a.written = sample
}

func (a *announcer) describe() entities.Participant {
	n := a.node
	node := entities.Node{Namespace: n.Namespace, Name: n.Name}
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, p := range n.ports {
		if p.writes {
			node.Writers = append(node.Writers, p.id)
		} else {
			node.Readers = append(node.Readers, p.id)
		}
	}
	return entities.Participant{GUID: n.self, Nodes: []entities.Node{node}}
}
