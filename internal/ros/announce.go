package ros

import (
	"bytes"
	"slices"
	"strings"

	"quarry/internal/badinput"
	"quarry/internal/ros/entities"
	"quarry/internal/suggest"
)

var (
	distrosUpToHumble = []string{"foxy", "galactic", "humble"}
	distrosFromIron   = []string{"iron", "jazzy", "kilted", "lyrical", "rolling"}
)

// layoutOf returns the layout of ros_discovery_info that the parameter or the
// environment calls for. For a ROS_DISTRO that we have not heard of, it is unknown.
func layoutOf(parameter string, env environment) (entities.Layout, error) {
	distro := parameter
	if distro == "" {
		distro = env.get("ROS_DISTRO")
	}
	switch distro = strings.ToLower(distro); {
	case slices.Contains(distrosUpToHumble, distro):
		return entities.Humble, nil
	case slices.Contains(distrosFromIron, distro):
		return entities.Iron, nil
	case parameter != "":
		return entities.Unknown, badinput.Errorf("ros_distro: unknown distribution %q; %s",
			parameter, suggest.Hint(distro, slices.Concat(distrosUpToHumble, distrosFromIron)))
	}
	return entities.Unknown, nil
}

// announcer reads and writes ros_discovery_info. It writes only in a layout
// that it was given or has heard, and only while it hears no other.
type announcer struct {
	node       *Node
	configured entities.Layout
	reader     *port
	writer     *port // nil while silent
	layout     entities.Layout
	written    []byte
	conflict   bool
}

func discoveryInfoTopic(userData string) wireTopic {
	return wireTopic{name: "ros_discovery_info", typeName: wireType(entities.TypeName()), userData: userData, qos: Latched}
}

func (a *announcer) open(n *Node, changes *notifier) (err error) {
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
	for sample := a.reader.take(); sample != nil; sample = a.reader.take() {
		if participant, layout, err := entities.Decode(sample); err == nil {
			taken = append(taken, announcement{participant, layout})
		} else {
			a.node.Debugf("%v", err)
		}
	}
	return taken
}

// choose returns the layout to write in, given those that others use.
func (a *announcer) choose(heard map[entities.Layout]bool) entities.Layout {
	layout := a.configured
	for other := range heard {
		if layout != entities.Unknown && layout != other {
			if !a.conflict {
				a.node.Warnf("Humble and a later distribution are both in use here, by other nodes or by ros_distro or ROS_DISTRO. " +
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
			a.writer.close()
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
		err = a.writer.write(sample)
	}
	if err != nil {
		a.node.Warnf("ROS tools will not list this node: %v", err)
		return
	}
	a.written = sample
}

func (a *announcer) describe() entities.Participant {
	n := a.node
	node := entities.Node{Namespace: n.id.namespace, Name: n.id.name}
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, p := range n.ports {
		if p.writes {
			node.Writers = append(node.Writers, p.id)
		} else {
			node.Readers = append(node.Readers, p.id)
		}
	}
	return entities.Participant{GUID: n.graph.self, Nodes: []entities.Node{node}}
}
