package rcl

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"quarry/internal/ros/transport"
)

// installOf returns the variable that sources an install with one middleware.
func installOf(t *testing.T, rmw string) string {
	t.Helper()
	prefix := t.TempDir()
	index := filepath.Join(prefix, middlewareIndex)
	if err := errors.Join(os.MkdirAll(index, 0o755), os.WriteFile(filepath.Join(index, rmw), nil, 0o644)); err != nil {
		t.Fatal(err)
	}
	return "AMENT_PREFIX_PATH=" + prefix
}

func TestCycloneIsShieldedWhereItMayBeTheDefault(t *testing.T) {
	for _, c := range []struct{ installed, named, want string }{
		{cycloneMiddleware, "", cycloneMiddleware},
		{cycloneMiddleware, cycloneMiddleware, cycloneMiddleware},
		{cycloneMiddleware, "rmw_zenoh_cpp", ""},
		{"rmw_fastrtps_cpp", "", ""},
	} {
		if got := cycloneMiddlewareOf([]string{installOf(t, c.installed), "RMW_IMPLEMENTATION=" + c.named}); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestHumblesCycloneIsToldToSpareItsSlots(t *testing.T) {
	env := transport.Environment{installOf(t, cycloneMiddleware), "ROS_DISTRO=humble", "ROS_LOCALHOST_ONLY=1", "CYCLONEDDS_URI=mine.xml"}
	uri := settingsFor(env)["CYCLONEDDS_URI"]
	if !strings.Contains(uri, transport.CycloneSlots(0, transport.HumbleSlots)) || !strings.HasSuffix(uri, ",mine.xml") {
		t.Errorf("got %s", uri)
	}
	if again := settingsFor(append(env, "CYCLONEDDS_URI="+uri))["CYCLONEDDS_URI"]; again != uri {
		t.Errorf("a child process gets %s", again)
	}
	for _, other := range []string{"ROS_DISTRO=jazzy", "ROS_LOCALHOST_ONLY=0", "RMW_IMPLEMENTATION=rmw_fastrtps_cpp"} {
		if got := settingsFor(append(env, other)); len(got) > 0 {
			t.Errorf("with %s, got %v", other, got)
		}
	}
}

func TestZenohIsNotHeldToTheRulesOfDDS(t *testing.T) {
	row := strings.Fields("1 / base geometry_msgs/msg/Twist RIHS01_00 0102 1 0 0 0 0")
	for rmw, isDDS := range map[string]bool{"rmw_zenoh_cpp": false, "rmw_fastrtps_cpp": true, "rmw_connextdds": true} {
		g := &graph{dds: transport.SpeaksDDS(rmw)}
		if e, ok := g.endpointOf("/cmd_vel", row); !ok || e.MatchesAnyQoS == isDDS {
			t.Errorf("%s: got %+v", rmw, e)
		}
	}
	// With no port beneath it, a writer that asked the middleware would panic.
	if (writer{&port{member: new(member)}}).Flush(time.Second) {
		t.Error("a flush counts as acknowledged")
	}
}
