package raster

import "math"

// DistanceTo returns the exact distance from each cell's centre to the nearest
// marked square, in metres. It is Felzenszwalb and
// Huttenlocher's transform, with the parabolas on the squares' sides.
func (g *Grid) DistanceTo(marked []bool) []float32 {
	distance := make([]float32, len(marked)) // at first in cells, along the column
	for cell := range marked {
		switch {
		case marked[cell]:
		case cell < g.Width:
			distance[cell] = float32(g.Width + g.Height) // as good as infinite
		default:
			distance[cell] = distance[cell-g.Width] + 1
		}
	}
	for cell := len(marked) - g.Width - 1; cell >= 0; cell-- {
		distance[cell] = min(distance[cell], distance[cell+g.Width]+1)
	}
	type parabola struct{ x, height, from float64 }
	var envelope []parabola
	squared := make([]float64, g.Width)
	for first := 0; first < len(marked); first += g.Width {
		row := distance[first : first+g.Width]
		for x, cells := range row {
			gap := max(float64(cells)-0.5, 0)
			squared[x] = gap * gap
		}
		envelope = envelope[:0]
		for x := 1; x < g.Width; x++ {
			p := parabola{float64(x) - 0.5, min(squared[x-1], squared[x]), math.Inf(-1)}
			for ; len(envelope) > 0; envelope = envelope[:len(envelope)-1] {
				last := envelope[len(envelope)-1]
				if p.from = (p.height + p.x*p.x - last.height - last.x*last.x) / (2 * (p.x - last.x)); p.from > last.from {
					break
				}
			}
			envelope = append(envelope, p)
		}
		lowest := envelope
		for x := range row {
			for len(lowest) > 1 && lowest[1].from < float64(x) {
				lowest = lowest[1:]
			}
			across := float64(x) - lowest[0].x
			row[x] = float32(g.Pitch * math.Sqrt(min(squared[x], across*across+lowest[0].height)))
		}
	}
	return distance
}
