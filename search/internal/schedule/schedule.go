// Package schedule is what a search's planner hands to its proof, and a plan to the robots: steps, and what each waits for.
// It holds no geometry of sight, so both sides may know it.
package schedule

import (
	"slices"

	"quarry/internal/geometry"
)

// A Step is one robot's drive along straight legs.
type Step struct {
	Robot int           // its place in the game's list
	Path  geometry.Path // from where the robot stands; at least two points
	// After lists other robots' earlier steps that must be over before this one begins.
	// A step waits for its own robot's earlier steps without naming them.
	After []int
	// Abreast has the proof take this step's first move at the same time as the last move before it in the list, as it must
	// for robots that advance side by side. It asks nothing of the robots.
	Abreast bool
}

// LongestMove is how much of a leg is taken at once, in metres: a longer one counts as equal parts.
// Only what is seen all along a part counts as seen during it.
const LongestMove = 0.6

// A Schedule is a sweep or a tour. It may be driven in the order of its list, or in any other that keeps each
// step's After, at any pace up to the robots' speed. The robots scan once before they begin, and once when all is done.
type Schedule []Step

// Metres is how far all robots drive together.
func (s Schedule) Metres() (metres float64) {
	for _, step := range s {
		metres += step.Path.Length()
	}
	return metres
}

// Movers lists the robots that have a step, in rising order.
func (s Schedule) Movers() (robots []int) {
	for _, step := range s {
		robots = append(robots, step.Robot)
	}
	slices.Sort(robots)
	return slices.Compact(robots)
}
