package plots

import (
	"context"

	"quarry/game"
	"quarry/strategy"
)

// Sheet draws an episode, with the regions and the bounds under it.
func Sheet(ctx context.Context, plan *strategy.Plan, arena *game.Arena, evader game.Point, options EpisodeOptions) (Figure, error) {
	const regionsWidth, leastBoundsWidth = 440, 430
	height := 290.0
	if size := arena.Grid().Bounds.Size(); arena.Graph() != nil && size.Y > 1.2*size.X {
		height = 480
	}
	regions, err := regionsFigure(arena, evader, regionsWidth, height)
	if err != nil {
		return Figure{}, err
	}
	stages, err := Episode(ctx, plan, arena, options)
	if err != nil {
		return Figure{}, err
	}
	bounds := boundsFigure(plan, max(stages.width-gutter-regions.width, leastBoundsWidth), height)
	return above(stages, beside(regions, bounds)), nil
}
