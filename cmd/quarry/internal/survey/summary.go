package survey

import (
	"fmt"
	"math"

	"quarry/cmd/quarry/internal/survey/internal/notes"
)

// Summary gives the survey's figures, and all that it chose, in a few lines.
func (s *Survey) Summary() string {
	var starts []string
	for _, p := range s.Starts {
		starts = append(starts, fmt.Sprintf("[%.2f, %.2f]", p.X, p.Y))
	}
	team := "The pursuers start at"
	if len(starts) == 1 {
		team = "The pursuer starts at"
	}
	chosen := fmt.Sprintf("%s %s; --dock chooses starts. The sight is %g m; --sight changes it.", team, notes.And(starts), s.Sight)
	g := s.Graph
	if g == nil {
		return fmt.Sprintf("A search of %.0f m² of floor, for an intruder of radius %g m.\n%s", s.Area(), intruderRadius, chosen)
	}
	percent := func(share float64) float64 { return math.Floor(1000*share) / 10 }
	return fmt.Sprintf("%s. A robot's rim stays at least %.2f m from obstacles.\n%s\nThe places have %.1f%% of the floor in a clear line, and %.1f%% within the sight.",
		g.size(), math.Floor(100*g.Clearance)/100, chosen, percent(g.Coverage), percent(g.CoverageInSight))
}

// size counts the edges as the graph's file and the JSON do.
func (g *Graph) size() string {
	return fmt.Sprintf("%d places and %d edges, which are %d ways in both directions", len(g.Places), 2*len(g.Edges), len(g.Edges))
}
