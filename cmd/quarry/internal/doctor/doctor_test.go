package doctor

import (
	"slices"
	"strings"
	"testing"
	"time"

	"quarry/game"
	"quarry/internal/layout"
	"quarry/internal/ros"
	"quarry/msgs"
)

func (s *sighting) add(node, topic string, publishes bool, kind msgs.Message) {
	s.endpoints = append(s.endpoints, ros.Endpoint{Node: node, Topic: topic, Publishes: publishes, Type: kind.TypeName(), TypeHash: kind.TypeHash()})
}

func (s *sighting) endpoint(node, topic string) *ros.Endpoint {
	return &s.endpoints[slices.IndexFunc(s.endpoints, func(e ros.Endpoint) bool { return e.Node == node && e.Topic == topic })]
}

func (s *sighting) drop(node string) {
	s.endpoints = slices.DeleteFunc(s.endpoints, func(e ros.Endpoint) bool { return e.Node == node })
	s.nodes = slices.DeleteFunc(s.nodes, func(name string) bool { return name == node })
	delete(s.statuses, node)
}

func (s *sighting) say(node string, level uint8, message string, values ...string) {
	status := msgs.DiagnosticStatus{Level: level, Message: message}
	for pair := range slices.Chunk(values, 2) {
		status.Values = append(status.Values, msgs.KeyValue{Key: pair[0], Value: pair[1]})
	}
	s.statuses[node] = status
}

// wire gives two drivers the namespaces of their poses and of their commands.
func (s *sighting) wire(namespaces ...string) {
	for i, robot := range []string{"cat", "mouse"} {
		s.say("/"+robot+"_driver", ros.OK, "ready", "robot", robot, "reckoned", "true",
			"pose_topic", namespaces[2*i]+"/odom", "cmd_vel_topic", namespaces[2*i+1]+"/cmd_vel")
	}
}

// sound returns a referee, a driver and a base that fit each other.
func sound() *sighting {
	s := &sighting{
		discovery: "ROS_DOMAIN_ID=7", namespace: "/", nodes: []string{"/base", "/cat_driver", "/referee"},
		plan:     expectation{path: "floor.plan", id: "a", robots: []layout.Robot{{Name: "cat", Starts: []game.Point{{X: 1, Y: 1}, {X: 4, Y: 1}}}}},
		odometry: map[string]string{"cat": "/cat/odom"}, statuses: map[string]msgs.DiagnosticStatus{}, watchOnly: map[string]bool{},
		streams: map[string]*stream{"/clock": {count: 9}, "/cat/odom": {count: 9, stamp: msgs.Time{Sec: 5}, position: msgs.Point{X: 4.1, Y: 1}}},
	}
	s.say("/referee", ros.Warn, "waiting for the command start", "plan", "a", "stage", "0")
	s.say("/cat_driver", ros.OK, "ready", "plan", "a", "cmd_vel_topic", "/cat/cmd_vel")
	for _, link := range []struct {
		from, topic, to string
		kind            msgs.Message
	}{
		{"/referee", "/state", "/cat_driver", new(msgs.State)},
		{"/cat_driver", "/cat/driver_status", "/referee", new(msgs.DriverStatus)},
		{"/cat_driver", "/cat/cmd_vel", "/base", new(msgs.Twist)},
		{"/base", "/cat/odom", "/cat_driver", new(msgs.Odometry)},
		{"/base", "/clock", "/cat_driver", new(msgs.Clock)},
	} {
		s.add(link.from, link.topic, true, link.kind)
		s.add(link.to, link.topic, false, link.kind)
	}
	s.add("/cat_driver_guard", "/cat/cmd_vel", true, new(msgs.Twist))
	return s
}

func TestWhatIsInOrderIsNoProblem(t *testing.T) {
	for name, change := range map[string]func(*sighting){
		"nothing changed":      func(*sighting) {},
		"poses with no stamps": func(s *sighting) { s.streams["/cat/odom"] = &stream{count: 9, standing: time.Hour} },
		"a base on Humble":     func(s *sighting) { s.endpoint("/base", "/cat/odom").TypeHash = "" },
		"a driver that only watches": func(s *sighting) {
			s.watchOnly["/cat_driver"] = true
			s.add("/teleop", "/cat/cmd_vel", true, new(msgs.Twist))
		},
		"a teleoperated side with no node": func(s *sighting) {
			s.say("/referee", ros.Warn, "waiting for the command start", "plan", "a", "stage", "0", "by_hand", "cat evader")
			s.add("/referee", "/evader/chosen", false, new(msgs.Chosen))
			s.add("/cat_driver", "/cat/velocity_goal", false, new(msgs.VelocityGoal))
		},
		"a mismatch between strangers": func(s *sighting) {
			s.add("/base", "/bumper", true, new(msgs.Bool))
			s.add("/horn", "/bumper", false, new(msgs.String))
		},
	} {
		s := sound()
		change(s)
		if r := s.examine(); len(r.Problems) > 0 || !slices.Equal(r.Notes, []string{"/referee: waiting for the command start"}) {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestEachFaultIsNamed(t *testing.T) {
	for _, c := range []struct {
		want   string
		change func(*sighting)
	}{
		{"no node of any kind can be seen with ROS_DOMAIN_ID=7", func(s *sighting) { s.nodes, s.endpoints, s.statuses = nil, nil, nil }},
		{"no quarry node is running with ROS_DOMAIN_ID=7; the nodes there are: /base", func(s *sighting) {
			s.drop("/referee")
			s.drop("/cat_driver")
		}},
		{"no quarry node is running in the namespace /lab", func(s *sighting) { s.namespace = "/lab" }},
		{"two nodes are called /referee", func(s *sighting) { s.nodes = append(s.nodes, "/referee") }},
		{"nodes of Humble and of a later distribution", func(s *sighting) { s.mixedDistros = true }},
		{"different plans: /cat_driver has not loaded floor", func(s *sighting) { s.plan.id = "b" }},
		{"different plans: /cat_driver and /referee", func(s *sighting) {
			s.plan.id = ""
			s.say("/referee", ros.OK, "playing", "plan", "b")
		}},
		{"nothing publishes /state, which is read by /cat_driver. Is the node referee running?", func(s *sighting) { s.drop("/referee") }},
		{"Is the robot running? The graph has /tb1/odom", func(s *sighting) { s.endpoint("/base", "/cat/odom").Topic = "/tb1/odom" }},
		{"sends its commands. The graph has /cmd_vel: set cmd_vel_topic", func(s *sighting) { s.endpoint("/base", "/cat/cmd_vel").Topic = "/cmd_vel" }},
		{"nothing reads /cat/goal_pose", func(s *sighting) { s.add("/cat_driver", "/cat/goal_pose", true, new(msgs.PoseStamped)) }},
		{"/cat/cmd_vel is also published by /nav2", func(s *sighting) { s.add("/nav2", "/cat/cmd_vel", true, new(msgs.Twist)) }},
		{"can send only Twist or TwistStamped", func(s *sighting) { s.endpoint("/base", "/cat/cmd_vel").Type = "std_msgs/msg/String" }},
		{"TwistStamped. Set the driver's cmd_vel_type to auto", func(s *sighting) { s.endpoint("/base", "/cat/cmd_vel").Type += "Stamped" }},
		{"Odometry. Set the driver's pose_source to pose", func(s *sighting) { s.endpoint("/base", "/cat/odom").Type = "geometry_msgs/msg/PoseStamped" }},
		{"different definitions of quarry_msgs/msg/State", func(s *sighting) { s.endpoint("/referee", "/state").TypeHash = "RIHS01_00" }},
		{"QoS mismatch on /cat/cmd_vel: /cat_driver publishes volatile", func(s *sighting) { s.endpoint("/base", "/cat/cmd_vel").QoS = ros.Latched }},
		{"use_sim_time is set on /cat_driver, but nothing publishes /clock", func(s *sighting) { s.endpoint("/base", "/clock").Topic = "/sim/clock" }},
		{"/clock has 2 publishers", func(s *sighting) { s.add("/bag", "/clock", true, new(msgs.Clock)) }},
		{"the time from /base on /clock stands still", func(s *sighting) { s.streams["/clock"].standing = 2 * staleAfter }},
		{"silent topic: /cat/odom", func(s *sighting) { s.streams["/cat/odom"].silence = 2 * staleAfter }},
		{"/cat/odom has 2 publishers", func(s *sighting) { s.add("/other", "/cat/odom", true, new(msgs.Odometry)) }},
		{"on /cat/odom, but their stamps stand still", func(s *sighting) { s.streams["/cat/odom"].standing = 2 * staleAfter }},
		{"/cat_driver: the robot is stuck", func(s *sighting) { s.say("/cat_driver", ros.Error, "the robot is stuck") }},
		{"/cat_driver uses /mouse/odom, which is named after the robot mouse", func(s *sighting) { s.wire("/mouse", "/mouse", "/cat", "/cat") }},
		{"/cat_driver commands /tb1/cmd_vel but reads /tb2/odom", func(s *sighting) { s.wire("/tb2", "/tb1", "/tb1", "/tb2") }},
		{"the robot cat has no driver", func(s *sighting) { s.drop("/cat_driver") }},
		{"the robot cat is 1.00 m away from its start", func(s *sighting) {
			s.drop("/cat_driver")
			s.streams["/cat/odom"].position.X = 3
		}},
	} {
		s := sound()
		c.change(s)
		if got := strings.Join(s.examine().Problems, "\n"); !strings.Contains(got, c.want) {
			t.Errorf("want %q among:\n%s", c.want, got)
		}
	}
}

func TestAStockJoystickIsOnlyNoted(t *testing.T) {
	s := sound()
	s.add("/cat/teleop_twist_joy_node", "/cat/cmd_vel", true, new(msgs.Twist))
	if r := s.examine(); len(r.Problems) > 0 || !strings.Contains(strings.Join(r.Notes, "\n"), "whoever uses that joystick") {
		t.Errorf("%+v", r)
	}
}

func TestRobotsOnOdometryShouldBeIdentified(t *testing.T) {
	s := sound()
	before := s.examine().Advice
	s.wire("/cat", "/cat", "/mouse", "/mouse")
	if after := s.examine().Advice; len(before) != 0 || len(after) != 1 || !strings.Contains(after[0], "send identify") {
		t.Errorf("the advice was %q, and is %q", before, after)
	}
}
