package proof

import (
	"image"
	"math/big"
	"math/bits"
)

// A span is some cells of a row that lie side by side, from first up to limit.
type span struct {
	row, first, limit int
	shadow            int
}

// A darkness is the floor that nobody watches at one time, cut into its connected parts.
type darkness struct {
	spans   []span    // row by row
	origins []big.Int // for each shadow, a bit for each shadow of an earlier time from which the intruder can have come
}

func darknessOf(unwatched *bitmap) darkness {
	spans := spansOf(unwatched)
	for i := range spans {
		spans[i].shadow = i
	}
	// Until the shadows are numbered, each span names an earlier span of its shadow, or itself.
	root := func(i int) int {
		for spans[i].shadow != i {
			spans[i].shadow = spans[spans[i].shadow].shadow
			i = spans[i].shadow
		}
		return i
	}
	overlaps(spans, spans, 1, func(below, above int) {
		a, b := root(below), root(above)
		spans[max(a, b)].shadow = min(a, b)
	})
	shadows := 0
	for i, s := range spans {
		if s.shadow == i {
			spans[i].shadow, shadows = shadows, shadows+1
		} else {
			spans[i].shadow = spans[s.shadow].shadow
		}
	}
	return darkness{spans, make([]big.Int, shadows)}
}

func spansOf(b *bitmap) (spans []span) {
	for i, word := range b.words {
		left, row := 64*(b.window.Min.X+i%b.window.Dx()), b.window.Min.Y+i/b.window.Dx()
		for word != 0 {
			first := bits.TrailingZeros64(word)
			limit := first + bits.TrailingZeros64(^(word >> first))
			word &= ^uint64(0) << limit
			if last := len(spans) - 1; last >= 0 && spans[last].row == row && spans[last].limit == left+first {
				spans[last].limit = left + limit
			} else {
				spans = append(spans, span{row: row, first: left + first, limit: left + limit})
			}
		}
	}
	return spans
}

// overlaps reports each span of a, and each of b, that share a cell once a is raised by some rows.
func overlaps(a, b []span, raise int, report func(inA, inB int)) {
	for i, j := 0, 0; i < len(a) && j < len(b); {
		row := a[i].row + raise
		if row == b[j].row && a[i].first < b[j].limit && b[j].first < a[i].limit {
			report(i, j)
		}
		if row < b[j].row || row == b[j].row && a[i].limit < b[j].limit {
			i++
		} else {
			j++
		}
	}
}

// afresh makes each shadow its own origin.
func (d darkness) afresh() darkness {
	for shadow := range d.origins {
		d.origins[shadow].SetBit(new(big.Int), shadow, 1)
	}
	return d
}

// then returns the darkness a moment later. The intruder gets from a shadow to each later one with which that shares a cell.
func (d darkness) then(unwatched *bitmap) darkness {
	next := darknessOf(unwatched)
	overlaps(d.spans, next.spans, 0, func(before, after int) {
		origins := &next.origins[next.spans[after].shadow]
		origins.Or(origins, &d.origins[d.spans[before].shadow])
	})
	return next
}

// leads lists, for each of so many origins, the shadows that it leads to.
func (d darkness) leads(origins int) [][]int {
	leads := make([][]int, origins)
	for origin := range leads {
		leads[origin] = []int{}
		for shadow := range d.origins {
			if d.origins[shadow].Bit(origin) == 1 {
				leads[origin] = append(leads[origin], shadow)
			}
		}
	}
	return leads
}

// firstCell returns the cell by which a shadow is numbered.
func (d darkness) firstCell(shadow int) image.Point {
	for _, s := range d.spans {
		if s.shadow == shadow {
			return image.Pt(s.first, s.row)
		}
	}
	return image.Point{}
}
