package ros_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"quarry/internal/ros"
	"quarry/internal/ros/rostest"
	"quarry/internal/testkit/testpeer"
	"quarry/msgs"
)

func TestRclpyTakesUsForAROSNode(t *testing.T) {
	t.Parallel()
	for _, distro := range testpeer.Distros {
		for _, first := range []string{"rclpy", "ours"} {
			t.Run(distro+"/"+first+" starts first", func(t *testing.T) {
				t.Parallel()
				env := rostest.Env(t)
				echo := testpeer.Rclpy(t, distro, env, "testdata/echo.py")
				var peer *rostest.Text
				if first == "rclpy" {
					peer = rostest.Run(t, echo).Output
					peer.Await(t, "nodes")
				}
				// With no ROS_DISTRO, the node must learn from rclpy how to announce itself.
				node, log := rostest.LoggedNode(t, env, "ours", "-r", "__ns:=/lab", "-e", "/vault")
				node.Infof("ready")
				if peer == nil {
					peer = rostest.Run(t, echo).Output
				}
				checkExchange(t, node, peer)
				if text := peer.String(); strings.Contains(text, "WARN") || strings.Contains(text, "ERROR") || strings.Contains(text, "Error") {
					t.Errorf("rclpy complains:\n%s", text)
				}

				rostest.Publisher[msgs.Bool](t, node, "/punctual", ros.Reliable)
				log.Await(t, "but /theirs/echo asks for a deadline of 2s")
				node.Close()
				rostest.Eventually(t, "rclpy to see us leave", func() bool {
					text := peer.String()
					return strings.HasPrefix(text[strings.LastIndex(text, "nodes "):], "nodes [('echo', '/theirs', '/')]")
				})
			})
		}
	}
}

func checkExchange(t *testing.T, node *ros.Node, peer *rostest.Text) {
	t.Helper()
	ping := rostest.Publisher[msgs.LaserScan](t, node, "/ping", ros.Reliable)
	pong := rostest.Collect[msgs.LaserScan](t, node, "/pong", ros.Reliable)
	peer.Await(t, "('ours', '/lab', '/vault')")
	peer.Await(t, "publishes [('/ping', ['sensor_msgs/msg/LaserScan']), ('/rosout', ['rcl_interfaces/msg/Log'])]")
	peer.Await(t, "subscribes [('/pong', ['sensor_msgs/msg/LaserScan'])]")
	peer.Await(t, "ping "+new(msgs.LaserScan).TypeHash())
	peer.Await(t, "rosout lab.ours: ready")
	rostest.Eventually(t, "rclpy's name on its subscription", func() bool {
		return slices.ContainsFunc(node.Subscribers("/ping"), func(e ros.Endpoint) bool {
			return e.Node == "/theirs/echo" && e.TypeHash == new(msgs.LaserScan).TypeHash()
		})
	})

	sent := msgs.LaserScan{Header: msgs.Header{FrameID: "in many fragments"}, Ranges: make([]float32, 50_001)}
	for i := range sent.Ranges {
		sent.Ranges[i] = float32(i)
	}
	// Cyclone asks again for nothing that Fast DDS sent before its first heartbeat.
	stop := node.Every(300*time.Millisecond, func() { _ = ping.Publish(&sent) })
	defer stop()
	if got := pong.Await(t, "the scan", nil); !reflect.DeepEqual(*got, sent) {
		t.Errorf("the scan came back changed, with %d ranges", len(got.Ranges))
	}
	pong.Close()
	peer.Await(t, "subscribes []")
}
