package main

import (
	"quarry/cmd/quarry/internal/plots"
	"quarry/internal/input/badinput"
	"quarry/internal/scene/paper"
	"quarry/search"
)

func (p *plotCommand) searchFigure(c *console) (paper.Figure, error) {
	const usualPanels = 12
	if p.Picture == "regions" || p.Picture == "bounds" || p.Episode != nil || p.EvaderAt != nil {
		return paper.Figure{}, badinput.Errorf("%s: a search has no regions, bounds, numbered episodes or evader to draw; try --picture floor, or --stages", p.Plan)
	}
	g, plan, err := openSearch(c, p.Plan)
	if err == nil {
		err = checkSpares(g, p.Output)
	}
	switch {
	case err != nil:
		return paper.Figure{}, err
	case plan == nil && p.Picture == "episode":
		return paper.Figure{}, badinput.Errorf("%s: a search has no steps to draw until it is solved; give a plan, from quarry solve", p.Plan)
	case plan == nil || p.Picture == "floor":
		return plots.SearchFloor(g, plan), nil
	}
	if plan.Promise() == search.Likely && p.Picture == "all" {
		return plots.Round(plan, p.stagesOr(usualPanels)), nil
	}
	return plots.Sweep(c.ctx, plan, p.stagesOr(usualPanels))
}
