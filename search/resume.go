package search

import (
	"context"
	"errors"
	"image"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/tiles"
	"quarry/search/internal/planner"
	"quarry/search/internal/proof"
	"quarry/search/internal/schedule"
)

// A Situation is how a search stands in its midst.
type Situation struct {
	// Game is the plan's, [game.Search.Amended] for the robots that are left and what has been met on the floor.
	Game *game.Search
	// Unseen is where the intruder may be, and NeverSeen what no robot has seen yet. With no Unseen, no sweep is tried.
	Unseen, NeverSeen []game.Rect
	// Peer has the robots also look into gaps that seem too narrow for the intruder, if those are unseen.
	// Such is the side of a crate that no laser has met yet.
	Peer bool
}

// A Sequel is the rest of a search.
type Sequel struct {
	// Promise is [Sure] or [Still]. It is proved for the floor that the robots can still see.
	Promise Promise
	Steps   []Step
	// OutOfSight is the unseen floor that they cannot, as behind a shut door, or can only glimpse, in square metres.
	OutOfSight float64
}

// Resume plans the rest of a search: a sweep of the unseen floor, or if it finds none before a given time has passed,
// a tour of what was never seen. Of the options, only Threads counts.
func (p *Plan) Resume(ctx context.Context, now Situation, limit time.Duration, options SolveOptions) (*Sequel, error) {
	const resumePatience = 100
	sweeping, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	grid := schedule.GridOf(now.Game)
	ground, err := proof.NewGround(ctx, now.Game)
	if err != nil {
		return nil, err
	}
	floor := p.lessBlindSpots(ground.Floor(), grid)
	if now.Peer {
		const deepest = 4 // cells
		gaps := regionOf(grid, slices.Concat(now.Unseen, now.NeverSeen))
		gaps.Subtract(beyond(floor, gaps, deepest).Patch())
		floor.Unite(gaps.Patch())
	}
	viewpoints, err := planner.New(ctx, now.Game, floor)
	if err != nil {
		return nil, err
	}
	try := func(ctx context.Context, viewpoints *planner.Planner, promise Promise, rects []game.Rect) (sequel *Sequel) {
		left := regionOf(grid, rects)
		prover, from := ground.Resume(viewpoints.Open(), left), viewpoints.From(left)
		const rim = 2 // cells, by which an obstacle's pixels may be wider than the obstacle
		outOfSight := float64(beyond(viewpoints.Open(), left, rim).Count()) * grid.Side * grid.Side
		look, order := from.Tour, prover.OrderTour
		if promise == Sure {
			look, order = from.Sweep, prover.OrderSweep
		}
		look(ctx, planner.Options{Robots: len(now.Game.Robots), Threads: options.Threads, Patience: resumePatience, Better: func(r planner.Result) bool {
			if !r.Complete() {
				return true
			}
			steps, err := order(context.WithoutCancel(ctx), r.Steps)
			if err == nil {
				sequel = &Sequel{promise, timedSteps(steps, steps.Timetable(now.Game)), outOfSight}
			}
			return err == nil
		}})
		return sequel
	}
	if now.Unseen != nil {
		// A nook that can only be glimpsed rules a proof out, but real lasers may well clear it.
		watchable, glimpsed := viewpoints.Watchable()
		if sweep := try(sweeping, watchable, Sure, now.Unseen); sweep != nil && (glimpsed == 0 || len(sweep.Steps) > 0) {
			sweep.OutOfSight += float64(glimpsed) * grid.Side * grid.Side
			return sweep, nil
		}
	}
	if tour := try(ctx, viewpoints, Still, now.NeverSeen); tour != nil {
		return tour, nil
	}
	return nil, errors.New("the robots found no way to see the rest: they may stand in each other's way")
}

func (p *Plan) lessBlindSpots(floor schedule.Region, grid schedule.Grid) tiles.Set {
	open, blind := regionOf(grid, rectsOf(grid, floor)), regionOf(grid, nil)
	for _, cell := range p.blind.Cells {
		blind.Add(cell)
	}
	open.Subtract(blind.Patch())
	return open
}

// regionOf returns the cells whose centres some rectangles hold.
func regionOf(grid schedule.Grid, rects []game.Rect) tiles.Set {
	region, half := tiles.NewBoard(grid.Columns, grid.Rows).NewSet(), geometry.Vec{X: grid.Side / 2, Y: grid.Side / 2}
	for _, r := range rects {
		cells := image.Rectangle{Min: grid.CellAt(r.Min.Add(half)), Max: grid.CellAt(r.Max.Add(half))}.Intersect(image.Rect(0, 0, grid.Columns, grid.Rows))
		for row := cells.Min.Y; row < cells.Max.Y; row++ {
			for column := cells.Min.X; column < cells.Max.X; column++ {
				region.Add(image.Pt(column, row))
			}
		}
	}
	return region
}

// beyond returns the cells of a set that are further from a floor than some number of cells.
func beyond(floor schedule.Region, cells tiles.Set, rim int) tiles.Set {
	far := cells.NewSet()
	for cell := range cells.Cells() {
		near := false
		for y := -rim; y <= rim && !near; y++ {
			for x := -rim; x <= rim && !near; x++ {
				near = floor.Has(cell.Add(image.Pt(x, y)))
			}
		}
		if !near {
			far.Add(cell)
		}
	}
	return far
}
