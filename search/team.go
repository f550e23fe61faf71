package search

import (
	"fmt"
	"math"
	"slices"

	"quarry/game"
	"quarry/internal/geometry"
)

// mostRobots is the largest team that a game may have.
const mostRobots = 12

// withRobots returns a search with robots like its last added beside the others, up to a number or until there is
// no room. It is for asking how many would do. Its source has none of them, so no plan for it may be written.
func withRobots(search *game.Search, robots int) *game.Search {
	grown := *search
	grown.Robots = slices.Clone(search.Robots)
	for len(grown.Robots) < robots {
		robot := search.Robots[len(search.Robots)-1]
		start, found := startBeside(&grown, robot.Radius+robot.Tolerance)
		if !found {
			break
		}
		robot.Name, robot.Start = fmt.Sprint("pursuer", len(grown.Robots)+1), start
		grown.Robots = append(grown.Robots, robot)
	}
	return &grown
}

// startBeside finds the nearest spot from which a robot has a straight way to one of the team, and leaves room to pass it.
func startBeside(search *game.Search, radius float64) (start game.Point, found bool) {
	const bearings, farthest = 16, 8
	floor := search.Layout().Floor
	crowded := func(other game.Searcher) bool {
		return other.Start.Distance(start) < 2*(radius+other.Radius+other.Tolerance)
	}
	for _, room := range [...]float64{2 * radius, 1.2 * radius} {
		for ring := 1; ring <= farthest; ring++ {
			for _, beside := range search.Robots {
				for bearing := range bearings {
					start = beside.Start.Add(geometry.Polar(float64(ring+1)*2.1*radius, 2*math.Pi*float64(bearing)/bearings))
					way := geometry.Segment{From: beside.Start, To: start}
					if floor.Fits(start, room) && !slices.ContainsFunc(search.Robots, crowded) && floor.Keeps(way, min(radius, floor.Clearance(beside.Start))) {
						return start, true
					}
				}
			}
		}
	}
	return start, false
}
