package launch_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"quarry/internal/testkit/testpeer"
)

// find returns the first group of each match in a file, of which there must be one.
func find(t *testing.T, path, pattern string) []string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var groups []string
	for _, match := range regexp.MustCompile(pattern).FindAllSubmatch(text, -1) {
		groups = append(groups, string(match[1]))
	}
	if groups == nil {
		t.Fatalf("%s has no %s", path, pattern)
	}
	return groups
}

func TestThePackagesHaveTheProgramsVersion(t *testing.T) {
	want := find(t, "../cmd/quarry/version.go", `(?m)^var version = "(.*)"$`)[0]
	for _, path := range []string{"package.xml", "../msgs/quarry_msgs/package.xml", "../quarry_rcl/package.xml"} {
		if got := find(t, path, `<version>(.*)</version>`)[0]; got != want {
			t.Errorf("%s has the version %s, want %s", path, got, want)
		}
	}
}

// docs/reference/nodes.md is itself checked against the nodes.
func TestTheRobotsArgumentsAreParameters(t *testing.T) {
	parameters := strings.Join(find(t, "../docs/reference/nodes.md", `(?s)### (?:Every node|driver)\n(.*?)\n##`), "")
	for _, name := range find(t, "robot.launch.py", `(?m)^    "(\w+)": "`) {
		if !strings.Contains(parameters, "| `"+name+"` |") {
			t.Errorf("the driver has no parameter %s", name)
		}
	}
}

func TestEveryArgumentIsDocumented(t *testing.T) {
	documented := strings.Join(find(t, "../docs/tutorials/install.md", `(?m)^\| (.*?) \|`), "")
	files, err := filepath.Glob("*.py")
	if err != nil || files == nil {
		t.Fatalf("no launch files: %v", err)
	}
	for _, path := range files {
		if path == "sim.launch.py" {
			continue // it has only the shared ones
		}
		for _, name := range find(t, path, `(?m)(?:argument\(|^    )"(\w+)"[,:]`) {
			if !strings.Contains(documented, "`"+name+"`") {
				t.Errorf("docs/tutorials/install.md lacks %s's argument %s", path, name)
			}
		}
	}
}

func TestAGoThatIsTooOldIsNamed(t *testing.T) {
	goOf := func(version string) string {
		program := filepath.Join(t.TempDir(), "go")
		if err := os.WriteFile(program, []byte("#!/bin/sh\necho go version go"+version+" linux/amd64\n"), 0o755); err != nil {
			t.Fatal(err)
		}
		return program
	}
	needed := find(t, "../go.mod", `(?m)^go (.*)$`)[0]
	old, exact, future := goOf("1.9.7"), goOf(needed), goOf("1.100.0")
	for _, c := range []struct {
		candidates []string
		want       string
		found      bool
	}{
		{[]string{old}, "needs Go " + needed + " or later, but " + old + " is Go 1.9.7.\nInstall golang-", false},
		{[]string{old + "ne"}, "but there is none", false},
		{[]string{old, exact, future}, exact, true},
		{[]string{future}, future, true},
	} {
		output, err := exec.Command("../scripts/find-go.sh", c.candidates...).CombinedOutput()
		if (err == nil) != c.found || !strings.Contains(string(output), c.want) {
			t.Errorf("%v: got %q, %v", c.candidates, output, err)
		}
	}
}

// ROS's launch is not on PyPI, so mocks stand in for it. The argument is declared as ros_gz_sim declares it.
func TestGazebosFilesFitTheInstalledRelease(t *testing.T) {
	const script = `
import pathlib, runpy, sys, unittest.mock
for name in ("ament_index_python.packages", "launch", "launch.actions", "launch.launch_description_sources", "launch_ros.actions", "quarry_launch"):
    sys.modules[name] = unittest.mock.MagicMock()
sys.modules["ament_index_python.packages"].get_package_share_directory.return_value = sys.argv[1]
launcher = pathlib.Path(sys.argv[1], "launch", "gz_sim.launch.py")
launcher.parent.mkdir()
start = runpy.run_path("gazebo.launch.py")["start"]
for major in range(6, 11):
    launcher.write_text(f"DeclareLaunchArgument('gz_version', default_value='{major}',")
    cast = unittest.mock.MagicMock(values={"release": "", "lidar": "false", "speed": "1", "gui": "true", "episodes": "", "intruder": ""}, searches=False)
    sys.modules["quarry_launch"].scratch_directory.return_value = pathlib.Path()
    start(cast)
    print(cast.process.call_args.kwargs["parameters"][0]["config_file"].removesuffix("-bridge.yaml"), end=" ")
`
	cmd := exec.Command(testpeer.Program(t, "python3"), "-B", "-c", script, t.TempDir())
	cmd.Env = append(os.Environ(), "ROS_DISTRO=humble")
	if got, err := cmd.CombinedOutput(); err != nil || string(got) != "fortress harmonic harmonic jetty jetty " {
		t.Errorf("for gz-sim 6 to 10 on Humble, the files are those of %s (%v)", got, err)
	}
}

func TestAPlanGetsTheNodesOfItsKind(t *testing.T) {
	const script = `
import json, runpy, sys, unittest.mock
for name in ("launch", "launch.actions", "launch.events.process", "launch.logging", "launch_ros.actions"):
    sys.modules[name] = unittest.mock.MagicMock()
sys.modules["launch_ros.actions"].Node = lambda arguments, **_: " ".join(w for w in arguments[1:] if w[0] != "-" and "plan" not in w)
sys.path.insert(0, ".")
import quarry_launch
quarry_launch.find_program = str
quarry_launch.Cast.run = lambda *_: sys.argv[1]
values = dict.fromkeys(["params_file", "namespace", "episodes", "intruder", "record", "speed", "viewer", "rviz"], "") | {"plan": "a", "autostart": "true"}
context = unittest.mock.MagicMock(launch_configurations=values | json.loads(sys.argv[2]))
print(*runpy.run_path("sim.launch.py")["start"](quarry_launch.Cast(context)), sep=", ")
`
	const game, search = `{"robots": ["a"]}`, `{"robots": ["a"], "floor_area": 9}`
	for _, c := range []struct{ facts, arguments, want string }{
		{game, `{}`, `sim, driver robot:="a", perception, pursuer, evader, referee autostart:=true` + "\n"},
		{search, `{"record": "r"}`, `sim intruder:=hider, driver robot:="a", perception use_sim_time:=true, pursuer use_sim_time:=true, ` +
			`coordinator autostart:=true use_sim_time:=true, viewer record:="r" use_sim_time:=true` + "\n"},
		{search, `{"episodes": "2"}`, "episodes is not for a search"},
		{game, `{"intruder": "none"}`, "intruder is not for a game with an evader"},
	} {
		got, _ := exec.Command(testpeer.Program(t, "python3"), "-B", "-c", script, c.facts, c.arguments).CombinedOutput()
		if !strings.Contains(string(got), c.want) {
			t.Errorf("%s with %s gives %s", c.facts, c.arguments, got)
		}
	}
}
