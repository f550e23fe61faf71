package proof

import (
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/testkit/testbuilding"
	"quarry/search/internal/schedule"
)

func TestATightStartExcusesNoLongDriveAlongItsWall(t *testing.T) {
	search := searchOf(t, 0.05, "pursuers: [{start: [0.6, 0.115]}]\nintruder: {}", testbuilding.Box(0, 0, 8, 1.2))
	g, err := NewGround(t.Context(), search)
	if err != nil {
		t.Fatal(err)
	}
	for to, allowed := range map[geometry.Vec]bool{{X: 1.3, Y: 0.2}: true, {X: 7, Y: 0.115}: false} {
		if _, err := g.movesOf(schedule.Schedule{{Path: geometry.Path{search.Robots[0].Start, to}}}); (err == nil) != allowed {
			t.Errorf("to %v: %v", to, err)
		}
	}
}
