package plots

import (
	"context"

	"quarry/game"
	"quarry/strategy"
)

// Sheet draws an episode, with the regions and the bounds under it.
func Sheet(ctx context.Context, plan *strategy.Plan, arena *game.Arena, evader game.Point, options EpisodeOptions) (Figure, error) {
	const height, regionsWidth, leastBoundsWidth = 290, 440, 430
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
