package gazebo_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
	"gonum.org/v1/gonum/spatial/r3"

	"quarry/cmd/quarry/internal/gazebo"
	"quarry/game"
	"quarry/internal/input/navmap"
	"quarry/internal/scene/scenetest"
)

const building = "../../../../config/games/building.yaml"

// triangles reads a Wavefront mesh, and checks that each face is wound as its normal says.
func triangles(t *testing.T, obj []byte) (list []r3.Triangle) {
	t.Helper()
	vectors := map[string][]r3.Vec{}
	for line := range strings.Lines(string(obj)) {
		var kind string
		var v r3.Vec
		var a, b, c, normal int
		if _, err := fmt.Sscanf(line, "f %d//%d %d//%d %d//%d", &a, &normal, &b, &normal, &c, &normal); err == nil {
			list = append(list, r3.Triangle{vectors["v"][a-1], vectors["v"][b-1], vectors["v"][c-1]})
			if r3.Dot(list[len(list)-1].Normal(), vectors["vn"][normal-1]) <= 0 {
				t.Fatalf("%q faces the wrong way", line)
			}
		} else if _, err := fmt.Sscan(line, &kind, &v.X, &v.Y, &v.Z); err == nil {
			vectors[kind] = append(vectors[kind], v)
		}
	}
	return list
}

func covers(mesh []r3.Triangle, p game.Point) bool {
	return slices.ContainsFunc(mesh, func(corners r3.Triangle) bool {
		left := func(i int) bool {
			return r3.Cross(r3.Sub(corners[(i+1)%3], corners[i]), r3.Sub(r3.Vec{X: p.X, Y: p.Y}, corners[i])).Z >= 0
		}
		return left(0) && left(1) && left(2)
	})
}

func TestABuildingsWorldAndMapAreItsFloor(t *testing.T) {
	arena, dir := load(t, building), t.TempDir()
	options := gazebo.Options{Dir: dir, Speed: 1, Lidar: true}
	if _, err := gazebo.Write(arena, options); err != nil {
		t.Fatal(err)
	}
	grid, err := navmap.Load(filepath.Join(dir, "world-map.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	files, bounds, random := filesWith(t, arena, options), arena.Grid().Bounds, rand.New(rand.NewPCG(1, 2))
	tops, graph := triangles(t, files["wall_tops.obj"]), triangles(t, files["graph.obj"])
	for range 3000 {
		p := bounds.Min.Add(game.Point{X: random.Float64() * bounds.Size().X, Y: random.Float64() * bounds.Size().Y})
		mapped := grid.Free(int((p.X-grid.OriginX)/grid.Resolution), int((p.Y-grid.OriginY)/grid.Resolution))
		if free := arena.Clear(p, p, 0); covers(tops, p) == free || mapped != free {
			t.Fatalf("%v is free: %t; but under a wall: %t, and free on the map: %t", p, free, covers(tops, p), mapped)
		}
	}
	for _, side := range triangles(t, files["walls.obj"]) {
		middle, out := side.Centroid(), r3.Scale(0.001, r3.Unit(side.Normal()))
		before, behind := game.Point{X: middle.X + out.X, Y: middle.Y + out.Y}, game.Point{X: middle.X - out.X, Y: middle.Y - out.Y}
		if bounds.Contains(before) != arena.Clear(before, before, 0) || arena.Clear(behind, behind, 0) {
			t.Fatalf("the wall at %v is not between floor and solid", middle)
		}
	}
	for _, edge := range arena.Graph().Edges {
		if a, b := edge.Path[0], edge.Path[1]; !covers(graph, a) || !covers(graph, game.Point{X: (a.X + 2*b.X) / 3, Y: (a.Y + 2*b.Y) / 3}) {
			t.Errorf("edge %d is not on the floor", edge.ID)
		}
	}
}

func TestWithALidarOnlyTheJudgeHasTheTruePose(t *testing.T) {
	arena := load(t, scenetest.Flat(t, scenetest.FlatGame))
	files := filesWith(t, arena, gazebo.Options{Dir: "/world", Speed: 1, Lidar: true})
	var bridge []map[string]string
	var amcl map[string]map[string]map[string]any
	if err := yaml.Unmarshal(files["harmonic-bridge.yaml"], &bridge); err != nil {
		t.Fatal(err)
	}
	if err := yaml.Unmarshal(files["amcl.yaml"], &amcl); err != nil {
		t.Fatal(err)
	}
	for _, entry := range bridge {
		if strings.HasSuffix(entry["gz_topic_name"], "/odometry") != strings.HasSuffix(entry["ros_topic_name"], "/true_pose") {
			t.Errorf("the bridge has %v", entry)
		}
		if topic := entry["gz_topic_name"]; topic != "/world/quarry/clock" && !bytes.Contains(files["harmonic.sdf"], []byte(">"+topic+"<")) {
			t.Errorf("the world has no %s", topic)
		}
	}
	if !bytes.Contains(files["jetty.sdf"], []byte("<frame_id>evader/base_link<")) || bytes.Contains(files["jetty.sdf"], []byte("gz_frame_id")) {
		t.Error("Jetty's scanners do not name their frame by frame_id")
	}
	second := amcl["/**/pursuer2/amcl"]["ros__parameters"]
	if got := fmt.Sprintf("%#v", second["initial_pose"]); got != `map[string]interface {}{"x":3, "y":0.75, "yaw":0}` {
		t.Errorf("the second pursuer's AMCL starts at %s", got)
	}
	for _, frame := range []any{second["odom_frame_id"], second["base_frame_id"]} {
		if !bytes.Contains(files["harmonic.sdf"], fmt.Appendf(nil, "frame_id>%s<", frame)) {
			t.Errorf("the world has no frame %s", frame)
		}
	}
}

func TestWithNoRobotsThereAreStarts(t *testing.T) {
	files := filesWith(t, load(t, scenetest.Flat(t, scenetest.FlatGame)), gazebo.Options{Speed: 1, NoRobots: true})
	var starts map[string][]float64
	if err := yaml.Unmarshal(files["starts.yaml"], &starts); err != nil || fmt.Sprint(starts) != "map[evader:[5 0.75 0] pursuer1:[1 0.75 0] pursuer2:[3 0.75 0]]" {
		t.Errorf("the starts are %v, %v", starts, err)
	}
	if world := string(files["harmonic.sdf"]); strings.Count(world, "<model ") != 1 || !strings.Contains(world, "::Sensors") || files["params.yaml"] != nil {
		t.Errorf("the world has robots, or nothing for their sensors:\n%s", world)
	}
}

func TestTheArenaFillsTheWindow(t *testing.T) {
	for _, path := range []string{building, "../../../../config/games/grid3x3.yaml", "../../../../config/games/hall.yaml"} {
		arena := load(t, path)
		for _, release := range releases {
			var eye r3.Vec
			var roll, pitch, yaw, view, widest float64
			_, camera, _ := strings.Cut(string(filesOf(t, arena)[release+".sdf"]), "<camera_pose>")
			if _, err := fmt.Sscanf(camera, "%g %g %g %g %g %g</camera_pose>\n <horizontal_fov>%g", &eye.X, &eye.Y, &eye.Z, &roll, &pitch, &yaw, &view); err != nil {
				t.Fatal(err)
			}
			b := arena.Grid().Bounds
			for _, corner := range []r3.Vec{{X: b.Min.X, Y: b.Min.Y}, {X: b.Max.X, Y: b.Min.Y}, {X: b.Min.X, Y: b.Max.Y}, {X: b.Max.X, Y: b.Max.Y}} {
				seen := r3.Rotate(r3.Rotate(r3.Sub(corner, eye), -yaw, r3.Vec{Z: 1}), -pitch, r3.Vec{Y: 1})
				widest = max(widest, max(math.Abs(seen.Y), 1.2*math.Abs(seen.Z))/seen.X/math.Tan(view*math.Pi/360))
			}
			if widest < 0.75 || widest > 1 {
				t.Errorf("in %s, %s fills %.2f of the window", release, path, widest)
			}
		}
	}
}

func TestEachVersionHasItsRelease(t *testing.T) {
	for major, want := range map[int]string{0: "", 3: "", 6: "fortress", 7: "harmonic", 8: "harmonic", 9: "jetty", 10: "jetty", 11: "jetty"} {
		if release, known := gazebo.ReleaseOf(major); known != (want != "") || known && release.Name != want {
			t.Errorf("%d is %s, %t; want %q", major, release.Name, known, want)
		}
	}
}

func TestAnAddedWallStandsAndAKeepoutZoneLiesFlat(t *testing.T) {
	text := strings.Replace(scenetest.FlatGame, "graph.geojson", "graph.geojson, keepout: keepout.yaml, walls: [[5.75, 1, 5.75, 2]]", 1)
	files := filesOf(t, load(t, scenetest.Flat(t, text)))
	tops, zone := triangles(t, files["wall_tops.obj"]), triangles(t, files["keepout_zone.obj"])
	if inZone := (game.Point{X: 2.2, Y: 3.8}); !covers(tops, game.Point{X: 5.75, Y: 1.5}) || covers(tops, inZone) || !covers(zone, inZone) {
		t.Error("the wall is missing, or the zone is a wall or has no mark")
	}
	if zone[0][0].Z > 0.01 || bytes.Contains(files["harmonic.sdf"], []byte("keepout_zone_solid")) {
		t.Error("the zone would stop a laser or a wheel")
	}
}
