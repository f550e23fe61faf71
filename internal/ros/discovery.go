package ros

import (
	"fmt"
	"html"
	"os"
	"slices"
	"strconv"
	"strings"

	"quarry/internal/badinput"
	"quarry/internal/ros/entities"
)

// RTPS gives each domain 250 ports. The first ten are for multicast, and each
// participant on a machine takes two of the rest.
const (
	firstPort             = 7400
	portsPerDomain        = 250
	firstUnicastOffset    = 10
	greatestDomain        = 232
	greatestParticipantID = 119 // Cyclone's own limit of 9 is too few for a ROS stack
)

// environment is a list of NAME=value, in which the last of a name counts.
type environment []string

func (e environment) get(name string) string {
	for _, entry := range slices.Backward(e) {
		if value, found := strings.CutPrefix(entry, name+"="); found {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

// reach says where a node looks for others.
type reach int

const (
	subnet reach = iota
	systemDefault
	localhost // looks only here, but answers other machines
	loopback  // uses no other interface
	nowhere
)

// discovery holds what ROS's environment variables say of finding other nodes.
type discovery struct {
	domain        int
	reach         reach
	localhostOnly bool
	peers         []string
	cycloneURI    string
	warnings      []string
}

// readDiscovery follows the rules of the distribution that has this layout.
func readDiscovery(env environment, layout entities.Layout) (discovery, error) {
	d := discovery{cycloneURI: env.get("CYCLONEDDS_URI")}
	if text := env.get("ROS_DOMAIN_ID"); text != "" {
		var err error
		if d.domain, err = strconv.Atoi(text); err != nil || d.domain < 0 || d.domain > greatestDomain {
			return d, badinput.Errorf("ROS_DOMAIN_ID: %q is no whole number from 0 to %d", text, greatestDomain)
		}
	}
	switch text := env.get("ROS_AUTOMATIC_DISCOVERY_RANGE"); strings.ToUpper(text) {
	case "", "SUBNET":
	case "SYSTEM_DEFAULT":
		d.reach = systemDefault
	case "LOCALHOST":
		d.reach = localhost
	case "OFF":
		d.reach = nowhere
	default:
		return d, badinput.Errorf("ROS_AUTOMATIC_DISCOVERY_RANGE: %q is none of SUBNET, LOCALHOST, OFF and SYSTEM_DEFAULT", text)
	}
	if d.localhostOnly = env.get("ROS_LOCALHOST_ONLY") == "1"; d.localhostOnly {
		// From Iron on, ROS takes the variable for the range LOCALHOST. Its nodes
		// then give the machine's outer address, which loopback cannot reach.
		if d.reach = loopback; layout == entities.Iron {
			d.reach = localhost
		}
	}
	for peer := range strings.SplitSeq(env.get("ROS_STATIC_PEERS"), ";") {
		if peer = strings.TrimSpace(peer); peer != "" {
			d.peers = append(d.peers, peer)
		}
	}
	if len(d.peers) > 0 && (d.localhostOnly || d.reach == systemDefault || d.reach == nowhere) {
		d.warnings = append(d.warnings, "ROS_STATIC_PEERS is ignored under "+d.setting())
		d.peers = nil
	}
	if d.reach == loopback && namesInterface(d.cycloneURI) {
		d.warnings = append(d.warnings, "CYCLONEDDS_URI names a network interface, which replaces that of ROS_LOCALHOST_ONLY")
	}
	if env.get("ROS_DISCOVERY_SERVER") != "" {
		d.warnings = append(d.warnings, "ROS_DISCOVERY_SERVER is set, but only Fast DDS can use a discovery server: "+
			"its clients cannot see this node. Switch them to simple discovery")
	}
	if rmw := env.get("RMW_IMPLEMENTATION"); strings.Contains(rmw, "zenoh") {
		d.warnings = append(d.warnings, "RMW_IMPLEMENTATION is "+rmw+", which does not speak DDS: nodes that use it cannot see this one")
	}
	return d, nil
}

func (d discovery) setting() string {
	if d.localhostOnly {
		return "ROS_LOCALHOST_ONLY=1"
	}
	names := map[reach]string{subnet: "SUBNET", systemDefault: "SYSTEM_DEFAULT", localhost: "LOCALHOST", nowhere: "OFF"}
	return "ROS_AUTOMATIC_DISCOVERY_RANGE=" + names[d.reach]
}

func (d discovery) String() string {
	text := fmt.Sprintf("ROS_DOMAIN_ID=%d, %s", d.domain, d.setting())
	if len(d.peers) > 0 {
		text += ", ROS_STATIC_PEERS=" + strings.Join(d.peers, ";")
	}
	if d.cycloneURI != "" {
		text += ", and CYCLONEDDS_URI"
	}
	return text
}

// namesInterface reports whether a CYCLONEDDS_URI, which lists XML and files
// of XML, picks an interface. Cyclone refuses to start if one is picked twice.
func namesInterface(uri string) bool {
	xml := uri
	for source := range strings.SplitSeq(uri, ",") {
		if text, err := os.ReadFile(strings.TrimPrefix(strings.TrimSpace(source), "file://")); err == nil {
			xml += string(text)
		}
	}
	return strings.Contains(strings.ToLower(xml), "<networkinterface")
}

// cycloneConfig returns the configuration, with the user's own applied last.
func (d discovery) cycloneConfig() string {
	var general, binding string
	peers := d.peers
	switch d.reach {
	case localhost:
		general, peers = "<AllowMulticast>false</AllowMulticast>", append(slices.Clip(peers), "127.0.0.1")
	case nowhere:
		general = "<AllowMulticast>false</AllowMulticast>"
	case loopback:
		if peers = []string{"127.0.0.1"}; !namesInterface(d.cycloneURI) {
			binding = "," + loopbackConfig(cycloneHasInterfaces)
		}
	}
	config := fmt.Sprintf("<CycloneDDS><Domain><General>%s</General><Discovery>%s</Discovery><Internal>%s</Internal></Domain></CycloneDDS>%s",
		general, d.discoveryElement(peers), writerTuning, binding)
	if d.cycloneURI != "" {
		config += "," + d.cycloneURI
	}
	return config
}

// loopbackConfig binds Cyclone to 127.0.0.1. There, Fast DDS is found in either
// order of starting only by multicast and a unicast peer together.
func loopbackConfig(hasInterfaces bool) string {
	const multicast = "<General><AllowMulticast>spdp</AllowMulticast>"
	if hasInterfaces {
		return multicast + `<Interfaces><NetworkInterface address="127.0.0.1" multicast="true"/></Interfaces></General>`
	}
	return multicast + "<NetworkInterfaceAddress>127.0.0.1</NetworkInterfaceAddress></General>" +
		"<Internal><AssumeMulticastCapable>lo</AssumeMulticastCapable></Internal>"
}

// writerTuning keeps an unreachable reader from blocking a writer, and one
// that is being closed from holding up the exit.
const writerTuning = "<Watermarks><WhcAdaptive>false</WhcAdaptive><WhcHigh>8MB</WhcHigh><WhcHighInit>8MB</WhcHighInit></Watermarks>" +
	"<WriterLingerDuration>100ms</WriterLingerDuration>"

func (d discovery) discoveryElement(peers []string) string {
	if d.reach == nowhere {
		return fmt.Sprintf("<ParticipantIndex>none</ParticipantIndex><Tag>ros_discovery_off_%d</Tag>", os.Getpid())
	}
	spare := (1<<16-(firstPort+portsPerDomain*d.domain+firstUnicastOffset))/2 - 1
	// Cyclone's own interval of 8 s makes each announcement lost on Wi-Fi a long
	// wait. But a peer is greeted on every participant's port, which is dear.
	interval := "1s"
	if len(peers) > 0 {
		interval = "4s"
	}
	element := fmt.Sprintf("<ParticipantIndex>auto</ParticipantIndex><MaxAutoParticipantIndex>%d</MaxAutoParticipantIndex>"+
		"<SPDPInterval>%s</SPDPInterval>", min(greatestParticipantID, spare), interval)
	if len(peers) > 0 {
		element += "<Peers>"
		for _, peer := range peers {
			element += `<Peer address="` + html.EscapeString(peer) + `"/>`
		}
		element += "</Peers>"
	}
	return element
}
