package tiles

import (
	"math/bits"
	"slices"
)

// A Flooder spreads sets. It keeps its lists from one flood to the next.
type Flooder struct {
	// Added holds what the last flood put in. A tile may be in it more than once.
	Added Patch
	front Patch
}

// Flood adds to a set the seeds that are open, and all open cells that they lead to across sides.
// It stops soon after it has added more cells than a limit, and returns how many it added.
func (f *Flooder) Flood(s, open Set, seeds Patch, limit int) (cells int) {
	f.Added, f.front = f.Added[:0], append(f.front[:0], seeds...)
	reach := func(tile int32, entering uint64) {
		if entering &= open.Words[tile] &^ s.Words[tile]; entering != 0 {
			f.front = append(f.front, Piece{entering, tile})
		}
	}
	for next := 0; next < len(f.front) && cells <= limit; next++ {
		tile := f.front[next].Tile
		room := open.Words[tile] &^ s.Words[tile]
		filled := fill(f.front[next].Bits&room, room)
		if filled == 0 {
			continue
		}
		s.Words[tile] |= filled
		f.Added = append(f.Added, Piece{filled, tile})
		cells += bits.OnesCount64(filled)
		reach(tile-1, filled&leftColumn<<7)
		reach(tile+1, filled&rightColumn>>7)
		reach(tile-s.Across, filled<<56)
		reach(tile+s.Across, filled>>56)
	}
	return cells
}

// fill spreads seeds through the room in one tile.
func fill(seeds, room uint64) uint64 {
	if seeds != 0 && room == ^uint64(0) {
		return room
	}
	for {
		wider := widen(seeds) & room
		if wider == seeds {
			return seeds
		}
		seeds = wider
	}
}

// Parts returns the connected parts of a set. A tile may be in a part more than once, with other cells each time.
func (f *Flooder) Parts(s Set) (parts []Patch) {
	done := s.NewSet()
	for tile, word := range s.Words {
		for left := word &^ done.Words[tile]; left != 0; left = word &^ done.Words[tile] {
			f.Flood(done, s, Patch{{left & -left, int32(tile)}}, len(s.Words)*Side*Side)
			parts = append(parts, slices.Clone(f.Added))
		}
	}
	return parts
}
