package world

import (
	"math"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/layout"
)

func TestALaserReachesAlongAWallAndMeetsBodies(t *testing.T) {
	floor := geometry.NewFloor(geometry.Rect{Max: geometry.Vec{X: 20, Y: 4}}, nil)
	site := &layout.Layout{Floor: floor, Sight: floor, Robots: []layout.Robot{{Radius: 0.1}, {Radius: 0.25}}}
	w := New(site, []geometry.Vec{{X: 7.5, Y: 0.11}, {X: 7.5, Y: 2.11}}, Config{})
	check := func(want ...float64) {
		t.Helper()
		for i, got := range w.Scan(0, 4) {
			if float64(got) != want[i] && !(math.Abs(float64(got)-want[i]) < 1e-5) {
				t.Errorf("beam %d reads %v, not %v", i, got, want[i])
			}
		}
	}
	check(math.Inf(1), 1.75, 7.5, 0.11)
	w.Bodies = []geometry.Disc{{At: geometry.Vec{X: 15, Y: 0.11}, Radius: 0.05}}
	check(7.45, 1.75, 7.5, 0.11)
}
