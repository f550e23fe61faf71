// Package plots draws a plan: its floor, its classifier's regions, its bounds over the course of the solve, and an episode.
// Each picture is a file here: it lays what it shows over a scene, and sets that on paper.
package plots

import (
	"fmt"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/internal/scene"
	"quarry/internal/scene/paper"
)

// Floor draws a site: the walls, the cells or the graph, and the starts.
func Floor(site layout.Site) paper.Figure {
	const mostStarts = 4 // more of the evader's would hide the places
	g := scene.NewGround(site.Layout())
	s, keys := g.Scene(g.Legible(34, 520, 1100)), paper.RobotKeys(g, "'s start")
	explanation := fmt.Sprintf("%d places and %d one-way edges, on %.1f m by %.1f m.", len(g.Places), len(g.Edges), g.Bounds.Size().X, g.Bounds.Size().Y)
	if g.Cells != nil {
		explanation = fmt.Sprintf("%d by %d cells.", g.Cells.Columns(), g.Cells.Rows())
	}
	var firsts []geometry.Vec
	for i, robot := range g.Robots {
		firsts = append(firsts, robot.Starts[0])
		if robot.Evader && len(robot.Starts) > mostStarts {
			keys = slices.Delete(keys, i, i+1)
			explanation += fmt.Sprintf(" The evader has %d starts.", len(robot.Starts))
			continue
		}
		for _, at := range robot.Starts {
			s.Robot(i, at)
		}
	}
	s.Light(firsts)
	s.NamePlaces()
	keys = append(keys, paper.GroundKeys(g, "in sight at the start")...)
	return paper.Titled("The floor", explanation, paper.WithLegend(paper.MapWithAxes(s), 300, keys))
}
