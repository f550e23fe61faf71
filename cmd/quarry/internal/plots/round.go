package plots

import (
	"cmp"
	"fmt"
	"slices"

	"quarry/cmd/quarry/internal/explain"
	"quarry/internal/scene"
	"quarry/internal/scene/paper"
	"quarry/search"
)

// A way is one of the courses that a round may take, up to where the team turns back.
type way struct {
	stages []search.Stage
	chance float64
}

func waysOn(from search.Stage, sofar way) (ways []way) {
	stages, chances := from.Choices()
	for i, stage := range stages {
		if stage.EndsAtBase() {
			return []way{sofar}
		}
		ways = append(ways, waysOn(stage, way{append(slices.Clip(sofar.stages), stage), sofar.chance * chances[i]})...)
	}
	return ways
}

// Round draws a likely plan's base, and the likeliest ways through its round, in so many panels at the most.
func Round(plan *search.Plan, panels int) paper.Figure {
	base := plan.FirstStage()
	ways := waysOn(base, way{chance: 1})
	slices.SortStableFunc(ways, func(a, b way) int { return cmp.Compare(b.chance, a.chance) })
	shown := ways[:min(len(ways), panels-1)]
	g := scene.NewGround(plan.Game().Layout())
	scale, columns := panelsFor(g, len(shown)+1)
	panel := func(title, remark string, stages ...search.Stage) paper.Figure {
		s, end := g.Scene(scale), base
		for _, end = range stages {
			for _, step := range end.Steps() {
				s.Ways("tracks", scene.TrackLine, step.Path)
			}
		}
		s.Light(end.Stands())
		markBlind(s, plan)
		s.Team(end.Stands())
		return paper.Captioned(title, remark, paper.Map(s))
	}
	figures := []paper.Figure{panel("The base", "the intruder picks a shadow")}
	for i, w := range shown {
		took := w.stages[len(w.stages)-1].Seconds() - base.Seconds()
		figures = append(figures, panel(fmt.Sprint("Way ", i+1), fmt.Sprintf("in %.0f%% of rounds, %s", 100*w.chance, explain.Duration(took)), w.stages...))
	}
	keys := slices.Concat([]paper.Key{paper.LineKey("driven from the base", scene.TrackLine)}, searchKeys(g, plan, "in sight"))
	explanation := fmt.Sprintf("In each round the team draws one of %d ways, and drives back. The chance of a find is at least 90%% after %s.",
		len(ways), explain.Duration(plan.SecondsTo(0.9)))
	return paper.Titled("A likely search", explanation, paper.WithLegend(paper.Grid(columns, 14, figures...), 480, keys))
}
