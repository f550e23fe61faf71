package live_test

import (
	"context"
	"encoding/json"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"quarry/cmd/quarry/internal/gazebo"
	"quarry/cmd/quarry/internal/gazebo/judge"
	"quarry/cmd/quarry/internal/gazebo/live"
	"quarry/game"
	"quarry/internal/ros/rostest"
	"quarry/internal/scene/scenetest"
	"quarry/internal/testkit/testpeer"
	"quarry/internal/testkit/testprogram"
)

func TestMain(m *testing.M) { testprogram.Main(m) }

func TestAHuntInRealGazebo(t *testing.T) {
	if _, err := live.Find(t.Context(), false); err != nil {
		testpeer.Cached(t, "gazebo", "ready") // make test-setup installs it, if there is micromamba
	}
	ctx, cancel := context.WithTimeout(t.Context(), 8*time.Minute)
	defer cancel()
	cmd := rostest.Network(t, 1)[0].Enter(exec.Command(filepath.Join(testpeer.Root(t), "scripts", "with-gazebo.sh"),
		testprogram.Path(t), "demo", "testdata/dead-end.yaml", "--gazebo", "--headless", "--lidar", "--episodes=1", "--seed=1", "--listen=off", "--json"))
	var printed strings.Builder
	cmd.Stdout, cmd.Stderr = &printed, t.Output()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	defer context.AfterFunc(ctx, func() { _ = cmd.Process.Kill() })()
	var result struct{ Judge judge.Report }
	if err := cmd.Wait(); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal([]byte(printed.String()), &result); err != nil {
		t.Fatal(err)
	}
	r := result.Judge
	t.Log(r.Score(), r.Driving())
	if r.Captures != 1 || r.Stages < 2 || r.GuaranteeShare != 1 || r.MaxPoseError > 0.01 {
		t.Error("the hunt was not played as planned")
	}
	if r.Unseen != nil || r.MinClearance < 0.02 || r.MinClearance > 0.6 || r.MinGap < 0.02 || r.MinGap > 0.8 {
		t.Error("the robots came too near to something, or never went through a door to a capture")
	}
	if r.Scans < 100 || r.ScanAgreement < 0.95 {
		t.Error("the scans do not fit the map")
	}
}

func TestRealGazeboHasNoComplaintOfAWorld(t *testing.T) {
	if _, err := live.Find(t.Context(), false); err != nil {
		testpeer.Cached(t, "gazebo", "ready")
	}
	model, err := game.Load(scenetest.Flat(t, strings.Replace(scenetest.FlatGame, "graph.geojson", "graph.geojson, keepout: keepout.yaml", 1)))
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if _, err := gazebo.Write(model.(*game.Arena), gazebo.Options{Dir: dir, Speed: 10}); err != nil {
		t.Fatal(err)
	}
	cmd := rostest.Network(t, 1)[0].Enter(exec.Command(filepath.Join(testpeer.Root(t), "scripts", "with-gazebo.sh"),
		"gz", "sim", "-s", "-r", "-v", "3", "--iterations", "10", filepath.Join(dir, "harmonic.sdf")))
	said, err := cmd.CombinedOutput()
	if err != nil || !strings.Contains(string(said), "physics profile") || regexp.MustCompile(`Wrn|Err|Warning`).Match(said) {
		t.Errorf("Gazebo ended with %v, and said:\n%s", err, said)
	}
}

func TestASearchInRealGazebo(t *testing.T) {
	if _, err := live.Find(t.Context(), false); err != nil {
		testpeer.Cached(t, "gazebo", "ready")
	}
	game := scenetest.Flat(t, `
arena: {map: map.yaml}
pursuers: [{start: [[1, 0.6]], speed: 0.5}, {start: [[1.6, 0.6]], speed: 0.5}]
intruder: {speed: 1}
perception: {sight: 5.5}`)
	for intruder, want := range map[string]string{"walker": "FOUND", "none": "CLEAR"} {
		t.Run(intruder, func(t *testing.T) {
			cmd := rostest.Network(t, 1)[0].Enter(exec.Command(filepath.Join(testpeer.Root(t), "scripts", "with-gazebo.sh"),
				testprogram.Path(t), "demo", game, "--gazebo", "--headless", "--intruder", intruder, "--seed=1", "--listen=off", "--json"))
			cmd.Stderr = t.Output()
			printed, err := cmd.Output() // the demo gives up on a search that is held
			var result struct {
				Outcomes     []string
				MinClearance float64 `json:"min_clearance"`
			}
			if err != nil || json.Unmarshal(printed, &result) != nil || !slices.Equal(result.Outcomes, []string{want}) || result.MinClearance < 0.02 {
				t.Errorf("want %s with no contact, and got %s (%v)", want, printed, err)
			}
			t.Logf("%s", printed)
		})
	}
}
