package traffic

import (
	"quarry/internal/geometry"
	"quarry/internal/layout"
)

// Marks returns each robot's first start, or a spot beside it if that is taken.
func Marks(site *layout.Layout) []geometry.Vec {
	var bodies []Body
	for _, r := range site.Robots {
		bodies = append(bodies, Body{At: r.Starts[0], Goal: r.Starts[0], Radius: r.Radius})
	}
	return NewPlanner(site.Floor, nil).Spots(bodies)
}
