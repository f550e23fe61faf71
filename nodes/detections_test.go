package nodes

import (
	"math"
	"testing"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
)

func TestDetectionsArePutOnTheMap(t *testing.T) {
	frames := robotFrames{laser: "a/base_scan", pose: &msgs.LaserPose{
		Pose: locate.Raise(geometry.Pose{At: geometry.Vec{X: 2, Y: 3}, Yaw: math.Pi / 2}), Mount: locate.Raise(geometry.Pose{At: geometry.Vec{X: 0.1}}),
	}}
	for frame, want := range map[string]geometry.Vec{"map": {X: 1}, "a/base_link": {X: 2, Y: 4}, "a/base_scan": {X: 2, Y: 4.1}} {
		origin, known := frames.find(frame)
		if got := origin.Compose(geometry.Pose{At: geometry.Vec{X: 1}}).At; !known || got.Distance(want) > 1e-9 {
			t.Errorf("a metre along %s is %v (%v), not %v", frame, got, known, want)
		}
	}
	for _, frame := range []string{"a/odom", "a/camera_optical"} {
		if _, known := frames.find(frame); known {
			t.Errorf("%s cannot be placed", frame)
		}
	}
}
