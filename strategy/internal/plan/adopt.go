package plan

import (
	"slices"

	"quarry/game"
	"quarry/strategy/internal/space"
)

// A Locator returns the block of a space that stands for a state of the game, its place there, and the frame in which it does.
type Locator func(game.State) (b *space.Block, place, frame int)

// Adopt uses the plan up, and moves its entries and roots into a space for the same game, as [Move] does.
func (p *Plan) Adopt(into *space.Space, locate Locator) error {
	if err := Move(p.Space, p.Alphas, p.Points, into, locate); err != nil {
		return err
	}
	for i, r := range p.Space.Roots {
		into.Roots[i].Alpha, into.Roots[i].Cover = r.Alpha, r.Cover
	}
	return nil
}

// Move takes entries from one space into another for the same game, whose blocks may be larger and whose corners
// are no higher. An alpha is 0, and a point has no weight, at the states that it gains.
func Move(from *space.Space, alphas []*space.Alpha, points []*space.Point, into *space.Space, locate Locator) error {
	var room space.Room
	moves := make([]*move, len(from.Blocks))
	for i, b := range from.Blocks {
		if b.SameAs == nil {
			continue
		}
		m, frame := &move{folding: into.Folding, from: b, places: make([]int, len(b.States))}, 0
		for j, s := range b.States {
			m.to, m.places[j], frame = locate(s.State)
		}
		if _, err := into.StageOf(m.to, &room); err != nil {
			return err
		}
		m.Copy, moves[i] = into.Folding.Unfold(m.to, frame, true), m
	}
	for _, a := range alphas {
		m := moves[a.Block.Number]
		a.Next = relinked(m, a.Next, func(action int) bool {
			return slices.ContainsFunc(a.Moves, func(played space.Move) bool { return played.Action == action })
		})
		a.Block, a.Values, a.Moves = m.to, m.spread(a.Values), m.foldedMoves(a.Moves)
	}
	for _, point := range points {
		m := moves[point.Block.Number]
		point.Replies, point.Next = point.Witness()
		point.Deferred = nil
		point.Next = relinked(m, point.Next, func(action int) bool { return slices.Index(m.Folded, m.Folded[action]) == action })
		point.Block, point.Vector = m.to, m.spread(point.Vector)
		for i := range point.Replies {
			point.Replies[i].State = int32(m.places[point.Replies[i].State])
		}
		point.Block.Points.Add(point)
	}
	// Searches may be running, and must meet no entry that names one which has not moved yet.
	for _, a := range alphas {
		a.Block.Alphas.Add(a)
	}
	return nil
}

// A move takes a block of the plan to the block of the space that stands for it.
type move struct {
	folding  space.Folding
	from, to *space.Block
	places   []int
	space.Copy
}

// spread lays the coordinates of states out over the new block, and keeps any after them.
func (m *move) spread(coordinates []float64) []float64 {
	spread := slices.Concat(make([]float64, len(m.to.States)), coordinates[len(m.places):])
	for i, place := range m.places {
		spread[place] = coordinates[i]
	}
	return spread
}

func (m *move) foldedMoves(moves []space.Move) (folded []space.Move) {
	for _, played := range moves {
		played.Action = m.Folded[played.Action]
		if i := slices.IndexFunc(folded, func(other space.Move) bool { return other.Action == played.Action }); i >= 0 {
			folded[i].Weight += played.Weight
		} else {
			folded = append(folded, played)
		}
	}
	return folded
}

// relinked returns the shares of the actions that are wanted, along the new block's links. The two blocks need not agree on which actions are alike.
func relinked[E space.Entry](m *move, shares []space.Share[E], wanted func(action int) bool) (moved []space.Share[E]) {
	for action, first := range m.SameAs {
		if !wanted(action) {
			continue
		}
		for _, l := range m.Links {
			if int(l.Action) != first {
				continue
			}
			for _, share := range space.SharesAlong(shares, int32(m.from.LinkOf(m.from.SameAs[action], m.folding.Seen(m.to, l)))) {
				share.Link = l.Folded
				moved = append(moved, share)
			}
		}
	}
	space.SortByLink(moved)
	return moved
}
