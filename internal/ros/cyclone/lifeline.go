package cyclone

// #include "blob.h"
import "C"

import (
	"errors"
	"fmt"
	"net/netip"
	"os"
	"strconv"
	"syscall"

	"quarry/internal/ros/transport"
)

// A process may hold several instances of Cyclone on one domain, under numbers of its own.
const firstLifelineInstance = 1000

// JoinByLoopback returns a helper that reaches this machine's nodes even after
// the machine has lost its address, or nil if the process depends on none.
//
// Cyclone sends from its interface's address to the one that a peer gives, even
// if that is the same, and both go when the Wi-Fi does. But peers listen on every
// address. So the helper sends from 127.0.0.1, and is told that the machine's
// address is its own outside a NAT. It then writes to 127.0.0.1 in that one's place.
func JoinByLoopback(options transport.Options) (transport.Transport, error) {
	d, err := readDiscovery(options.Env, options.Distro)
	address := sendingAddress()
	if err != nil || !address.IsValid() || d.reach == nowhere {
		return nil, err
	}
	options.Name = transport.HelperName(options.Name, 0)
	m, err := join(options, d, firstLifelineInstance+d.domain, d.lifelineConfig())
	if err != nil {
		return nil, err
	}
	if bytes := address.As4(); !C.quarry_set_external_address(C.dds_entity_t(m.participant.entity), (*C.uint8_t)(&bytes[0])) {
		m.Close()
		return nil, errors.New("the Cyclone DDS that is loaded is not the one that quarry was built for")
	}
	return m, nil
}

// sendingAddress returns one outside loopback that a UDP socket of this process
// is bound to. Cyclone has no call that says which interface it has picked.
func sendingAddress() netip.Addr {
	files, _ := os.ReadDir("/proc/self/fd") // without it, nothing is known
	for _, file := range files {
		descriptor, _ := strconv.Atoi(file.Name())
		kind, _ := syscall.GetsockoptInt(descriptor, syscall.SOL_SOCKET, syscall.SO_TYPE) // 0 if it is no socket
		name, _ := syscall.Getsockname(descriptor)
		if bound, ok := name.(*syscall.SockaddrInet4); ok && kind == syscall.SOCK_DGRAM {
			if address := netip.AddrFrom4(bound.Addr); address.IsGlobalUnicast() || address.IsLinkLocalUnicast() {
				return address
			}
		}
	}
	return netip.Addr{}
}

// lifelineConfig allows multicast, by which the helper hears of a peer on no well-known port.
func (d discovery) lifelineConfig() string {
	config := fmt.Sprintf("<CycloneDDS><Domain><Discovery>%s</Discovery><Internal>%s</Internal></Domain></CycloneDDS>,",
		d.discoveryElement([]string{"127.0.0.1"}), tuning)
	if d.cycloneURI != "" && !namesInterface(d.cycloneURI) {
		config += d.cycloneURI + ","
	}
	return config + LoopbackConfig() + fmt.Sprintf(",<Discovery><ExternalDomainId>%d</ExternalDomainId></Discovery>", d.domain)
}
