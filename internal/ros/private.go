package ros

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"quarry/internal/ros/cyclone"
	"quarry/internal/ros/transport"
)

// The ports of these domains lie above Linux's ephemeral range, and robots are
// seldom given them.
const (
	firstPrivateDomain = 215
	privateDomains     = 17
)

// Domain is a DDS domain that was empty, and that is reserved against other
// calls of [PrivateDomain] on this machine until it is released.
type Domain struct {
	ID          int
	reservation net.PacketConn
}

// PrivateDomain reserves a domain, waiting until one is free or ctx ends.
func PrivateDomain(ctx context.Context) (*Domain, error) {
	for {
		var err error
		for _, i := range rand.Perm(privateDomains) {
			var d *Domain
			if d, err = reserve(firstPrivateDomain + i); err == nil {
				return d, nil
			}
		}
		select {
		case <-ctx.Done():
			return nil, fmt.Errorf("no DDS domain from %d to %d is free: %w", firstPrivateDomain, firstPrivateDomain+privateDomains-1, err)
		case <-time.After(200 * time.Millisecond):
		}
	}
}

// reserve binds a port of the domain's that DDS never uses, so that the
// reservation ends with the process, however that ends.
func reserve(id int) (*Domain, error) {
	bind := func(offset int) (net.PacketConn, error) {
		return net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1), Port: transport.FirstPort + transport.PortsPerDomain*id + offset})
	}
	reservation, err := bind(transport.FirstUnicastOffset - 1)
	if err != nil {
		return nil, err
	}
	offsets := []int{0} // where every participant that allows multicast listens
	for participant := range transport.GreatestParticipantID + 1 {
		offsets = append(offsets, transport.FirstUnicastOffset+2*participant)
	}
	for _, offset := range offsets {
		probe, err := bind(offset)
		if err != nil {
			_ = reservation.Close()
			return nil, err
		}
		_ = probe.Close()
	}
	return &Domain{ID: id, reservation: reservation}, nil
}

// Env returns this process's environment, changed so that a node started with
// it joins the domain, on loopback only.
func (d *Domain) Env() []string {
	overridden := []string{
		"ROS_DOMAIN_ID", "ROS_LOCALHOST_ONLY", "ROS_AUTOMATIC_DISCOVERY_RANGE", "ROS_STATIC_PEERS",
		"ROS_DISCOVERY_SERVER", "RMW_IMPLEMENTATION", "CYCLONEDDS_URI", "ROS_DISTRO",
		"AMENT_PREFIX_PATH", // so that no node takes the transport rcl
	}
	env := slices.DeleteFunc(os.Environ(), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		return slices.Contains(overridden, name)
	})
	return slices.Clip(append(env,
		"ROS_DOMAIN_ID="+strconv.Itoa(d.ID), "ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST", "CYCLONEDDS_URI="+cyclone.LoopbackConfig()))
}

// Release ends the reservation.
func (d *Domain) Release() { _ = d.reservation.Close() }
