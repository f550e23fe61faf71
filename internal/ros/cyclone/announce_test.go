package cyclone_test

import (
	"slices"
	"strings"
	"testing"

	"quarry/internal/input/badinput"
	"quarry/internal/ros"
	"quarry/internal/ros/cyclone"
	"quarry/internal/ros/cyclone/entities"
	"quarry/internal/ros/rostest"
	"quarry/msgs"
)

const discoveryInfo = "ros_discovery_info"

// announceAs has a stranger say that it is a node that writes on /flag.
func announceAs(t *testing.T, env []string, name string, layout entities.Layout, userData string) {
	t.Helper()
	s := cyclone.NewStranger(t, env)
	writer := s.Write("rt/flag", new(msgs.Bool).TypeName(), userData)
	sample, err := layout.Encode(entities.Participant{GUID: s.GUID, Nodes: []entities.Node{
		{Namespace: "/", Name: name, Writers: []entities.GUID{writer}},
	}})
	if err != nil {
		t.Fatal(err)
	}
	s.Write(discoveryInfo, entities.TypeName, userData, []byte{0, 1, 0, 0, 7}, sample)
}

// layoutUsedBy returns that of the first announcement that the named node makes.
func layoutUsedBy(t *testing.T, name string, take func() []byte) (layout entities.Layout) {
	t.Helper()
	rostest.Eventually(t, "the announcement of "+name, func() bool {
		var p entities.Participant
		p, layout, _ = entities.Decode(take())
		return len(p.Nodes) == 1 && p.Nodes[0].Name == name
	})
	return layout
}

func TestTheLayoutComesFromTheParameterOrElseTheEnvironment(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		variable, parameter string
		want                entities.Layout
	}{{"humble", "", entities.Humble}, {"lyrical", "", entities.Iron}, {"jazzy", "Humble", entities.Humble}} {
		t.Run(c.variable, func(t *testing.T) {
			env := append(rostest.Without(rostest.Env(t), "ROS_AUTOMATIC_DISCOVERY_RANGE"), "ROS_DISTRO="+c.variable)
			rostest.Node(t, env, "ours", "-p", "ros_distro:="+c.parameter)
			take, _ := cyclone.NewStranger(t, env).Read(discoveryInfo, entities.TypeName)
			if got := layoutUsedBy(t, "ours", take); got != c.want {
				t.Errorf("got layout %v, want %v", got, c.want)
			}
		})
	}
	args, _ := ros.ParseArgs([]string{"--ros-args", "-p", "ros_distro:=jazy"})
	if _, err := ros.NewNode(ros.Config{Name: "ours", Args: args, Env: rostest.Env(t)}); !badinput.Is(err) || !strings.Contains(err.Error(), `did you mean "jazzy"?`) {
		t.Errorf("a mistyped distribution gave %v", err)
	}
}

func TestTheLayoutIsLearntFromPeersAndNeverGuessed(t *testing.T) {
	t.Parallel()
	hash := new(msgs.Bool).TypeHash()
	for _, c := range []struct {
		distro, userData, hash string
		layout                 entities.Layout
	}{
		{"humble", "", "", entities.Humble},
		{"lyrical", "other=1;typehash=" + hash + ";notypehash=2;", hash, entities.Iron},
	} {
		t.Run(c.distro, func(t *testing.T) {
			env := append(rostest.Env(t), "ROS_DISTRO=unheard_of")
			take, writers := cyclone.NewStranger(t, env).Read(discoveryInfo, entities.TypeName)
			node := rostest.Node(t, env, "ours")
			rostest.Node(t, env, "second")
			rostest.Eventually(t, "our nodes to know each other", func() bool { return slices.Contains(node.Nodes(), "/second") })
			if writers() != 0 {
				t.Fatal("a node announces itself in a layout that it has guessed")
			}
			announceAs(t, env, "robot", c.layout, c.userData)
			if got := layoutUsedBy(t, "ours", take); got != c.layout {
				t.Errorf("got layout %v, want %v", got, c.layout)
			}
			rostest.Eventually(t, "the robot's name and hash", func() bool {
				return slices.ContainsFunc(node.Publishers("flag"), func(e ros.Endpoint) bool { return e.Node == "/robot" && e.TypeHash == c.hash })
			})
		})
	}
}

func TestANodeWithdrawsItsAnnouncementFromAMixedGraph(t *testing.T) {
	t.Parallel()
	env := append(rostest.Env(t), "ROS_DISTRO=jazzy")
	take, writers := cyclone.NewStranger(t, env).Read(discoveryInfo, entities.TypeName)
	_, log := rostest.LoggedNode(t, env, "ours")
	layoutUsedBy(t, "ours", take)
	announceAs(t, env, "robot", entities.Humble, "")
	log.Await(t, "Humble and a later distribution are both in use")
	rostest.Eventually(t, "the robot's writer alone to be left", func() bool { return writers() == 1 })
}

func TestBadBytesAreDroppedAndBigEndianOnesRead(t *testing.T) {
	t.Parallel()
	env := rostest.Env(t)
	node, log := rostest.LoggedNode(t, env, "ours")
	inbox := rostest.Collect[msgs.String](t, node, "word", ros.Reliable)
	cyclone.NewStranger(t, env).Write("rt/word", new(msgs.String).TypeName(), "",
		[]byte{0, 1, 0, 0, 255, 255, 255, 127}, []byte{0}, []byte{0, 0, 0, 0, 0, 0, 0, 3, 'h', 'i', 0})
	if got := inbox.Await(t, "a word", nil); got.Data != "hi" {
		t.Errorf("got %q", got.Data)
	}
	if strings.Count(log.String(), "dropping messages on /word: decoding a std_msgs/msg/String: the message is cut off") != 1 {
		t.Errorf("want one warning, and got:\n%s", log)
	}
}
