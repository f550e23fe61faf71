package survey

import (
	"cmp"
	"slices"
)

// rooms returns the middle of each room, the widest first. A room is a peak of
// openness from which every way to a higher one leads through a markedly narrower place.
func (f *floor) rooms(openness []float32) (middles []int) {
	const doorToRoom = 0.75 // the greatest ratio of their widths
	narrowest := float32(max(0.45, f.radius+0.15))
	var cells []int // the floor as it would be with no small obstacles
	for _, piece := range f.components(f.sides(), func(cell int) bool { return float64(openness[cell]) > f.radius }) {
		if slices.ContainsFunc(piece, func(cell int) bool { return f.has[cell] }) {
			cells = piece
		}
	}
	slices.SortFunc(cells, func(a, b int) int { return cmp.Or(cmp.Compare(openness[b], openness[a]), a-b) })
	// Cells join their neighbours from the most open down. Each set's root is its peak.
	parent := make([]int32, len(openness))
	peakOf := func(cell int) int {
		for int(parent[cell]) != cell {
			parent[cell] = parent[parent[cell]]
			cell = int(parent[cell])
		}
		return cell
	}
	sides := f.sides()
	for _, cell := range cells {
		parent[cell] = int32(cell)
		for _, step := range sides {
			if parent[cell+step] == 0 {
				continue
			}
			low, high := peakOf(cell), peakOf(cell+step)
			if openness[low] > openness[high] {
				low, high = high, low
			}
			if low != high && openness[low] >= narrowest && openness[cell] < doorToRoom*openness[low] {
				middles = append(middles, low)
			}
			parent[low] = int32(high)
		}
	}
	middles = append(middles, peakOf(cells[0]))
	slices.SortStableFunc(middles, func(a, b int) int { return cmp.Compare(openness[b], openness[a]) })
	return middles
}
