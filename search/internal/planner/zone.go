package planner

import (
	"slices"

	"quarry/internal/tiles"
)

// A zone makes an attempt clear the floor in the order of its distance from one spot. Floor beyond the zone that
// happens to be cleared is worth nothing, so no robot stays to guard it. In a hall full of furniture, that keeps one
// short line across it, where taking the largest gain each time would tie up a robot at every island.
type zone struct {
	source      tiles.Piece
	cells, step int // of all the floor round the source
	last        int // once it has grown to so many, all the floor counts
}

// drawZone picks a spot of the unseen floor that is not far from the robots.
func (a *attempt) drawZone(now *standing) *zone {
	near := slices.DeleteFunc(slices.Clone(now.unseen), func(piece tiles.Piece) bool {
		for robot := range a.posts {
			if a.distance(tiles.Patch{piece}, robot) < 3*a.search.Sight {
				return false
			}
		}
		return true
	})
	if len(near) == 0 {
		return nil
	}
	source := near[a.dice.IntN(len(near))]
	source.Bits &= -source.Bits
	copy(a.valued.Words, a.open.Words)
	a.valued.Subtract(now.unseen)
	for _, sees := range a.sees {
		a.valued.Subtract(sees)
	}
	step := (4 + 12*a.dice.Float64()) / a.area(1)
	return &zone{source: source, step: int(step), last: int((100 + 150*a.dice.Float64()) / a.area(1))}
}

// advance grows the zone until it has unseen floor. Once it is past its last size, all the floor counts and it returns nil.
func (z *zone) advance(a *attempt) *zone {
	for z != nil && a.unseenValue() == 0 {
		if z.cells += z.step; z.cells > z.last {
			copy(a.valued.Words, a.open.Words)
			return nil
		}
		a.flooder.Flood(a.spare, a.open, tiles.Patch{z.source}, z.cells)
		a.valued.Unite(a.flooder.Added)
		a.spare.Subtract(a.flooder.Added)
	}
	return z
}
