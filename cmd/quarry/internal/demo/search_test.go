package demo_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"quarry/internal/testkit/testprogram"
)

func TestTheDemoSearchesAMap(t *testing.T) {
	t.Parallel()
	for intruder, outcome := range map[string]string{"hider": "FOUND", "none": "CLEAR"} {
		t.Run(intruder, func(t *testing.T) {
			poses := filepath.Join(t.TempDir(), "poses.csv")
			var result struct {
				Episodes, Found int
				Seconds         []float64
				Outcomes        []string
				MinClearance    float64 `json:"min_clearance"`
			}
			testprogram.JSON(t, &result, "demo", "../../../../config/games/maps/building.yaml", "--search", "--intruder", intruder,
				"--seed", "1", "--speed", "50", "--listen", "off", "--poses", poses, "--json")
			someone := intruder != "none"
			if !slices.Equal(result.Outcomes, []string{outcome}) || result.Episodes != 1 || (result.Found == 1) != someone || result.MinClearance <= 0 {
				t.Fatalf("the result is %+v", result)
			}
			data, _ := os.ReadFile(poses)
			text := string(data)
			if !strings.HasPrefix(text, "time,robot,x,y,yaw\n") || float64(strings.Count(text, ",pursuer2,")) < 5*result.Seconds[0] || strings.Contains(text, ",intruder,") != someone {
				t.Errorf("the poses of %.0f s are %d bytes:\n%.200s", result.Seconds[0], len(text), text)
			}
		})
	}
}
