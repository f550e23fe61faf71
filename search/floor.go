package search

import (
	"context"

	"quarry/game"
	"quarry/search/internal/proof"
	"quarry/search/internal/schedule"
)

// Floor returns all that the promise is about: the cells in which the intruder's centre may be, less the blind spots.
// The cells are squares of the given side, counted from the map's origin. Each rectangle is a run of them along a row.
func (p *Plan) Floor(ctx context.Context) (cells []game.Rect, side float64, err error) {
	prover, err := proof.New(ctx, p.game, p.blind)
	if err != nil {
		return nil, 0, err
	}
	grid := schedule.GridOf(p.game)
	return rectsOf(grid, prover.Open()), grid.Side, nil
}
