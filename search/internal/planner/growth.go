package planner

import (
	"math"
	"math/bits"

	"quarry/internal/tiles"
	"quarry/search/internal/roadmap"
)

// A growth is a new label, with the change that it makes to the number of guards.
type growth struct {
	label
	guards int
	rim    int // how many cells longer the edge of the unseen floor gets
}

// extend follows an edge from a label. It fails if too much floor is lost on the way.
func (s *scout) extend(parent int32, edge roadmap.Edge) (grown growth, worked, ok bool) {
	from := &s.labels[parent]
	grown.label = label{edge: edge, parent: parent, robot: from.robot, length: from.length + edge.Length, cost: from.cost + s.price(edge)}
	view := s.views[edge.To]
	if len(from.difference) == 0 && len(from.front) == 0 && (s.remaining(edge.To) > 0 || s.focus.Shared(view) == 0) {
		return grown, false, true // on its way, what it sees of other shadows can only help
	}
	defer s.revert()
	for _, piece := range from.difference {
		s.unseen.Words[piece.Tile] ^= piece.Bits
		s.note(piece.Tile)
	}
	if len(from.front) > 0 && !s.leak(from, edge) {
		return grown, true, false
	}
	worked = len(from.front) > 0
	for _, piece := range view {
		if s.unseen.Words[piece.Tile]&piece.Bits != 0 {
			s.unseen.Words[piece.Tile] &^= piece.Bits
			s.note(piece.Tile)
			worked = true
		}
	}
	first := len(s.pieces)
	for _, tile := range s.changed {
		before, now := s.root.Words[tile], s.unseen.Words[tile]
		if before != now {
			s.pieces = append(s.pieces, tiles.Piece{Bits: before ^ now, Tile: tile})
			grown.gain += bits.OnesCount64(before&s.valued.Words[tile]) - bits.OnesCount64(now&s.valued.Words[tile])
			grown.onFocus += bits.OnesCount64(s.focus.Words[tile] &^ now)
		}
	}
	grown.difference = s.pieces[first:]
	if s.roams {
		first = len(s.pieces)
		s.pieces = s.frontOf(view, s.pieces)
		grown.front = s.pieces[first:]
		if grown.gain > 0 {
			grown.guards = s.guardsMade(&grown.label, view)
			for _, piece := range grown.difference {
				grown.rim += s.rim(s.unseen, piece.Tile) - s.rim(s.root, piece.Tile)
			}
		}
	}
	return grown, worked, true
}

// leak spreads the intruder past a label's front, into what the driver does not watch along an edge.
func (s *scout) leak(from *label, edge roadmap.Edge) (bearable bool) {
	during := s.along(from.edge.To, edge)
	for _, piece := range during {
		s.spare.Words[piece.Tile] = s.free.Words[piece.Tile]
		s.free.Words[piece.Tile] &^= piece.Bits
	}
	limit := from.gain + int(s.style.risk/s.area(1))
	lost := s.flooder.Flood(s.unseen, s.free, from.front, limit)
	for _, piece := range during {
		s.free.Words[piece.Tile], s.spare.Words[piece.Tile] = s.spare.Words[piece.Tile], 0
	}
	for _, piece := range s.flooder.Added {
		s.note(piece.Tile)
	}
	return lost <= limit
}

// guardsMade is how many more robots must stand guard after a drive than before it.
func (s *scout) guardsMade(l *label, view tiles.Patch) (more int) {
	s.spare.Unite(view)
	relieves := false
	for robot, held := range s.held {
		if len(held) == 0 {
			continue
		}
		var needed, covered bool
		for _, piece := range held {
			cells := piece.Bits & s.unseen.Beside(piece.Tile)
			needed, covered = needed || cells&^s.spare.Words[piece.Tile] != 0, covered || cells != 0
		}
		if robot == l.robot || !needed {
			more--
			relieves = relieves || robot != l.robot && covered
		}
	}
	s.spare.Subtract(view)
	if relieves || len(l.front) > 0 {
		more++
	}
	return more
}

// unseenValue counts the unseen cells that are valued.
func (s *scout) unseenValue() (cells int) {
	for tile, word := range s.unseen.Words {
		cells += bits.OnesCount64(word & s.valued.Words[tile])
	}
	return cells
}

func (s *scout) note(tile int32) {
	if !s.noted[tile] {
		s.noted[tile], s.changed = true, append(s.changed, tile)
	}
}

func (s *scout) revert() {
	for _, tile := range s.changed {
		s.unseen.Words[tile], s.noted[tile] = s.root.Words[tile], false
	}
	s.changed = s.changed[:0]
}

// rim is how many cleared cells of a tile lie beside some unseen floor.
func (s *scout) rim(unseen tiles.Set, tile int32) int {
	return bits.OnesCount64(unseen.Beside(tile) & s.open.Words[tile] &^ unseen.Words[tile])
}

// score is the floor that a drive clears for each metre, and less if it ties up a robot or ends where others cannot pass.
func (s *scout) score(g *growth, whole int) float64 {
	gain := s.area(min(g.gain, g.onFocus))
	if gain <= 0 || g.onFocus < whole && g.guards >= 0 && gain < min(s.area(whole)/4, s.style.least) {
		return 0
	}
	if g.onFocus == whole {
		gain += s.style.finish
	}
	if g.guards < 0 {
		gain += s.style.finish
	}
	score := gain / (max(g.cost, g.length*(1-s.style.haste)) + s.style.overhead)
	score *= math.Exp(-s.style.tension * float64(g.rim) * s.grid.Side)
	if g.guards != 0 {
		score *= math.Pow(s.style.thrift, float64(g.guards))
	}
	if s.roams && s.roads.Nodes[g.edge.To].Spare < 0.24 {
		score *= s.style.narrow
	}
	return score
}
