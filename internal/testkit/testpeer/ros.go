package testpeer

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"quarry/internal/ros/transport"
)

// Distros are the ROS 2 distributions whose real rclpy the tests have.
var Distros = []string{"jazzy", "kilted"}

// Rclpy returns the command that runs a script with a distribution's rclpy, on
// Fast DDS, where it can import quarry_msgs. It takes its domain from env.
func Rclpy(t testing.TB, distro string, env []string, script string, args ...string) *exec.Cmd {
	t.Helper()
	python, messages := Python(t, distro), filepath.Dir(Cached(t, "ros", distro, "ready"))
	cmd := exec.Command(python, append([]string{"-u", script}, args...)...)
	cmd.Env = forFastDDS(t, distro, slices.Concat(env, []string{
		"PYTHONPATH=" + filepath.Join(messages, "python"),
		"LD_LIBRARY_PATH=" + filepath.Join(messages, "lib"),
		"AMENT_PREFIX_PATH=" + messages + ":" + filepath.Dir(filepath.Dir(python)),
	}))
	return cmd
}

// forFastDDS also adds the type of Nav2's action, which only Jazzy has been given.
func forFastDDS(t testing.TB, distro string, env []string) []string {
	env = append(slices.Clip(env), "RMW_IMPLEMENTATION=rmw_fastrtps_cpp", "ROS_LOG_DIR="+t.TempDir())
	if distro != "jazzy" {
		return append(env, "FASTRTPS_DEFAULT_PROFILES_FILE=") // it warns of this older name
	}
	nav2 := Cached(t, "ros", distro) + "-nav2"
	for name, folder := range map[string]string{"PYTHONPATH": "python", "LD_LIBRARY_PATH": "lib"} {
		env = append(env, name+"="+transport.Environment(env).Get(name)+":"+filepath.Join(nav2, folder))
	}
	return slices.Clip(env)
}

var sourced sync.Map // by distribution: the function that runs scripts/with-ros.sh, once

// Sourced returns the environment with a distribution and quarry_rcl sourced, so that nodes take the transport rcl.
func Sourced(t testing.TB, distro string, env []string) []string {
	t.Helper()
	Cached(t, "ros", distro+"-rcl", "ready")
	script := exec.Command(filepath.Join(Root(t), "scripts", "with-ros.sh"), distro, "env", "-0")
	script.Env = append(os.Environ(), "ROS_DISTRO=none") // whatever else is sourced goes
	once, _ := sourced.LoadOrStore(distro, sync.OnceValues(script.Output))
	output, err := once.(func() ([]byte, error))()
	if err != nil {
		t.Fatalf("with-ros.sh %s: %v", distro, err)
	}
	env = slices.Clone(env)
	for _, name := range []string{"AMENT_PREFIX_PATH", "LD_LIBRARY_PATH", "PYTHONPATH", "ROS_DISTRO"} {
		env = append(env, name+"="+transport.Environment(strings.Split(string(output), "\x00")).Get(name))
	}
	return forFastDDS(t, distro, env)
}

// Sample is an encoded message.
type Sample struct {
	Type  string
	Bytes []byte
}

// Reading is what another codec makes of a [Sample].
type Reading struct {
	Hash      string          // of its own definition of the type
	Fields    json.RawMessage // by names without underscores, which Go's match
	Reencoded [][]byte        // in each byte order that it can write
}

// Recode has a distribution's own definitions read the samples: through its
// rclpy if it is one of [Distros], and otherwise as rosbags holds them. A type
// that the distribution lacks gives nil.
func Recode(t testing.TB, distro string, samples []Sample) []*Reading {
	t.Helper()
	script := filepath.Join(Root(t), "internal", "testkit", "testpeer", "testdata", "recode.py")
	var cmd *exec.Cmd
	if slices.Contains(Distros, distro) {
		cmd = Rclpy(t, distro, os.Environ(), script)
	} else {
		cmd = exec.Command(Python(t, "rosbags"), script, distro)
	}
	input, err := json.Marshal(samples)
	if err != nil {
		t.Fatal(err)
	}
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), t.Output()
	output, err := cmd.Output()
	var readings []*Reading
	if err == nil {
		err = json.Unmarshal(output, &readings)
	}
	if err != nil || len(readings) != len(samples) {
		t.Fatalf("%s gave %d readings of %d samples: %v", distro, len(readings), len(samples), err)
	}
	return readings
}
