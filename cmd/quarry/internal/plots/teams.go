package plots

import (
	"fmt"
	"slices"

	"quarry/cmd/quarry/internal/explain"
	"quarry/internal/scene"
	"quarry/internal/scene/paper"
	"quarry/search"
)

// Teams draws a panel for each plan of [search.Size]: the floor that defeats a team that is too small, and else its sweep.
func Teams(plans []*search.Plan) paper.Figure {
	largest := plans[len(plans)-1]
	g := scene.NewGround(largest.Game().Layout())
	scale, columns := panelsFor(g, len(plans))
	var figures []paper.Figure
	for _, plan := range plans {
		s, remark := g.Scene(scale), "a sweep of "+explain.Duration(plan.Seconds())
		if shortfall := plan.Shortfall(); shortfall != nil {
			s.Light(shortfall.Guards)
			shadeUnseen(s, shortfall.Unseen)
			s.Team(shortfall.Guards)
			remark = "no sweep was found"
			if len(shortfall.Unseen) > 0 {
				remark = fmt.Sprintf("%.1f m² defeat a sweep", explain.Area(shortfall.Unseen))
			}
		} else {
			for _, step := range plan.Steps() {
				s.Ways("tracks", scene.TrackLine, step.Path)
			}
			s.Team(startsOf(plan.Game()))
		}
		markBlind(s, plan)
		title := fmt.Sprintf("%s: %s", explain.Robots(len(plan.Game().Robots)), plan.Promise())
		figures = append(figures, paper.Captioned(title, remark, paper.Map(s)))
	}
	keys := []paper.Key{paper.Swatch("left unseen by the best attempt", scene.UnseenColour, scene.Stroke{}), paper.LineKey("the sweep", scene.TrackLine)}
	keys = slices.Concat(keys, searchKeys(g, largest, "what the robots must go on watching"))
	return paper.Titled("How many robots?", explain.Teams(plans), paper.WithLegend(paper.Grid(columns, 14, figures...), 480, keys))
}
