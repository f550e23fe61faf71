package world

import (
	"testing"

	"quarry/internal/geometry"
)

func TestAWalkerStopsShortOfWallsBoxesAndRobots(t *testing.T) {
	for name, c := range map[string]struct{ step, want geometry.Vec }{
		"a wall":             {geometry.Vec{X: 0.01}, geometry.Vec{X: 9.8, Y: 5}},
		"the robot":          {geometry.Vec{X: -0.01}, geometry.Vec{X: 5.3, Y: 5}},
		"a box":              {geometry.Vec{Y: 0.01}, geometry.Vec{X: 7, Y: 5.8}},
		"along it, a corner": {geometry.Vec{X: 0.01, Y: -0.02}, geometry.Vec{X: 9.8, Y: 0.2}},
	} {
		w := hall(Config{})
		w.Boxes = []geometry.Rect{{Min: geometry.Vec{X: 6, Y: 6}, Max: geometry.Vec{X: 8, Y: 7}}}
		walker := w.AddWalker(geometry.Vec{X: 7, Y: 5})
		for range 1000 {
			w.Walk(walker, c.step, 0.2)
		}
		if walker.At.Distance(c.want) > 0.025 {
			t.Errorf("towards %s, the walker gets to %v, and not %v", name, walker.At, c.want)
		}
	}
}
