package transport

import (
	"fmt"
	"html"
	"strings"
)

// RTPS gives each domain 250 ports. The first ten are for multicast, and each
// participant on a machine takes two of the rest: its slot.
const (
	FirstPort             = 7400
	PortsPerDomain        = 250
	FirstUnicastOffset    = 10
	GreatestParticipantID = 119
)

// HumbleSlots is how many slots Humble's rmw_cyclonedds tries under ROS_LOCALHOST_ONLY. A node that finds them taken does not start.
const HumbleSlots = 10

// CycloneSlots returns the part of Cyclone's element Discovery that has a process take the first
// free slot after some that it spares. Those in the spared slots do not look further, so it greets them.
func CycloneSlots(domain, spared int, peers ...string) string {
	base := FirstPort + PortsPerDomain*domain
	greatest := min(GreatestParticipantID, (1<<16-base-FirstUnicastOffset)/2-1)
	var config strings.Builder
	fmt.Fprintf(&config, "<ParticipantIndex>auto</ParticipantIndex><MaxAutoParticipantIndex>%d</MaxAutoParticipantIndex>", greatest-spared)
	if first := FirstUnicastOffset + 2*spared; spared > 0 {
		fmt.Fprintf(&config, "<Ports><UnicastMetaOffset>%d</UnicastMetaOffset><UnicastDataOffset>%d</UnicastDataOffset></Ports>", first, first+1)
	}
	var addresses strings.Builder
	for _, peer := range peers {
		fmt.Fprintf(&addresses, `<Peer address="%s"/>`, html.EscapeString(peer))
	}
	for slot := range spared {
		fmt.Fprintf(&addresses, `<Peer address="127.0.0.1:%d"/>`, base+FirstUnicastOffset+2*slot)
	}
	if addresses.Len() > 0 {
		fmt.Fprintf(&config, "<Peers>%s</Peers>", &addresses)
	}
	return config.String()
}
