package ros_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"quarry/internal/input/badinput"
	"quarry/internal/ros"
	"quarry/internal/ros/rostest"
	"quarry/msgs"
)

func publish[T any](t testing.TB, p *ros.Publisher[T], m T) {
	t.Helper()
	if err := p.Publish(&m); err != nil {
		t.Fatal(err)
	}
}

func idleNode(t *testing.T, env []string) *ros.Node {
	t.Helper()
	node, err := ros.NewNode(ros.Config{Name: "idle", Env: env, Stderr: t.Output()})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(node.Close)
	return node
}

func TestMessagesFollowNamespacesAndRemapping(t *testing.T) {
	t.Parallel()
	env := rostest.Env(t)
	talker := rostest.Node(t, env, "talker", "-r", "__ns:=/lab", "-r", "out:=robot/cmd_vel")
	listener := rostest.Node(t, env, "listener")
	publisher := rostest.Publisher[msgs.Twist](t, talker, "out", ros.Reliable)
	inbox := rostest.Collect[msgs.Twist](t, listener, "lab/robot/cmd_vel", ros.Reliable)
	rostest.Eventually(t, "a match", func() bool { return publisher.Matched() == 1 && inbox.Matched() == 1 })
	sent := msgs.Twist{Linear: msgs.Vector3{X: 0.25}, Angular: msgs.Vector3{Z: -1}}
	publish(t, publisher, sent)
	if got := inbox.Await(t, "a twist", nil); *got != sent {
		t.Errorf("got %+v, want %+v", *got, sent)
	}
	if got := publisher.Topic(); got != "/lab/robot/cmd_vel" {
		t.Errorf("the topic is %s", got)
	}
}

func TestEachPublisherIsOneSenderToEverySubscription(t *testing.T) {
	t.Parallel()
	node := idleNode(t, rostest.Env(t))
	senders := map[uint64]string{}
	for _, qos := range []ros.QoS{ros.Reliable, ros.Sensor} {
		if _, err := ros.SubscribeFrom(node, "word", qos, func(sender uint64, m *msgs.String) { senders[sender] += m.Data }); err != nil {
			t.Fatal(err)
		}
	}
	for _, word := range []string{"a", "b"} {
		publish(t, rostest.Publisher[msgs.String](t, node, "word", ros.Reliable), msgs.String{Data: word})
	}
	node.Post(func() { node.Stop(nil) })
	if err := node.Spin(t.Context()); err != nil || !slices.Equal(slices.Sorted(maps.Values(senders)), []string{"aa", "bb"}) {
		t.Errorf("got %v, %v", senders, err)
	}
}

func TestALateSubscriberGetsTheLatchedMessages(t *testing.T) {
	t.Parallel()
	env := rostest.Env(t)
	qos := ros.QoS{TransientLocal: true, Depth: 2}
	publisher := rostest.Publisher[msgs.String](t, rostest.Node(t, env, "talker"), "word", qos)
	for _, word := range []string{"one", "two", "three"} {
		publish(t, publisher, msgs.String{Data: word})
	}
	inbox := rostest.Collect[msgs.String](t, rostest.Node(t, env, "listener"), "word", ros.QoS{TransientLocal: true, Depth: 10})
	inbox.Await(t, "the last word", func(m *msgs.String) bool { return m.Data == "three" })
	if got, want := inbox.All(), []*msgs.String{{Data: "two"}, {Data: "three"}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %d messages, starting with %v", len(got), got[0])
	}
}

func TestTheGraphShowsWhatASubscriberWants(t *testing.T) {
	t.Parallel()
	env := rostest.Env(t)
	driver, base := rostest.Node(t, env, "driver"), rostest.Node(t, env, "base", "-r", "__ns:=/tb3")
	wrong := rostest.Publisher[msgs.Twist](t, driver, "tb3/cmd_vel", ros.Reliable)
	inbox := rostest.Collect[msgs.TwistStamped](t, base, "cmd_vel", ros.Sensor)
	rostest.Eventually(t, "the subscriber", func() bool { return len(driver.Subscribers("tb3/cmd_vel")) == 1 })
	e := driver.Subscribers("tb3/cmd_vel")[0]
	if want := new(msgs.TwistStamped); e.Type != want.TypeName() || e.TypeHash != want.TypeHash() ||
		e.Node != "/tb3/base" || e.QoS != (ros.QoS{BestEffort: true}) || e.Publishes {
		t.Errorf("got %+v", e)
	}
	if own := driver.Publishers("tb3/cmd_vel"); len(own) != 0 {
		t.Errorf("the driver sees its own publisher: %+v", own)
	}
	if got := driver.Nodes(); !slices.Equal(got, []string{"/tb3/base"}) {
		t.Errorf("the other nodes are %v", got)
	}

	right := rostest.Publisher[msgs.TwistStamped](t, driver, "tb3/cmd_vel", ros.Reliable)
	wrong.Close()
	rostest.Eventually(t, "a match", func() bool { return right.Matched() == 1 })
	publish(t, right, msgs.TwistStamped{})
	inbox.Await(t, "a stamped twist", nil)
	if err := wrong.Publish(&msgs.Twist{}); err == nil {
		t.Error("a closed publisher published")
	}

	base.Close()
	rostest.Eventually(t, "the base to leave", func() bool { return len(driver.Endpoints())+len(driver.Nodes()) == 0 })
}

func TestMismatchesAreLogged(t *testing.T) {
	t.Parallel()
	env := rostest.Env(t)
	node, log := rostest.LoggedNode(t, env, "driver")
	robot := rostest.Node(t, env, "robot")
	rostest.Publisher[msgs.LaserScan](t, robot, "scan", ros.Sensor)
	rostest.Collect[msgs.LaserScan](t, node, "scan", ros.Reliable)
	rostest.Publisher[msgs.Twist](t, node, "cmd_vel", ros.Reliable)
	rostest.Collect[msgs.TwistStamped](t, robot, "cmd_vel", ros.Reliable)
	rostest.Publisher[msgs.Bool](t, robot, "estop", ros.Reliable)
	rostest.Collect[msgs.Bool](t, node, "estop", ros.Reliable)
	rostest.Collect[msgs.Bool](t, node, "estop", ros.Latched)

	log.Await(t, "QoS mismatch on /scan: /robot publishes best effort, but /driver asks for reliable")
	log.Await(t, "type mismatch on /cmd_vel: /driver publishes geometry_msgs/msg/Twist, but /robot reads geometry_msgs/msg/TwistStamped")
	rostest.Publisher[msgs.Bool](t, robot, "later", ros.Reliable)
	rostest.Collect[msgs.Bool](t, node, "later", ros.Latched)
	log.Await(t, "QoS mismatch on /later: /robot publishes volatile, but /driver asks for transient local")
	if text := log.String(); strings.Count(text, "/scan") != 1 || strings.Contains(text, "/estop") {
		t.Errorf("want /scan once, and no word of /estop, which one subscription hears:\n%s", text)
	}
}

func TestLogsGoToStderrAndRosoutByLevel(t *testing.T) {
	t.Parallel()
	env := rostest.Env(t)
	node, log := rostest.LoggedNode(t, env, "referee", "-r", "__ns:=/lab", "--log-level", "lab.referee:=WARN", "--log-level", "debug")
	node.Infof("hidden")
	node.Warnf("stage %d\x00\xff", 3)
	inbox := rostest.Collect[msgs.Log](t, rostest.Node(t, env, "console"), "/rosout", ros.QoS{TransientLocal: true, Depth: 10})
	const text = "stage 3\ufffd\ufffd"
	if m := inbox.Await(t, "an entry", nil); m.Name != "lab.referee" || m.Level != msgs.LogWarn || m.Msg != text || !strings.HasSuffix(m.File, "node_test.go") {
		t.Errorf("got %+v", m)
	}
	if got := log.String(); !strings.HasPrefix(got, "[WARN] [") || !strings.HasSuffix(got, "] [lab.referee]: "+text+"\n") {
		t.Errorf("got %q", got)
	}

	quiet, log := rostest.LoggedNode(t, env, "quiet", "--disable-rosout-logs", "--disable-stdout-logs")
	quiet.Errorf("unheard")
	rostest.Publisher[msgs.Bool](t, quiet, "marker", ros.Reliable)
	rostest.Eventually(t, "the quiet node", func() bool { return len(node.Publishers("/marker")) == 1 })
	if slices.ContainsFunc(node.Publishers("/rosout"), func(e ros.Endpoint) bool { return e.Node == "/quiet" }) || log.String() != "" {
		t.Errorf("the quiet node logs: %q", log)
	}
}

func TestAStatusIsRepeatedForLateReaders(t *testing.T) {
	t.Parallel()
	env := rostest.Env(t)
	rostest.Node(t, env, "driver").SetStatus(ros.Warn, "the pose is stale", "age", "2 s")
	inbox := rostest.Collect[msgs.DiagnosticArray](t, rostest.Node(t, env, "monitor"), "/diagnostics", ros.Reliable)
	want := []msgs.DiagnosticStatus{{
		Level: ros.Warn, Name: "/driver", Message: "the pose is stale", HardwareID: "quarry", Values: []msgs.KeyValue{{Key: "age", Value: "2 s"}},
	}}
	if got := inbox.Await(t, "a status", nil).Status; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestSimulatedTimeFollowsTheClockButTimersDoNot(t *testing.T) {
	t.Parallel()
	env := rostest.Env(t)
	node := rostest.Node(t, env, "driver", "-p", "use_sim_time:=true")
	if !node.SimTime() || node.Now().UnixNano() != 0 {
		t.Fatalf("before any clock it is %v", node.Now())
	}
	ticks := make(chan string, 1)
	node.OnClock(func(now time.Time, wentBack bool) {
		ticks <- fmt.Sprint(now.UnixMilli(), node.Now().UnixMilli(), wentBack)
	})
	clock := rostest.Publisher[msgs.Clock](t, rostest.Node(t, env, "sim"), "/clock", ros.Reliable)
	rostest.Eventually(t, "a match", func() bool { return clock.Matched() == 1 })
	for _, step := range []struct {
		milliseconds int64
		want         string
	}{{5500, "5500 5500 false"}, {5500, "5500 5500 false"}, {100, "100 100 true"}} {
		publish(t, clock, msgs.Clock{Clock: ros.Stamp(time.UnixMilli(step.milliseconds))})
		if got := <-ticks; got != step.want {
			t.Errorf("got %s, want %s", got, step.want)
		}
	}

	var fired atomic.Int32
	node.Every(time.Millisecond, func() { fired.Add(1) })
	rostest.Eventually(t, "a timer to fire while the clock stands still", func() bool { return fired.Load() >= 3 })
}

func TestSpinDeliversMessagesBeforeTimersAndStopsAtOnce(t *testing.T) {
	t.Parallel()
	node := idleNode(t, rostest.Env(t))
	var events []string
	cause := errors.New("enough")
	node.Every(time.Nanosecond, func() { events = append(events, "timer"); node.Stop(cause); node.Stop(nil) })
	node.Every(time.Nanosecond, func() { events = append(events, "timer after the stop") })
	node.Post(func() { events = append(events, "posted") })
	if _, err := ros.Subscribe(node, "word", ros.QoS{Depth: 2}, func(m *msgs.String) { events = append(events, m.Data) }); err != nil {
		t.Fatal(err)
	}
	publisher := rostest.Publisher[msgs.String](t, node, "word", ros.Reliable)
	for _, word := range []string{"dropped", "older", "newer"} {
		publish(t, publisher, msgs.String{Data: word})
	}
	if err := node.Spin(t.Context()); !errors.Is(err, cause) {
		t.Errorf("Spin returned %v", err)
	}
	if want := []string{"older", "newer", "posted", "timer"}; !slices.Equal(events, want) {
		t.Errorf("got %q, want %q", events, want)
	}
}

func TestAFloodStarvesNoTimer(t *testing.T) {
	t.Parallel()
	node := idleNode(t, rostest.Env(t))
	echo := rostest.Publisher[msgs.Bool](t, node, "echo", ros.Reliable)
	if _, err := ros.Subscribe(node, "echo", ros.Reliable, func(m *msgs.Bool) { publish(t, echo, *m) }); err != nil {
		t.Fatal(err)
	}
	publish(t, echo, msgs.Bool{})
	node.Every(time.Hour, func() {})()
	node.Every(5*time.Millisecond, func() { node.Stop(nil) })
	ctx, cancel := context.WithTimeout(t.Context(), rostest.Patience)
	defer cancel()
	if err := node.Spin(ctx); err != nil || ctx.Err() != nil {
		t.Errorf("the timer never fired: %v, %v", err, ctx.Err())
	}
}

func TestASecondSpinGetsWhatTheFirstLeft(t *testing.T) {
	t.Parallel()
	node := idleNode(t, rostest.Env(t))
	var words []string
	if _, err := ros.Subscribe(node, "word", ros.Reliable, func(m *msgs.String) { words = append(words, m.Data); node.Stop(nil) }); err != nil {
		t.Fatal(err)
	}
	publisher := rostest.Publisher[msgs.String](t, node, "word", ros.Reliable)
	want := []string{"one", "two"}
	for _, word := range want {
		publish(t, publisher, msgs.String{Data: word})
	}
	ctx, cancel := context.WithTimeout(t.Context(), rostest.Patience)
	defer cancel()
	for i := range want {
		if err := node.Spin(ctx); err != nil || !slices.Equal(words, want[:i+1]) {
			t.Fatalf("got %q, %v", words, err)
		}
	}
}

func TestAClosedNodeRefusesWork(t *testing.T) {
	t.Parallel()
	node := idleNode(t, rostest.Env(t))
	publisher := rostest.Publisher[msgs.Bool](t, node, "flag", ros.Reliable)
	node.Close()
	node.SetStatus(ros.OK, "gone")
	node.Infof("gone")
	publisher.Close()
	if _, err := ros.Advertise[msgs.Bool](node, "flag", ros.Reliable); err == nil || publisher.Publish(&msgs.Bool{}) == nil {
		t.Error("a closed node advertised or published")
	}
	if err := node.Spin(t.Context()); err != nil || publisher.Matched() != 0 {
		t.Errorf("Spin returned %v, with %d matched", err, publisher.Matched())
	}
}

func TestBadSettingsAreRefusedAsBadInput(t *testing.T) {
	t.Parallel()
	env := rostest.Env(t)
	for setting, want := range map[string]string{
		"ROS_DOMAIN_ID=233":                    `ROS_DOMAIN_ID: "233" is no whole number from 0 to 232`,
		"ROS_AUTOMATIC_DISCOVERY_RANGE=nearby": `"nearby" is none of SUBNET`,
		"CYCLONEDDS_URI=<NoSuchElement/>":      "check CYCLONEDDS_URI",
	} {
		_, err := ros.NewNode(ros.Config{Name: "node", Env: append(env, setting)})
		if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", setting, err, want)
		}
	}
	if _, err := ros.NewNode(ros.Config{Name: "my-robot_driver", Env: env}); !badinput.Is(err) {
		t.Errorf("a bad name gave %v", err)
	}
	if _, err := ros.Advertise[msgs.Bool](idleNode(t, env), "a//b", ros.Reliable); !badinput.Is(err) {
		t.Errorf("a bad topic gave %v", err)
	}
}

func TestTheUsersCycloneURIMayNameTheInterfaceAgain(t *testing.T) {
	t.Parallel()
	env := append(rostest.Env(t), "ROS_LOCALHOST_ONLY=1") // beside a CYCLONEDDS_URI that names 127.0.0.1
	_, log := rostest.LoggedNode(t, env, "node")
	log.Await(t, "CYCLONEDDS_URI names a network interface")
}

func TestPrivateDomainsAreNeitherSharedNorOccupied(t *testing.T) {
	t.Parallel()
	occupied, err := ros.PrivateDomain(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	idleNode(t, occupied.Env())
	occupied.Release()
	reserved, err := ros.PrivateDomain(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer reserved.Release()
	for range 100 {
		d, err := ros.PrivateDomain(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		d.Release()
		if d.ID == occupied.ID || d.ID == reserved.ID {
			t.Fatalf("got domain %d, with %d occupied and %d reserved", d.ID, occupied.ID, reserved.ID)
		}
	}
}

func TestSubscribeAnyAsksOnlyForWhatIsOffered(t *testing.T) {
	t.Parallel()
	env := rostest.Env(t)
	node, robot := rostest.Node(t, env, "driver"), rostest.Node(t, env, "robot")
	heard := new(rostest.Text)
	if err := ros.SubscribeAny(node, "word", 5, func(m *msgs.String) { _, _ = fmt.Fprintln(heard, m.Data) }); err != nil {
		t.Fatal(err)
	}
	plain := rostest.Publisher[msgs.String](t, robot, "word", ros.Reliable)
	rostest.Eventually(t, "a best-effort and a reliable subscription", func() bool { return plain.Matched() == 2 })
	if all := robot.Subscribers("word"); slices.ContainsFunc(all, func(e ros.Endpoint) bool { return e.QoS.TransientLocal }) {
		t.Errorf("it asks for what nobody offers: %+v", all)
	}

	publish(t, rostest.Publisher[msgs.String](t, robot, "earlier", ros.Latched), msgs.String{Data: "latched before it began"})
	if err := ros.SubscribeAny(node, "earlier", 5, func(m *msgs.String) { _, _ = fmt.Fprintln(heard, m.Data) }); err != nil {
		t.Fatal(err)
	}
	heard.Await(t, "latched before it began")
}
