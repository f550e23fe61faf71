package plots

import (
	"context"

	"quarry/game"
	"quarry/internal/scene"
	"quarry/internal/scene/paper"
	"quarry/strategy"
)

// Sheet draws an episode, with the regions and the bounds under it.
func Sheet(ctx context.Context, plan *strategy.Plan, arena *game.Arena, evader game.Point, options EpisodeOptions) (paper.Figure, error) {
	const regionsWidth, leastBoundsWidth = 440, 430
	g, height := scene.NewGround(arena.Layout()), 290.0
	if size := g.Bounds.Size(); size.Y > 1.2*size.X {
		height = 480
	}
	regions, err := regionsFigure(arena, evader, g.Scene(g.Fit(regionsWidth-paper.AxisWidth, height-paper.AxisHeight)))
	if err != nil {
		return paper.Figure{}, err
	}
	stages, err := Episode(ctx, plan, arena, options)
	if err != nil {
		return paper.Figure{}, err
	}
	bounds := boundsFigure(plan, max(stages.Width-paper.Gutter-regions.Width, leastBoundsWidth), height)
	return paper.Grid(1, paper.Gutter, stages, paper.Grid(2, paper.Gutter, regions, bounds)), nil
}
