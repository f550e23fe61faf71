package cyclone

import (
	"strings"
	"testing"
)

func TestDiscoveryWarnsOfSettingsThatHideUs(t *testing.T) {
	for setting, want := range map[string]string{
		"ROS_DISCOVERY_SERVER=127.0.0.1:11811": "only Fast DDS can use a discovery server",
		"RMW_IMPLEMENTATION=rmw_zenoh_cpp":     "does not speak DDS",
	} {
		if d, err := readDiscovery([]string{setting}, ""); err != nil || !strings.Contains(strings.Join(d.warnings, ""), want) {
			t.Errorf("%s: got %q, %v", setting, d.warnings, err)
		}
	}
}

func TestAnOldCycloneIsGivenNoInterfacesElement(t *testing.T) {
	config := loopbackConfig(false)
	if strings.Contains(config, "<Interfaces>") || !strings.Contains(config, "<NetworkInterfaceAddress>127.0.0.1<") {
		t.Errorf("got %s", config)
	}
}

func TestEachDistributionReadsItsOwnVariables(t *testing.T) {
	const only, here, peer = "ROS_LOCALHOST_ONLY=1", "ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST", "ROS_STATIC_PEERS=127.0.0.2"
	for _, c := range []struct {
		distro, setting string
		reach           reach
		ignored         bool
	}{
		{"", only, loopback, false}, {"humble", only, loopback, false}, {"jazzy", only, localhost, false},
		{"kilted", only, subnet, true}, {"rolling", only, subnet, true}, {"kilted", "ROS_LOCALHOST_ONLY=0", subnet, false},
		{"", here, localhost, false}, {"humble", here, subnet, true}, {"jazzy", here, localhost, false},
		{"humble", peer, subnet, true}, {"kilted", peer, subnet, false},
	} {
		d, err := readDiscovery([]string{"ROS_DISTRO=" + c.distro, c.setting}, "")
		warned := strings.Contains(strings.Join(d.warnings, ""), "is ignored, as it is by the other nodes of "+c.distro)
		if err != nil || d.reach != c.reach || warned != c.ignored || (len(d.peers) > 0) != (c.setting == peer && !c.ignored) {
			t.Errorf("%s with %s: got %+v, %v", c.distro, c.setting, d, err)
		}
	}
}
