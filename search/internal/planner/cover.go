package planner

import (
	"context"
	"image"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/tiles"
)

// cover works out each node's views. It adds viewpoints for floor that none watches, and sets aside what none sees.
func (p *Planner) cover(ctx context.Context) error {
	if err := p.light(ctx); err != nil {
		return err
	}
	if err := p.narrow(ctx); err != nil {
		return err
	}
	p.addViewpoints(ctx)
	if err := p.light(ctx); err != nil {
		return err
	}
	return p.setBlindAside(ctx)
}

// light gives a view to each node that lacks one.
func (p *Planner) light(ctx context.Context) error {
	known := len(p.lit)
	p.lit = append(p.lit, make([]tiles.Patch, len(p.roads.Nodes)-known)...)
	return inParallel(ctx, known, len(p.lit), func(node int) { p.lit[node] = p.optics.Lit(p.place(int32(node)), p.open) })
}

// narrow brings all views into line with the open floor.
func (p *Planner) narrow(ctx context.Context) error {
	p.watched = make([]tiles.Patch, len(p.lit))
	return inParallel(ctx, 0, len(p.lit), func(node int) {
		p.lit[node] = within(p.lit[node], p.open)
		p.watched[node] = p.optics.Watched(p.lit[node], p.open)
	})
}

// within cuts a patch down, in place, to the cells of a set.
func within(patch tiles.Patch, set tiles.Set) tiles.Patch {
	kept := patch[:0]
	for _, piece := range patch {
		if piece.Bits &= set.Words[piece.Tile]; piece.Bits != 0 {
			kept = append(kept, piece)
		}
	}
	return kept
}

func (p *Planner) missedBy(views []tiles.Patch) tiles.Set {
	missed := p.open.Clone()
	for _, view := range views {
		missed.Subtract(view)
	}
	return missed
}

// addViewpoints tries the places round each cell that no node watches. A nook may be in full view only from a place that is not the roomiest.
func (p *Planner) addViewpoints(ctx context.Context) {
	const reach, pitch, mostTries = 1.2, 0.1, 20_000
	missed, tried := p.missedBy(p.watched), map[image.Point]bool{}
	var offsets []geometry.Vec
	for x := -reach; x <= reach; x += pitch {
		for y := -reach; y <= reach; y += pitch {
			offsets = append(offsets, geometry.Vec{X: x, Y: y})
		}
	}
	slices.SortStableFunc(offsets, func(a, b geometry.Vec) int { return int(1e6 * (a.Len() - b.Len())) })
	tries := 0
	for _, cell := range slices.Collect(missed.Cells()) {
		for _, offset := range offsets {
			if !missed.Has(cell) || tries > mostTries || ctx.Err() != nil {
				break
			}
			at := p.grid.Centre(cell).Add(offset)
			place := geometry.Segment{From: at, To: at}
			if tried[p.grid.CellAt(at)] || !p.roads.Clear(place, 0) {
				continue
			}
			tried[p.grid.CellAt(at)], tries = true, tries+1
			if view := p.optics.Watched(p.optics.Lit(place, p.open), p.open); missed.Shared(view) > 0 && p.roads.Insert(at) {
				missed.Subtract(view)
			}
		}
	}
}
