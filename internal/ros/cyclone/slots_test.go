package cyclone_test

import (
	"fmt"
	"testing"

	"quarry/internal/ros/cyclone"
	"quarry/internal/ros/rostest"
	"quarry/internal/ros/transport"
)

func TestAGameLeavesHumbleItsSlots(t *testing.T) {
	t.Parallel()
	// What Humble's rmw_cyclonedds asks for under ROS_LOCALHOST_ONLY, on a loopback without multicast.
	const humble = `<General><Interfaces><NetworkInterface address="127.0.0.1" multicast="false"/></Interfaces></General>`
	env := append(rostest.Without(rostest.Env(t), "ROS_AUTOMATIC_DISCOVERY_RANGE", "CYCLONEDDS_URI"), "ROS_DISTRO=humble", "ROS_LOCALHOST_ONLY=1")
	domain, _ := transport.Environment(env).Domain()
	onRcl := humble + ",<Discovery>" + transport.CycloneSlots(domain, transport.HumbleSlots) + "</Discovery>,"
	configs := []string{onRcl}
	for range transport.HumbleSlots {
		configs = append(configs, cyclone.ConfigFor(t, env))
	}
	for i, config := range configs {
		cyclone.NewProcess(t, env, config).Write("rt/flag", "std_msgs/msg/Bool", fmt.Sprint(i))
	}
	_, writers := cyclone.NewProcess(t, env, humble).Read("rt/flag", "std_msgs/msg/Bool")
	rostest.Eventually(t, "Humble's node to find the game's", func() bool { return writers() == len(configs) })
}
