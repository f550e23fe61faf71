package sight

import (
	"image"
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/tiles"
)

// A sheet is a window of cells, row by row, on which one view is drawn. Its corner is a tile's.
type sheet struct {
	window  image.Rectangle
	words   int // to a row
	bits    []uint64
	spare   [3][]uint64
	inRange geometry.Rect
	shadows []shadow // the one that last held a wall comes first
}

func (s *sheet) resize(cells image.Rectangle, board tiles.Board) {
	const side = tiles.Side
	cells = cells.Intersect(image.Rect(0, 0, int(board.Across-2)*side, int(board.Up-2)*side))
	s.window = image.Rectangle{Min: cells.Min.Div(side).Mul(side), Max: cells.Max.Add(image.Pt(side-1, side-1)).Div(side).Mul(side)}
	s.words = (s.window.Dx() + 63) / 64
	s.bits = s.blank(s.bits)
}

func (s *sheet) blank(old []uint64) []uint64 {
	old = slices.Grow(old[:0], s.words*s.window.Dy())[:s.words*s.window.Dy()]
	clear(old)
	return old
}

// open begins a view with all that is in range from both ends of the eye.
func (s *sheet) open(o *Optics, e eye) {
	reach := o.reach / o.grid.Side
	s.inRange, s.shadows = geometry.Around(e.Segment, max(reach, e.radius)), s.shadows[:0]
	s.resize(image.Rect(int(s.inRange.Min.X), int(s.inRange.Min.Y), int(s.inRange.Max.X)+1, int(s.inRange.Max.Y)+1), o.board)
	for row := s.window.Min.Y; row < s.window.Max.Y && reach > 0; row++ {
		fromUp, toUp := float64(row)-e.From.Y, float64(row)-e.To.Y
		if max(math.Abs(fromUp), math.Abs(toUp)) > reach {
			continue
		}
		fromAcross, toAcross := math.Sqrt(reach*reach-fromUp*fromUp), math.Sqrt(reach*reach-toUp*toUp)
		first := int(math.Ceil(max(e.From.X-fromAcross, e.To.X-toAcross))) - s.window.Min.X
		last := int(math.Floor(min(e.From.X+fromAcross, e.To.X+toAcross))) - s.window.Min.X
		for word := range s.words {
			s.bits[(row-s.window.Min.Y)*s.words+word] = between(first-64*word, last-64*word)
		}
	}
}

// matters reports whether a wall may hide anything new. One that lies in another's shadow cannot.
func (s *sheet) matters(wall geometry.Rect) bool {
	if wall.Max.X < s.inRange.Min.X || wall.Min.X > s.inRange.Max.X || wall.Max.Y < s.inRange.Min.Y || wall.Min.Y > s.inRange.Max.Y {
		return false
	}
	for i := range s.shadows {
		if s.shadows[i].holds(wall) {
			s.shadows[i], s.shadows[i/2] = s.shadows[i/2], s.shadows[i]
			return false
		}
	}
	return true
}

// cast rubs a shadow out.
func (s *sheet) cast(shade shadow) {
	const mostKept = 96 // walls come nearest first, and the later shadows are too thin to hold many
	if len(s.shadows) < mostKept {
		s.shadows = append(s.shadows, shade)
	}
	left := float64(s.window.Min.X)
	lowest, highest := max(shade.box.Min.X, left), min(shade.box.Max.X, float64(s.window.Max.X-1))
	firstRow, lastRow := int(math.Ceil(max(shade.box.Min.Y, float64(s.window.Min.Y)))), int(math.Floor(min(shade.box.Max.Y, float64(s.window.Max.Y-1))))
	for row, met := firstRow, false; row <= lastRow; row++ {
		first, last := shade.left.span(float64(row), lowest, highest)
		if first, last = shade.right.span(float64(row), first, last); first > last {
			if met {
				return // it is convex
			}
			continue
		}
		met = true
		from, to := int(math.Ceil(first-left)), int(last-left)
		line := s.bits[(row-s.window.Min.Y)*s.words:]
		for word := from / 64; word <= to/64; word++ {
			line[word] &^= between(from-64*word, to-64*word)
		}
	}
}

// patch returns the floor's cells that are on the sheet.
func (s *sheet) patch(floor tiles.Set) tiles.Patch {
	var scratch [256]tiles.Piece
	patch := scratch[:0]
	for y := 0; y < s.window.Dy(); y += tiles.Side {
		for x := 0; x < s.window.Dx(); x += tiles.Side {
			tile := floor.Tile((s.window.Min.X+x)/tiles.Side, (s.window.Min.Y+y)/tiles.Side)
			if floor.Words[tile] == 0 {
				continue
			}
			var cells uint64
			for row := range tiles.Side {
				cells |= s.bits[(y+row)*s.words+x/64] >> (x % 64) & 0xff << (tiles.Side * row)
			}
			if cells &= floor.Words[tile]; cells != 0 {
				patch = append(patch, tiles.Piece{Bits: cells, Tile: tile})
			}
		}
	}
	return append(tiles.Patch{}, patch...)
}

// draw puts a tile's cells into rows that are laid out like the sheet's.
func (s *sheet) draw(rows []uint64, corner image.Point, cells uint64) {
	at := corner.Sub(s.window.Min)
	for i := at.Y*s.words + at.X/64; cells != 0; i, cells = i+s.words, cells>>tiles.Side {
		rows[i] |= cells & 0xff << (at.X % 64)
	}
}

// narrow takes out of a view whatever is within some steps, over the floor, of floor that the view lacks.
func (s *sheet) narrow(lit tiles.Patch, floor tiles.Set, steps int) tiles.Patch {
	var bounds image.Rectangle
	for _, piece := range lit {
		corner := floor.Corner(piece.Tile)
		bounds = bounds.Union(image.Rectangle{Min: corner, Max: corner.Add(image.Pt(tiles.Side, tiles.Side))}.Inset(-1))
	}
	s.resize(bounds, floor.Board)
	for i := range s.spare {
		s.spare[i] = s.blank(s.spare[i])
	}
	ground, dark, wide := s.spare[0], s.spare[1], s.spare[2]
	for _, piece := range lit {
		s.draw(s.bits, floor.Corner(piece.Tile), piece.Bits)
	}
	for y := s.window.Min.Y; y < s.window.Max.Y; y += tiles.Side {
		for x := s.window.Min.X; x < s.window.Max.X; x += tiles.Side {
			s.draw(ground, image.Pt(x, y), floor.Words[floor.Tile(x/tiles.Side, y/tiles.Side)])
		}
	}
	for i := range dark {
		dark[i] = ground[i] &^ s.bits[i]
	}
	for range steps {
		s.widen(wide, dark)
		for i := range dark {
			dark[i] = wide[i]
			if i >= s.words {
				dark[i] |= wide[i-s.words]
			}
			if i+s.words < len(dark) {
				dark[i] |= wide[i+s.words]
			}
			dark[i] &= ground[i]
		}
	}
	for i := range dark {
		s.bits[i] &^= dark[i]
	}
	return s.patch(floor)
}

// widen adds each cell's two neighbours along its row.
func (s *sheet) widen(wide, rows []uint64) {
	for start := 0; start < len(rows); start += s.words {
		for i := start; i < start+s.words; i++ {
			wide[i] = rows[i] | rows[i]<<1 | rows[i]>>1
			if i > start {
				wide[i] |= rows[i-1] >> 63
				wide[i-1] |= rows[i] << 63
			}
		}
	}
}
