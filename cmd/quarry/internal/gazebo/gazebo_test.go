package gazebo_test

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
	"gonum.org/v1/gonum/spatial/r3"

	"quarry/cmd/quarry/internal/gazebo"
	"quarry/game"
	"quarry/internal/input/badinput"
	"quarry/internal/testkit/testpeer"
)

var releases = []string{"jetty", "harmonic", "fortress"}

func load(t *testing.T, path string) *game.Arena {
	t.Helper()
	model, err := game.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return model.(*game.Arena)
}

func filesOf(t *testing.T, arena *game.Arena) map[string][]byte {
	t.Helper()
	return filesWith(t, arena, gazebo.Options{Plan: "/a.plan", Speed: 1})
}

func filesWith(t *testing.T, arena *game.Arena, options gazebo.Options) map[string][]byte {
	t.Helper()
	files, err := gazebo.Files(arena, options)
	if err != nil {
		t.Fatal(err)
	}
	texts := map[string][]byte{}
	for _, file := range files {
		texts[file.Name] = file.Text
	}
	return texts
}

// A solid is a collision shape as SDFormat reads it: a box, a disc, a ball or the floor.
type solid struct {
	Model, Name string
	At, Size    game.Point
	Radius      float64
	Lift        float64 // of a ball above the floor
}

// readWorld returns the solids that the real SDFormat library finds, and its complaints.
func readWorld(t *testing.T, world []byte) (solids []solid, complaints string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "arena.sdf")
	cmd := exec.Command(testpeer.Cached(t, "bin", "describe-world"), path)
	cmd.Env = []string{"HOME=" + filepath.Dir(path)} // for its log
	if err := os.WriteFile(path, world, 0o600); err != nil {
		t.Fatal(err)
	}
	var stderr strings.Builder
	cmd.Stderr = &stderr
	output, err := cmd.Output()
	if err != nil {
		return nil, stderr.String() + err.Error()
	}
	for line := range bytes.Lines(output) {
		var s solid
		if err := json.Unmarshal(line, &s); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		solids = append(solids, s)
	}
	return solids, stderr.String()
}

func TestSDFormatReadsEachWorldAsItsArena(t *testing.T) {
	for _, path := range []string{"../../../../config/games/grid3x3.yaml", "../../../../config/games/office.yaml", "testdata/awkward.yaml"} {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			arena := load(t, path)
			files := filesOf(t, arena)
			checkWalls(t, arena, triangles(t, files["wall_tops.obj"]))
			for _, release := range releases {
				world := files[release+".sdf"]
				solids, complaints := readWorld(t, world)
				if complaints != "" {
					t.Fatalf("%s: %s", release, complaints)
				}
				checkRobots(t, arena, solids)
			}
		})
	}
}

// checkWalls probes the floor, and a strip round it, for places where the world and the game disagree.
func checkWalls(t *testing.T, arena *game.Arena, tops []r3.Triangle) {
	t.Helper()
	const strip, step = 0.0313, 0.0417 // so that no probe lands on an edge
	bounds := arena.Grid().Bounds
	for x := bounds.Min.X - strip; x < bounds.Max.X+0.045; x += step {
		for y := bounds.Min.Y - strip; y < bounds.Max.Y+0.045; y += step {
			walled := covers(tops, game.Point{X: x, Y: y})
			if p := (game.Point{X: x, Y: y}); walled == arena.Clear(p, p, 0) {
				t.Fatalf("at %v the world has a wall: %t; the game disagrees", p, walled)
			}
		}
	}
}

func checkRobots(t *testing.T, arena *game.Arena, solids []solid) {
	t.Helper()
	const rounding = 1e-9
	bodies := slices.DeleteFunc(slices.Clone(solids), func(s solid) bool { return s.Name != "body_solid" })
	if len(bodies) != len(arena.Robots()) {
		t.Fatalf("%d bodies for %d robots", len(bodies), len(arena.Robots()))
	}
	for i, robot := range arena.Robots() {
		body, crowded := bodies[i], false
		if body.Radius != max(robot.Radius, 0.02) || !arena.Clear(body.At, body.At, body.Radius) {
			t.Errorf("%s is %+v", robot.Name, body)
		}
		for _, other := range bodies[:i] {
			crowded = crowded || robot.Starts[0].Distance(other.At) < 0.5
			if body.At.Distance(other.At) < body.Radius+other.Radius+0.08 {
				t.Errorf("%s is too near %s", body.Model, other.Model)
			}
		}
		if !crowded && body.At.Distance(robot.Starts[0]) > rounding {
			t.Errorf("%s is at %v, not at its start", robot.Name, body.At)
		}
		for _, part := range solids {
			if part.Model == body.Model && part.At.Distance(body.At)+part.Radius > body.Radius+rounding {
				t.Errorf("%+v stands out past the rim", part)
			}
			if part.Name == "tyre_solid" && math.Abs(part.Lift) > rounding {
				t.Errorf("%+v is not on the floor", part)
			}
		}
	}
}

func TestSDFormatComplainsOfABrokenWorld(t *testing.T) {
	world := filesOf(t, load(t, "../../../../config/games/grid3x3.yaml"))["harmonic.sdf"]
	for old, broken := range map[string]string{"left_wheel</child>": "no_wheel</child>", "max_step_size": "max_stride", `"evader"`: `"pursuer"`} {
		_, complaints := readWorld(t, bytes.ReplaceAll(world, []byte(old), []byte(broken)))
		if name := strings.Trim(strings.TrimSuffix(broken, "</child>"), `"`); !strings.Contains(complaints, name) {
			t.Errorf("no complaint of %s in %q", name, complaints)
		}
	}
}

func TestTheBridgeJoinsTheWorldToTheDrivers(t *testing.T) {
	arena := load(t, "testdata/awkward.yaml")
	files := filesOf(t, arena)
	for release, messages := range map[string]string{"harmonic": "gz.msgs", "fortress": "ignition.msgs"} {
		var sdf struct {
			World struct {
				Name   string `xml:"name,attr"`
				Models []struct {
					Plugins []struct {
						Commands string `xml:"topic"`
						Poses    string `xml:"odom_topic"`
					} `xml:"plugin"`
				} `xml:"model"`
			} `xml:"world"`
		}
		if err := xml.Unmarshal(files[release+".sdf"], &sdf); err != nil {
			t.Fatal(err)
		}
		want := [][5]string{{"/clock", "/world/" + sdf.World.Name + "/clock", "rosgraph_msgs/msg/Clock", messages + ".Clock", "GZ_TO_ROS"}}
		for i, robot := range arena.Robots() {
			wheels, truth := sdf.World.Models[i+1].Plugins[0], sdf.World.Models[i+1].Plugins[1]
			if wheels.Poses == truth.Poses {
				t.Errorf("two systems publish on %s", truth.Poses)
			}
			want = append(want,
				[5]string{robot.Name + "/odom", truth.Poses, "nav_msgs/msg/Odometry", messages + ".Odometry", "GZ_TO_ROS"},
				[5]string{robot.Name + "/cmd_vel", wheels.Commands, "geometry_msgs/msg/Twist", messages + ".Twist", "ROS_TO_GZ"},
				[5]string{robot.Name + "/true_pose", truth.Poses, "nav_msgs/msg/Odometry", messages + ".Odometry", "GZ_TO_ROS"})
		}
		var bridge []map[string]string
		if err := yaml.Unmarshal(files[release+"-bridge.yaml"], &bridge); err != nil {
			t.Fatal(err)
		}
		var got [][5]string
		for _, e := range bridge {
			got = append(got, [5]string{e["ros_topic_name"], e["gz_topic_name"], e["ros_type_name"], e["gz_type_name"], e["direction"]})
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s bridges\n%v, want\n%v", release, got, want)
		}
	}
}

func TestRobotsThatCannotStandApartAreRefused(t *testing.T) {
	_, err := gazebo.Files(load(t, "testdata/cupboard.yaml"), gazebo.Options{Speed: 1})
	if !badinput.Is(err) || !strings.Contains(err.Error(), "no room for evader") {
		t.Errorf("got %v", err)
	}
}

func TestASearchsWorldHasAWalkerAndLasersThatFitItsPlan(t *testing.T) {
	search, err := game.LoadSearch("../../../../config/games/search.yaml")
	if err != nil {
		t.Fatal(err)
	}
	search.Sight, search.ScanRate = 11, 10
	at := game.Point{X: 2, Y: 3}
	files, err := gazebo.Files(search, gazebo.Options{Speed: 1, Lidar: true, Walker: &at})
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		text := string(file.Text)
		if strings.HasSuffix(file.Name, "-bridge.yaml") && !strings.Contains(text, "intruder/cmd_vel") {
			t.Errorf("%s does not drive the walker", file.Name)
		}
		if filepath.Ext(file.Name) != ".sdf" {
			continue
		}
		solids, complaints := readWorld(t, regexp.MustCompile(`<\w*frame_id>\w+/base_link</\w*frame_id>`).ReplaceAll(file.Text, nil)) // SDFormat leaves that tag to Gazebo
		legs := slices.DeleteFunc(solids, func(s solid) bool {
			return s.Model != "the-walker" || s.At.Distance(at)+s.Radius > search.Intruder.Radius
		})
		if complaints != "" || len(legs) != 2 || !strings.Contains(text, "<max>11.5<") || !strings.Contains(text, "<update_rate>10<") {
			t.Errorf("%s has the legs %v, or the wrong lasers: %s", file.Name, legs, complaints)
		}
	}
}
