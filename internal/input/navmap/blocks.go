package navmap

import (
	"image"
	"iter"
)

// Blocks covers the pixels that belong with rectangles. Each is a
// run along a row, joined with the equal runs above it.
func Blocks(within image.Rectangle, belongs func(column, row int) bool) iter.Seq[image.Rectangle] {
	return func(yield func(image.Rectangle) bool) {
		solid := func(column, row int) bool { return image.Pt(column, row).In(within) && belongs(column, row) }
		isRun := func(left, right, row int) bool {
			for column := left; column < right; column++ {
				if !solid(column, row) {
					return false
				}
			}
			return !solid(left-1, row) && !solid(right, row)
		}
		for row := within.Min.Y; row < within.Max.Y; row++ {
			for left := within.Min.X; left < within.Max.X; left++ {
				right, top := left, row+1
				for solid(right, row) {
					right++
				}
				if right > left && !isRun(left, right, row-1) {
					for isRun(left, right, top) {
						top++
					}
					if !yield(image.Rect(left, row, right, top)) {
						return
					}
				}
				left = right
			}
		}
	}
}
