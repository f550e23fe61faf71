package planner

import (
	"context"
	"image"
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/tiles"
	"quarry/search/internal/schedule"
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
	floor, unlit := p.open.Clone(), p.missedBy(p.lit)
	rim := p.open.NewSet()
	for cell := range unlit.Cells() {
		for _, step := range [...]image.Point{{-1, -1}, {0, -1}, {1, -1}, {-1, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}} {
			if floor.Has(cell.Add(step)) {
				rim.Add(cell.Add(step))
			}
		}
	}
	// A cell beside a blind one goes with it, if no robot can watch it.
	for blind := unlit.Patch(); ; {
		p.open.Subtract(blind)
		if err := p.narrow(ctx); err != nil {
			return err
		}
		p.unwatchable = p.missedBy(p.watched)
		if blind = within(p.unwatchable.Patch(), rim); len(blind) == 0 {
			break
		}
	}
	floor.Subtract(p.open.Patch())
	p.blind = schedule.Blind{Cells: slices.Collect(floor.Cells())}
	p.blind.Tried = p.trials(p.blind.Cells)
	return nil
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

// trials returns a node of each square that is in range of a blind cell.
func (p *Planner) trials(blind []image.Point) (tried []geometry.Vec) {
	reach := int(math.Ceil(p.search.Sight/schedule.TrialSquare)) + 1
	done, owed := map[image.Point]bool{}, map[image.Point]bool{}
	for _, cell := range blind {
		square := p.roads.Square(p.grid.Centre(cell))
		for y := -reach; y <= reach && !done[square]; y++ {
			for x := -reach; x <= reach; x++ {
				owed[square.Add(image.Pt(x, y))] = true
			}
		}
		done[square] = true
	}
	for _, node := range p.roads.Nodes[len(p.search.Robots):] {
		if square := p.roads.Square(node.At); owed[square] {
			tried, owed[square] = append(tried, node.At), false
		}
	}
	return tried
}
