// Package tiles holds sets of cells as squares of eight by eight, a word for each, so that one instruction
// works on 64 cells that lie together.
package tiles

import (
	"image"
	"iter"
	"math/bits"
	"slices"
)

// Side is the number of cells along a tile. Bit 8y + x of a word is the cell in column x and row y.
const Side = 8

const (
	leftColumn  = 0x0101010101010101
	rightColumn = leftColumn << 7
)

// A Board numbers the tiles that cover a grid, row by row. A ring of tiles round it stays empty, so every tile in use has four neighbours.
type Board struct{ Across, Up int32 }

// NewBoard returns the board for a grid of some size.
func NewBoard(columns, rows int) Board {
	return Board{int32((columns+Side-1)/Side + 2), int32((rows+Side-1)/Side + 2)}
}

// Tile returns the tile in a column and a row of tiles, which count from the grid's corner.
func (b Board) Tile(column, row int) int32 { return int32(row+1)*b.Across + int32(column+1) }

// Corner returns a tile's lower left cell.
func (b Board) Corner(tile int32) image.Point {
	return image.Pt(int(tile%b.Across-1)*Side, int(tile/b.Across-1)*Side)
}

// A Set has a word for each tile of its board.
type Set struct {
	Board
	Words []uint64
}

// NewSet returns an empty set.
func (b Board) NewSet() Set { return Set{b, make([]uint64, b.Across*b.Up)} }

// Clone returns a copy.
func (s Set) Clone() Set { return Set{s.Board, slices.Clone(s.Words)} }

// Has reports whether the set holds a cell, which may be off the board.
func (s Set) Has(cell image.Point) bool {
	if cell.X < 0 || cell.Y < 0 || cell.X/Side >= int(s.Across)-2 || cell.Y/Side >= int(s.Up)-2 {
		return false
	}
	return s.Words[s.Tile(cell.X/Side, cell.Y/Side)]&bit(cell) != 0
}

// Add puts in a cell of the grid.
func (s Set) Add(cell image.Point) { s.Words[s.Tile(cell.X/Side, cell.Y/Side)] |= bit(cell) }

func bit(cell image.Point) uint64 { return 1 << (cell.Y%Side*Side + cell.X%Side) }

// Count returns the number of cells.
func (s Set) Count() (cells int) {
	for _, word := range s.Words {
		cells += bits.OnesCount64(word)
	}
	return cells
}

// Cells yields the cells, tile by tile.
func (s Set) Cells() iter.Seq[image.Point] {
	return func(yield func(image.Point) bool) {
		for tile, word := range s.Words {
			for ; word != 0; word &= word - 1 {
				at := bits.TrailingZeros64(word)
				if !yield(s.Corner(int32(tile)).Add(image.Pt(at%Side, at/Side))) {
					return
				}
			}
		}
	}
}

// Beside returns the cells of a tile that the set holds, or that share a side with one that it holds.
func (s Set) Beside(tile int32) uint64 {
	w := s.Words
	return widen(w[tile]) | w[tile-1]&rightColumn>>7 | w[tile+1]&leftColumn<<7 | w[tile-s.Across]>>56 | w[tile+s.Across]<<56
}

func widen(word uint64) uint64 {
	return word | word<<Side | word>>Side | word&^rightColumn<<1 | word&^leftColumn>>1
}

// A Piece is some cells of one tile.
type Piece struct {
	Bits uint64
	Tile int32
}

// A Patch is a small set, as a list of pieces.
type Patch []Piece

// Patch lists the set.
func (s Set) Patch() (patch Patch) {
	for tile, word := range s.Words {
		if word != 0 {
			patch = append(patch, Piece{word, int32(tile)})
		}
	}
	return patch
}

// Count returns the number of cells.
func (p Patch) Count() (cells int) {
	for _, piece := range p {
		cells += bits.OnesCount64(piece.Bits)
	}
	return cells
}

// Unite adds a patch's cells.
func (s Set) Unite(p Patch) {
	for _, piece := range p {
		s.Words[piece.Tile] |= piece.Bits
	}
}

// Subtract takes out a patch's cells.
func (s Set) Subtract(p Patch) {
	for _, piece := range p {
		s.Words[piece.Tile] &^= piece.Bits
	}
}

// Shared returns how many of a patch's cells the set holds.
func (s Set) Shared(p Patch) (cells int) {
	for _, piece := range p {
		cells += bits.OnesCount64(s.Words[piece.Tile] & piece.Bits)
	}
	return cells
}

// Runs yields the first and the last cell of each run along a row.
func (s Set) Runs() iter.Seq2[image.Point, image.Point] {
	return func(yield func(first, last image.Point) bool) {
		right := image.Pt(1, 0)
		for first := range s.Cells() {
			if s.Has(first.Sub(right)) {
				continue
			}
			last := first
			for s.Has(last.Add(right)) {
				last.X++
			}
			if !yield(first, last) {
				return
			}
		}
	}
}
