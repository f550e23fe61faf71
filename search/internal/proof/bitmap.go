package proof

import (
	"image"
	"iter"
	"math/bits"
	"slices"
)

// A bitmap is a set of the cells in a window. Its words line up with those of every other bitmap.
type bitmap struct {
	window image.Rectangle // in words across, and in rows up
	words  []uint64
}

// newBitmap returns an empty set whose window holds the given cells.
func newBitmap(cells image.Rectangle) *bitmap {
	window := image.Rect(cells.Min.X>>6, cells.Min.Y, (cells.Max.X+63)>>6, cells.Max.Y)
	return &bitmap{window, make([]uint64, window.Dx()*window.Dy())}
}

func (b *bitmap) empty() *bitmap { return &bitmap{b.window, make([]uint64, len(b.words))} }
func (b *bitmap) clone() *bitmap { return &bitmap{b.window, slices.Clone(b.words)} }

func (b *bitmap) index(across, row int) int {
	return (row-b.window.Min.Y)*b.window.Dx() + across - b.window.Min.X
}

func (b *bitmap) word(across, row int) uint64 {
	if w := b.window; across < w.Min.X || across >= w.Max.X || row < w.Min.Y || row >= w.Max.Y {
		return 0
	}
	return b.words[b.index(across, row)]
}

// Has implements [schedule.Region].
func (b *bitmap) Has(cell image.Point) bool { return b.word(cell.X>>6, cell.Y)>>(cell.X&63)&1 != 0 }

// Count implements [schedule.Region].
func (b *bitmap) Count() (cells int) {
	for _, word := range b.words {
		cells += bits.OnesCount64(word)
	}
	return cells
}

// add and remove take a cell in the window.
func (b *bitmap) add(cell image.Point) { b.words[b.index(cell.X>>6, cell.Y)] |= 1 << (cell.X & 63) }
func (b *bitmap) remove(cell image.Point) {
	b.words[b.index(cell.X>>6, cell.Y)] &^= 1 << (cell.X & 63)
}

// removeSpan takes out the cells of a row from first to last, as far as the window holds them.
func (b *bitmap) removeSpan(row int, first, last int64) {
	first, last = max(first, int64(b.window.Min.X)*64), min(last, int64(b.window.Max.X)*64-1)
	if row < b.window.Min.Y || row >= b.window.Max.Y || first > last {
		return
	}
	for across := first >> 6; across <= last>>6; across++ {
		b.words[b.index(int(across), row)] &^= (^uint64(0) << max(first-across*64, 0)) & (^uint64(0) >> max(across*64+63-last, 0))
	}
}

// mapped returns the set, in b's window, whose words a function gives.
func (b *bitmap) mapped(word func(own uint64, across, row int) uint64) *bitmap {
	result, i := b.empty(), 0
	for row := b.window.Min.Y; row < b.window.Max.Y; row++ {
		for across := b.window.Min.X; across < b.window.Max.X; across, i = across+1, i+1 {
			result.words[i] = word(b.words[i], across, row)
		}
	}
	return result
}

func (b *bitmap) and(c *bitmap) *bitmap {
	return b.mapped(func(own uint64, across, row int) uint64 { return own & c.word(across, row) })
}

func (b *bitmap) without(c *bitmap) *bitmap {
	return b.mapped(func(own uint64, across, row int) uint64 { return own &^ c.word(across, row) })
}

// dilated adds the eight neighbours of each cell, as far as the window holds them.
func (b *bitmap) dilated() *bitmap {
	tall := b.mapped(func(own uint64, across, row int) uint64 { return own | b.word(across, row-1) | b.word(across, row+1) })
	return tall.mapped(func(own uint64, across, row int) uint64 {
		return own | own<<1 | own>>1 | tall.word(across-1, row)>>63 | tall.word(across+1, row)<<63
	})
}

func (b *bitmap) cells() iter.Seq[image.Point] {
	return func(yield func(image.Point) bool) {
		for i, word := range b.words {
			for ; word != 0; word &= word - 1 {
				across, row := b.window.Min.X+i%b.window.Dx(), b.window.Min.Y+i/b.window.Dx()
				if !yield(image.Pt(across*64+bits.TrailingZeros64(word), row)) {
					return
				}
			}
		}
	}
}

// sides lead to a cell's four neighbours. Whoever passes through a corner is in all four cells that meet there.
var sides = [4]image.Point{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}}

// flood adds the seeds that enter admits, and all cells that they lead to through such cells. Enter is asked only of cells that b lacks.
func (b *bitmap) flood(seeds iter.Seq[image.Point], enter func(image.Point) bool) {
	var queue []image.Point
	visit := func(cell image.Point) {
		if !b.Has(cell) && enter(cell) {
			b.add(cell)
			queue = append(queue, cell)
		}
	}
	for seed := range seeds {
		for visit(seed); len(queue) > 0; queue = queue[1:] {
			for _, side := range sides {
				visit(queue[0].Add(side))
			}
		}
	}
}
