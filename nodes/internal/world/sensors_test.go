package world

import (
	"math"
	"slices"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/msgs"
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

func hall(cfg Config) *World {
	floor := geometry.NewFloor(geometry.Rect{Max: geometry.Vec{X: 10, Y: 10}}, nil)
	return New(&layout.Layout{Floor: floor, Sight: floor, Robots: []layout.Robot{{Radius: 0.1}}}, []geometry.Vec{{X: 5, Y: 5}}, cfg)
}

func TestALaserMeetsTwoLegsAndABox(t *testing.T) {
	w := hall(Config{})
	w.AddWalker(geometry.Vec{X: 7, Y: 5})
	w.Boxes = []geometry.Rect{{Min: geometry.Vec{X: 3, Y: 4}, Max: geometry.Vec{X: 4, Y: 6}}}
	ranges := w.Scan(0, 360)
	if ranges[2] > 2 || ranges[358] > 2 || ranges[0] != 5 || ranges[180] != 1 {
		t.Errorf("the legs read %v and %v, the gap between them %v, and the box %v", ranges[2], ranges[358], ranges[0], ranges[180])
	}
	w.Advance(0.1)
	if math.Abs(w.MinGap-0.9) > 1e-9 {
		t.Errorf("the least gap is %v", w.MinGap)
	}
}

func TestALaserCanBeShortOrFrozen(t *testing.T) {
	w := hall(Config{ScanNoise: 0.01})
	w.Bases[0].Laser.Frozen = true
	if first := w.Scan(0, 8); !slices.Equal(first, w.Scan(0, 8)) || first[0] == 5 {
		t.Errorf("a frozen laser with noise began with %v", first)
	}
	w.Bases[0].Laser = Laser{Reach: 3, Claimed: 8}
	if m := w.LaserScan(0, 8, msgs.Time{}); m.RangeMax != 8 || !math.IsInf(float64(m.Ranges[0]), 1) {
		t.Errorf("a short laser gives %+v", m)
	}
}
