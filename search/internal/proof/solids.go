package proof

import (
	"iter"
	"sort"

	"quarry/game"
)

// Solids are boxes that cover some of a map's pixels and all round the map, in the order of their lower edges.
type solids struct {
	boxes   []box
	tallest int64
}

// solidsOf joins runs of pixels along each row, and then like runs of up to a few rows.
func solidsOf(pixels *game.Pixels, solid func(column, row int) bool) solids {
	const mostRows = 32 // so that the boxes near a place are found by their lower edges
	corner := func(column, row int) point {
		return point{units(float64(column) * pixels.Resolution), units(float64(row) * pixels.Resolution)}
	}
	var s solids
	var below map[[2]int]int // for each run of the row before, its box
	for row := -1; row <= pixels.Rows; row++ {
		if row%mostRows == 0 {
			below = nil
		}
		here := map[[2]int]int{}
		for left := -1; left <= pixels.Columns; left++ {
			right := left
			for right <= pixels.Columns && solid(right, row) {
				right++
			}
			if right == left {
				continue
			}
			i, continues := below[[2]int{left, right}]
			if !continues {
				i, s.boxes = len(s.boxes), append(s.boxes, box{low: corner(left, row)})
			}
			s.boxes[i].high, here[[2]int{left, right}] = corner(right, row+1), i
			s.tallest = max(s.tallest, s.boxes[i].high.y-s.boxes[i].low.y)
			left = right
		}
		below = here
	}
	return s
}

// within yields the part of each box that lies in a window.
func (s solids) within(window box) iter.Seq[box] {
	return func(yield func(box) bool) {
		first := sort.Search(len(s.boxes), func(i int) bool { return s.boxes[i].low.y >= window.low.y-s.tallest })
		for _, b := range s.boxes[first:] {
			if b.low.y > window.high.y || b.meets(window) && !yield(b.clipped(window)) {
				return
			}
		}
	}
}
