package interop

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"quarry/internal/ros/rostest"
	"quarry/internal/ros/transport"
	"quarry/internal/testkit/testpeer"
)

func TestAnEpisodeFromTheWorkspaceThatColconBuilt(t *testing.T) {
	t.Parallel()
	install := filepath.Join(filepath.Dir(testpeer.Cached(t, "workspace", "ready")), "install")
	m := rclMachine(t, "jazzy")
	// Only ROS itself lies beneath the workspace, so that nothing built for the other tests stands in for it.
	for _, name := range []string{"AMENT_PREFIX_PATH", "LD_LIBRARY_PATH"} {
		paths := slices.DeleteFunc(filepath.SplitList(transport.Environment(m.env).Get(name)), func(path string) bool { return strings.Contains(path, "/ros/jazzy") })
		m.env = append(rostest.Without(m.env, name), name+"="+strings.Join(paths, ":"))
	}
	source := exec.Command("bash", "-c", `source "$0/local_setup.bash" && command -v quarry && env -0`, install)
	source.Env = m.env
	output, err := source.Output()
	program, env, _ := strings.Cut(string(output), "\n")
	if err != nil || !strings.HasPrefix(program, install) {
		t.Fatalf("after sourcing the workspace, quarry is %q: %v", program, err)
	}
	m.program, m.env = program, strings.Split(strings.TrimSuffix(env, "\x00"), "\x00")

	s := m.stack("jazzy", settings{Starts: starts[approach], Pace: sprint, Console: true})
	m.on("rcl").laptop("episodes:=1", patientReferee)
	m.on("rcl").drivers()
	s.start()
	checkCapture(t, s)
}
