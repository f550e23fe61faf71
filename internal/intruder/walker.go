package intruder

import (
	"math/rand/v2"

	"quarry/internal/geometry"
)

// A Walker strolls from one spot to another, pauses at each, and pays the robots no heed.
type Walker struct {
	floor  *Floor
	routes *routes
	random *rand.Rand
	legs   legs
	pause  float64 // seconds
}

// NewWalker returns a walker on a floor.
func NewWalker(f *Floor) *Walker { return &Walker{floor: f, routes: newRoutes(f)} }

// Begin puts the walker anywhere out of sight.
func (w *Walker) Begin(robots []geometry.Vec, random *rand.Rand) geometry.Vec {
	w.random, w.pause = random, 0
	return w.legs.place(w.floor, w.floor.anywhere(robots, random))
}

// Move implements [Intruder].
func (w *Walker) Move(_ []geometry.Vec, seconds float64) geometry.Vec {
	const pace, longestPause, longestWalk = 0.7, 10.0, 10.0
	if len(w.legs.route) == 0 {
		w.pause -= seconds
	}
	if w.pause < 0 {
		var goal node
		for n := range w.routes.spread([]node{w.legs.last}, ticks(longestWalk*w.random.Float64()), nil) {
			if goal == 0 || w.random.IntN(100) == 0 { // one of the last few hundred, which lie all round
				goal = n
			}
		}
		w.legs.follow(w.routes.to(goal))
		w.pause = longestPause * w.random.Float64()
	}
	return w.legs.walk(w.floor, min(pace, w.floor.Speed)*seconds)
}
