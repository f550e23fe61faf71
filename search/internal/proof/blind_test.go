package proof

import (
	"strings"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/testkit/testbuilding"
	"quarry/search/internal/schedule"
)

// farEndBlind calls a corridor blind from some distance on.
func farEndBlind(t *testing.T, pursuers string, width, from float64, tried []geometry.Vec) error {
	t.Helper()
	g, err := NewGround(t.Context(), searchOf(t, 0.05, "pursuers: "+pursuers+"\nintruder: {}", testbuilding.Box(0, 0, 12, width)))
	if err != nil {
		t.Fatal(err)
	}
	blind := schedule.Blind{Tried: tried}
	for cell := range g.floor.cells() {
		if g.grid.Centre(cell).X > from {
			blind.Cells = append(blind.Cells, cell)
		}
	}
	_, err = g.Prover(t.Context(), blind)
	return err
}

func TestWhatAStartSeesIsNotBlind(t *testing.T) {
	// The second robot has so little room that no pose is owed anywhere.
	err := farEndBlind(t, "[{start: [0.6, 0.6]}, {start: [2, 0.6], radius: 0.5}]", 1.2, 0, nil)
	if err == nil || !strings.Contains(err.Error(), "a robot can see it") {
		t.Error(err)
	}
}

func TestPosesAgainstAWallShowNoBlindSpot(t *testing.T) {
	var tried []geometry.Vec
	for x := 0.4; x < 11.8; x += schedule.TrialSquare {
		tried = append(tried, geometry.Vec{X: x, Y: 0.205})
	}
	// A robot this fast may be against the wall at its next scan, so nothing is lit from there.
	err := farEndBlind(t, "[{start: [0.6, 0.4], speed: 1.2}]", 0.8, 8, tried)
	if err == nil || !strings.Contains(err.Error(), "too near a wall") {
		t.Error(err)
	}
}
