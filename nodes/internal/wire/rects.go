package wire

import "quarry/internal/geometry"

// PackRects lists four numbers for each rectangle: its least x and y, and then its greatest.
func PackRects(rects []geometry.Rect) []float32 {
	numbers := make([]float32, 0, 4*len(rects))
	for _, r := range rects {
		numbers = append(numbers, float32(r.Min.X), float32(r.Min.Y), float32(r.Max.X), float32(r.Max.Y))
	}
	return numbers
}

// UnpackRects undoes [PackRects]. It leaves out any rectangle whose numbers are not all there, and finite.
func UnpackRects[T float32 | float64](numbers []T) (rects []geometry.Rect) {
	for ; len(numbers) >= 4; numbers = numbers[4:] {
		a, b := geometry.Vec{X: float64(numbers[0]), Y: float64(numbers[1])}, geometry.Vec{X: float64(numbers[2]), Y: float64(numbers[3])}
		if geometry.Finite(a.X, a.Y, b.X, b.Y) {
			rects = append(rects, geometry.BoundsOf(a, b))
		}
	}
	return rects
}
