package search

import (
	"context"
	"errors"
	"fmt"
	"image"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/search/internal/proof"
	"quarry/search/internal/schedule"
)

// ErrUnproved marks a plan that can be read, but does not keep its promise.
var ErrUnproved = errors.New("the plan does not keep its promise")

// ReadPlan reads a plan file, and proves its promise and its blind spots from the map's pixels.
// It takes no figure from the file.
func ReadPlan(ctx context.Context, path string) (*Plan, error) {
	plan, err := readUnproved(path)
	if err != nil {
		return nil, err
	}
	if err := plan.prove(ctx, nil); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return plan, nil
}

func (p *Plan) prove(ctx context.Context, watch proof.Watch) error {
	prover, err := proof.New(ctx, p.game, p.blind)
	switch {
	case err != nil:
	case p.promise == Sure:
		err = prover.Sweep(ctx, p.steps, watch)
	default:
		err = prover.Tour(ctx, p.steps, watch)
	}
	if err == nil && p.promise == Likely && watch == nil {
		err = p.proveRounds(ctx, prover)
	}
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("%w: %w", ErrUnproved, err)
	}
	return err
}

// Unseen goes through the proof again, and returns the floor that is still unseen after each of some numbers of steps.
// In a sweep, that is where the intruder may be. In a tour, it is what no robot has seen yet.
func (p *Plan) Unseen(ctx context.Context, stepsDone ...int) ([][]game.Rect, error) {
	unseen := make([][]game.Rect, len(stepsDone))
	err := p.prove(ctx, func(step int, region schedule.Region) {
		for i, done := range stepsDone {
			if done == step+1 {
				unseen[i] = rectsOf(schedule.GridOf(p.game), region)
			}
		}
	})
	return unseen, err
}

// rectsOf covers a region with one rectangle for each run of cells in a row.
func rectsOf(grid schedule.Grid, region schedule.Region) (rects []game.Rect) {
	corner := func(column, row int) game.Point {
		return grid.Origin.Add(geometry.Vec{X: float64(column), Y: float64(row)}.Scale(grid.Side))
	}
	for row := range grid.Rows {
		for column := 0; column < grid.Columns; column++ {
			first := column
			for column < grid.Columns && region.Has(image.Pt(column, row)) {
				column++
			}
			if column > first {
				rects = append(rects, game.Rect{Min: corner(first, row), Max: corner(column, row+1)})
			}
		}
	}
	return rects
}

// FloorArea is that of the cells in which a search's intruder may have its centre, in square metres.
func FloorArea(ctx context.Context, search *game.Search) (float64, error) {
	ground, err := proof.NewGround(ctx, search)
	if err != nil {
		return 0, err
	}
	side := schedule.GridOf(search).Side
	return float64(ground.Floor().Count()) * side * side, nil
}
