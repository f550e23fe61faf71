package nodes

import (
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/msgs"
	"quarry/nodes/internal/world"
)

func TestADoorShutsOnTimeAndOnNobody(t *testing.T) {
	floor := geometry.NewFloor(geometry.Rect{Max: geometry.Vec{X: 10, Y: 10}}, nil)
	n := newSearchSimNode()
	n.world = world.New(&layout.Layout{Floor: floor, Sight: floor, Robots: []layout.Robot{{Radius: 0.1}}}, []geometry.Vec{{X: 5, Y: 5}}, world.Config{})
	n.doors = []float64{1, 1, 2, 1.1, 1, 4.5, 5, 5.5, 5.1, 1}
	step := n.doorShutter()
	expect := func(when string, steps, shut int) {
		for range steps {
			step(msgs.Time{})
		}
		if len(n.world.Boxes) != shut {
			t.Errorf("%s, the shut doors are %v", when, n.world.Boxes)
		}
	}
	expect("before the search", 100, 0)
	n.searching = true
	expect("too early", 19, 0)
	expect("with a robot in the second doorway", 100, 1)
	n.world.Bases[0].Pose.At.Y = 7
	expect("once it has left", 1, 2)
}
