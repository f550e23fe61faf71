package cyclone

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"quarry/internal/input/badinput"
	"quarry/internal/input/suggest"
	"quarry/internal/ros/cyclone/entities"
	"quarry/internal/ros/transport"
)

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
	layout        entities.Layout
	domain        int
	reach         reach
	localhostOnly bool
	peers         []string
	cycloneURI    string
	warnings      []string
}

// readDiscovery follows the rules of the distribution that the parameter or
// the environment names. If neither does, every variable counts.
func readDiscovery(env transport.Environment, parameter string) (d discovery, err error) {
	d.cycloneURI = env.Get("CYCLONEDDS_URI")
	distro := strings.ToLower(cmp.Or(parameter, env.Get("ROS_DISTRO")))
	if d.layout = layoutOf(distro); d.layout == entities.Unknown && parameter != "" {
		return d, badinput.Errorf("ros_distro: unknown distribution %q; %s", parameter, suggest.Hint(distro, slices.Concat(distrosUpToHumble, distrosFromIron)))
	}
	if d.domain, err = env.Domain(); err != nil {
		return d, err
	}
	setting := func(name string, known bool) string {
		if value := env.Get(name); known || value == "" || value == "0" {
			return value
		}
		d.warnings = append(d.warnings, name+" is ignored, as it is by the other nodes of "+distro)
		return ""
	}
	hasRanges, hasLocalhostOnly := d.layout != entities.Humble, d.layout != entities.Iron || distro == "iron" || distro == "jazzy"
	d.localhostOnly = setting("ROS_LOCALHOST_ONLY", hasLocalhostOnly) == "1"
	if err := d.readRange(setting("ROS_AUTOMATIC_DISCOVERY_RANGE", hasRanges)); err != nil {
		return d, err
	}
	for peer := range strings.SplitSeq(setting("ROS_STATIC_PEERS", hasRanges), ";") {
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
	d.warnings = append(d.warnings, strangers(env)...)
	return d, nil
}

func (d *discovery) readRange(text string) error {
	switch strings.ToUpper(text) {
	case "", "SUBNET":
	case "SYSTEM_DEFAULT":
		d.reach = systemDefault
	case "LOCALHOST":
		d.reach = localhost
	case "OFF":
		d.reach = nowhere
	default:
		return badinput.Errorf("ROS_AUTOMATIC_DISCOVERY_RANGE: %q is none of SUBNET, LOCALHOST, OFF and SYSTEM_DEFAULT", text)
	}
	if d.localhostOnly {
		// Iron and Jazzy take the variable for the range LOCALHOST. Their nodes
		// then give the machine's outer address, which loopback cannot reach.
		if d.reach = loopback; d.layout == entities.Iron {
			d.reach = localhost
		}
	}
	return nil
}

// strangers warns of the settings under which the user's other nodes cannot see this one.
func strangers(env transport.Environment) (warnings []string) {
	const remedy = ". Build and source the package quarry_rcl, and set transport:=rcl"
	if env.Get("ROS_DISCOVERY_SERVER") != "" {
		warnings = append(warnings, "ROS_DISCOVERY_SERVER is set, but only Fast DDS can use a discovery server: its clients cannot see this node"+remedy)
	}
	rmw := env.Get("RMW_IMPLEMENTATION")
	if rmw != "" && !transport.SpeaksDDS(rmw) {
		warnings = append(warnings, "RMW_IMPLEMENTATION is "+rmw+", which does not speak DDS: nodes that use it cannot see this one"+remedy)
	}
	if env.Get("ROS_SECURITY_ENABLE") == "true" {
		warnings = append(warnings, "ROS_SECURITY_ENABLE is set, but the transport cyclone has no security: secured nodes will not talk to this one"+remedy)
	}
	return warnings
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
			binding = "," + LoopbackConfig()
		}
	}
	config := fmt.Sprintf("<CycloneDDS><Domain><General>%s</General><Discovery>%s</Discovery><Internal>%s</Internal></Domain></CycloneDDS>%s",
		general, d.discoveryElement(peers), tuning, binding)
	if d.cycloneURI != "" {
		config += "," + d.cycloneURI
	}
	return config
}

// LoopbackConfig binds Cyclone to 127.0.0.1. There, Fast DDS is found in either
// order of starting only by multicast and a unicast peer together.
func LoopbackConfig() string { return loopbackConfig(cycloneHasInterfaces) }

func loopbackConfig(hasInterfaces bool) string {
	const multicast = "<General><AllowMulticast>spdp</AllowMulticast>"
	if hasInterfaces {
		return multicast + `<Interfaces><NetworkInterface address="127.0.0.1" multicast="true"/></Interfaces></General>`
	}
	return multicast + "<NetworkInterfaceAddress>127.0.0.1</NetworkInterfaceAddress></General>" +
		"<Internal><AssumeMulticastCapable>lo</AssumeMulticastCapable></Internal>"
}

// tuning keeps an unreachable reader from blocking a writer, and one that is
// being closed from holding up the exit. Further receive threads would be ended
// by a packet to the machine's own address, and so never once that has gone.
// Without a key hash, Fast DDS never learns that a reader or writer was closed.
const tuning = "<Watermarks><WhcAdaptive>false</WhcAdaptive><WhcHigh>8MB</WhcHigh><WhcHighInit>8MB</WhcHighInit></Watermarks>" +
	"<WriterLingerDuration>100ms</WriterLingerDuration><MultipleReceiveThreads>false</MultipleReceiveThreads><GenerateKeyhash>true</GenerateKeyhash>"

func (d discovery) discoveryElement(peers []string) string {
	if d.reach == nowhere {
		return fmt.Sprintf("<ParticipantIndex>none</ParticipantIndex><Tag>ros_discovery_off_%d</Tag>", os.Getpid())
	}
	// Cyclone's own interval of 8 s makes each announcement lost on Wi-Fi a long
	// wait. But a peer is greeted on every participant's port, which is dear.
	interval := "1s"
	if len(peers) > 0 {
		interval = "4s"
	}
	spared := 0
	if d.layout == entities.Humble && d.localhostOnly {
		spared = transport.HumbleSlots
	}
	return transport.CycloneSlots(d.domain, spared, peers...) + "<SPDPInterval>" + interval + "</SPDPInterval>"
}
