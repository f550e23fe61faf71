package main

import (
	"cmp"
	"fmt"

	"quarry/cmd/quarry/internal/explain"
	"quarry/game"
	"quarry/internal/geometry"
	"quarry/search"
)

type searchInspection struct {
	*promiseFacts
	ID        string   `json:"id,omitzero"`
	Steps     *int     `json:"steps,omitzero"`
	FloorArea float64  `json:"floor_area"`
	Robots    []string `json:"robots"`
	Sight     float64  `json:"sight"`
	Tolerance float64  `json:"tolerance"` // the least of the robots'
}

func (i *inspectCommand) inspectSearch(c *console) error {
	g, plan, err := openSearch(c, i.Plan)
	if err != nil {
		return err
	}
	area, err := search.FloorArea(c.ctx, g)
	if err != nil {
		return fmt.Errorf("%s: %w", i.Plan, err)
	}
	in := searchInspection{FloorArea: tidy(area), Sight: g.Sight, Tolerance: g.Robots[0].Tolerance}
	for _, robot := range g.Robots {
		in.Robots, in.Tolerance = append(in.Robots, robot.Name), min(in.Tolerance, robot.Tolerance)
	}
	if plan != nil {
		in.promiseFacts, in.ID, in.Steps = promiseFactsOf(plan), plan.ID(), new(len(plan.Steps()))
	}
	if i.JSON {
		return c.printJSON(in)
	}
	c.printf("Plan:          %s\n", cmp.Or(in.ID, "none yet: quarry solve makes one, and quarry size says how many robots it takes"))
	showSearchGame(c, g, area)
	if plan != nil {
		showDrives(c, plan)
		showPromise(c, plan)
	}
	return nil
}

func showSearchGame(c *console, g *game.Search, area float64) {
	bounds, who := g.Map.Bounds(), g.Intruder
	c.printf("Floor:         %.1f m², from %s to %s, in pixels of %g m\n", area, geometry.Format(bounds.Min), geometry.Format(bounds.Max), g.Map.Resolution)
	c.printf("Intruder:      radius %g m, body %g m, speed %g m/s\n", who.Radius, who.Body, who.Speed)
	c.printf("Sight:         %g m, %g times a second; the intruder gets %.3g m between two scans\n", g.Sight, g.ScanRate, who.Speed/g.ScanRate)
	for _, r := range g.Robots {
		c.printf("Robot:         %s at %s: radius %g m, tolerance %g m, %g m/s, %g rad/s\n", r.Name, geometry.Format(r.Start), r.Radius, r.Tolerance, r.Speed, r.TurnRate)
	}
}

func showDrives(c *console, plan *search.Plan) {
	steps := plan.Steps()
	for i, robot := range plan.Game().Robots {
		var count int
		var metres, seconds float64
		for _, step := range steps {
			if step.Robot == i {
				count, metres, seconds = count+1, metres+geometry.Path(step.Path).Length(), seconds+step.Ends-step.Begins
			}
		}
		if count == 0 {
			c.printf("Drive:         %s stays parked\n", robot.Name)
			continue
		}
		c.printf("Drive:         %s goes %.1f m in %s; steps: %d\n", robot.Name, metres, explain.Duration(seconds), count)
	}
}
