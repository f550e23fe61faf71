package ros_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"testing"
	"time"

	"quarry/internal/ros"
	"quarry/internal/ros/rostest"
	"quarry/internal/testkit/testpeer"
	"quarry/msgs"
)

const chatterVariable = "QUARRY_TEST_CHATTER"

func TestMain(m *testing.M) {
	if name := os.Getenv(chatterVariable); name != "" {
		if err := chat(name); err != nil {
			fmt.Println(err)
			os.Exit(1)
		}
		return
	}
	m.Run()
}

// chat says its name on /chatter, prints each name that it hears for the first
// time, and counts the seconds.
func chat(name string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	node, err := ros.NewNode(ros.Config{Name: name})
	if err != nil {
		return err
	}
	defer node.Close()
	publisher, err := ros.Advertise[msgs.String](node, "chatter", ros.Reliable)
	if err != nil {
		return err
	}
	heard, ticks := map[string]bool{name: true}, 0
	hear := func(m *msgs.String) {
		if !heard[m.Data] {
			heard[m.Data] = true
			fmt.Printf("heard %s.\n", m.Data)
		}
	}
	if _, err := ros.Subscribe(node, "chatter", ros.Reliable, hear); err != nil {
		return err
	}
	if err := ros.SubscribePromptly(node, "count", 10, hear); err != nil {
		return err
	}
	if name == "lifeline" {
		if err := countByLifeline(node); err != nil {
			return err
		}
	}
	node.Every(100*time.Millisecond, func() {
		if err := publisher.Publish(&msgs.String{Data: name}); err != nil {
			node.Stop(err)
		}
		if ticks++; ticks%10 == 0 {
			fmt.Printf("second %d.\n", ticks/10)
		}
	})
	return node.Spin(ctx)
}

func countByLifeline(node *ros.Node) error {
	publisher, err := ros.Advertise[msgs.String](node, "count", ros.Reliable)
	if err != nil {
		return err
	}
	count := 0
	node.Every(100*time.Millisecond, func() {
		if count++; publisher.Matched() > 0 && !publisher.NeedsNetwork() {
			_ = publisher.PublishSurely(&msgs.String{Data: fmt.Sprint(count)})
		}
	})
	return publisher.OpenLifeline()
}

func chatter(t *testing.T, host *rostest.Host, name string, settings ...string) *rostest.Text {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(self)
	cmd.Env = append(append(rostest.DefaultEnv(), chatterVariable+"="+name), settings...)
	return rostest.Run(t, host.Enter(cmd)).Output
}

// checkHearsOnly gives the node three more seconds to hear a stranger.
func checkHearsOnly(t *testing.T, output *rostest.Text, names ...string) {
	t.Helper()
	for _, name := range names {
		output.Await(t, "heard "+name+".")
	}
	output.Await(t, fmt.Sprintf("second %d.", strings.Count(output.String(), "second ")+3))
	if strings.Count(output.String(), "heard ") != len(names) {
		t.Errorf("want it to hear only %v:\n%s", names, output)
	}
}

func TestDiscoveryFollowsTheVariables(t *testing.T) {
	t.Parallel()
	const here = "ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST"
	for _, c := range []struct {
		name      string
		both      []string // for the node and its neighbour on the same host
		peered    bool     // the node names the far host as a static peer
		far       []string
		wantHeard []string
	}{
		{name: "defaults", wantHeard: []string{"near", "far"}},
		{name: "another domain", both: []string{"ROS_DOMAIN_ID=232"}, wantHeard: []string{"near"}},
		{name: "localhost", both: []string{here}, wantHeard: []string{"near"}},
		{name: "static peer", both: []string{here}, peered: true, far: []string{here}, wantHeard: []string{"near", "far"}},
		{name: "off", both: []string{"ROS_AUTOMATIC_DISCOVERY_RANGE=OFF"}, peered: true},
		{name: "CYCLONEDDS_URI", both: []string{"CYCLONEDDS_URI=<Discovery><Tag>ours</Tag></Discovery>"}, wantHeard: []string{"near"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			hosts, own := rostest.Network(t, 2), c.both
			if c.peered {
				own = append(own, "ROS_STATIC_PEERS=;"+hosts[1].Address)
			}
			chatter(t, hosts[1], "far", c.far...).Await(t, "second 1.")
			chatter(t, hosts[0], "near", c.both...)
			checkHearsOnly(t, chatter(t, hosts[0], "node", own...), c.wantHeard...)
		})
	}
}

func TestLocalhostOnlyHoldsManyNodesAndSendsNothingOut(t *testing.T) {
	t.Parallel()
	hosts := rostest.Network(t, 2)
	hosts[1].Lose(0)
	settings := []string{"ROS_LOCALHOST_ONLY=1", "ROS_STATIC_PEERS=" + hosts[1].Address}
	var names []string
	for i := range 11 { // more than Cyclone allows by itself
		names = append(names, fmt.Sprint("node", i))
		chatter(t, hosts[0], names[i], settings...)
	}
	last := chatter(t, hosts[0], "last", settings...)
	checkHearsOnly(t, last, names...)
	last.Await(t, "ROS_STATIC_PEERS is ignored under ROS_LOCALHOST_ONLY=1")
	if arrived, _ := hosts[1].Packets(); arrived != 0 {
		t.Errorf("%d packets left the host", arrived)
	}
	chatter(t, hosts[0], "open")
	rostest.Eventually(t, "the packets of a node without the variable", func() bool { arrived, _ := hosts[1].Packets(); return arrived > 0 })
}

func TestFastDDSIsFoundWithROSsOwnSettings(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		distro, setting string
		ours            []string // one on rclpy's host, and perhaps one on another
	}{
		{"jazzy", "ROS_AUTOMATIC_DISCOVERY_RANGE=SUBNET", []string{"near", "far"}},
		{"kilted", "ROS_AUTOMATIC_DISCOVERY_RANGE=SUBNET", []string{"near", "far"}},
		{"jazzy", "ROS_LOCALHOST_ONLY=1", []string{"near"}},
		{"kilted", "ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST", []string{"near"}},
	} {
		t.Run(c.distro+" with "+c.setting, func(t *testing.T) {
			t.Parallel()
			hosts := rostest.Network(t, len(c.ours))
			script := testpeer.Rclpy(t, c.distro, append(rostest.DefaultEnv(), c.setting), "testdata/chatter.py")
			peer := rostest.Run(t, hosts[0].Enter(script)).Output
			for i, name := range c.ours {
				chatter(t, hosts[i], name, c.setting, "ROS_DISTRO="+c.distro).Await(t, "heard rclpy.")
				peer.Await(t, "heard "+name+".")
			}
		})
	}
}

// The publisher is reliable, but its next heartbeat, which would make a loss good, is an hour away.
func TestALostMessageHoldsNoLaterOneBackFromAPromptSubscriber(t *testing.T) {
	t.Parallel()
	hosts := rostest.Network(t, 2)
	env := append(rostest.DefaultEnv(), "FASTDDS_DEFAULT_PROFILES_FILE=testdata/rare-heartbeats.xml")
	rostest.Run(t, hosts[0].Enter(testpeer.Rclpy(t, "kilted", env, "testdata/count.py")))
	output := chatter(t, hosts[1], "referee")
	awaitMoreHeard(t, output, 10)
	hosts[1].Lose(30)
	awaitMoreHeard(t, output, 50)
}

func TestALifelineOutlastsTheAddress(t *testing.T) {
	t.Parallel()
	const named = `CYCLONEDDS_URI=<General><Interfaces><NetworkInterface name="eth0"/></Interfaces></General>`
	for name, c := range map[string]struct{ ours, theirs string }{
		"to Cyclone as Humble sets it up": {theirs: "CYCLONEDDS_URI=<Discovery><ParticipantIndex>none</ParticipantIndex></Discovery>"},
		"with an interface named":         {named, named},
		"with a tag":                      {"CYCLONEDDS_URI=<Discovery><Tag>a</Tag></Discovery>", "CYCLONEDDS_URI=<Discovery><Tag>a</Tag></Discovery>"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			host := rostest.Network(t, 1)[0]
			host.AddAddress("10.1.0.1/32", "lo")
			base := chatter(t, host, "base", "ROS_DOMAIN_ID=7", c.theirs)
			chatter(t, host, "lifeline", "ROS_DOMAIN_ID=7", c.ours)
			awaitMoreHeard(t, base, 3)
			host.LoseAddress()
			awaitMoreHeard(t, base, 10)
		})
	}
}

func awaitMoreHeard(t *testing.T, output *rostest.Text, more int) {
	t.Helper()
	want := strings.Count(output.String(), "heard ") + more
	rostest.Eventually(t, "more numbers", func() bool { return strings.Count(output.String(), "heard ") >= want })
}
