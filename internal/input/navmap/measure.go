package navmap

import (
	"image"

	"quarry/internal/geometry"
)

// Covered returns the rectangle that some pixels cover.
func (m *Map) Covered(pixels image.Rectangle) geometry.Rect {
	corner := func(p image.Point) geometry.Vec {
		return geometry.Vec{X: m.OriginX + float64(p.X)*m.Resolution, Y: m.OriginY + float64(p.Y)*m.Resolution}
	}
	return geometry.Rect{Min: corner(pixels.Min), Max: corner(pixels.Max)}
}

// FreeBounds returns the smallest rectangle that holds the free pixels that another touches, if there are any.
func (m *Map) FreeBounds(within geometry.Rect) (geometry.Rect, bool) {
	pixels := m.boundsOf(free, m.Under(within))
	return m.Covered(pixels), !pixels.Empty()
}

func (m *Map) boundsOf(kind occupancy, within image.Rectangle) (bounds image.Rectangle) {
	for row := within.Min.Y; row < within.Max.Y; row++ {
		left, right := within.Min.X, within.Max.X
		for left < right && m.at(left, row) != kind {
			left++
		}
		for left < right && m.at(right-1, row) != kind {
			right--
		}
		bounds = bounds.Union(image.Rect(left, row, right, row+1))
	}
	return bounds
}

// Clearance is the distance from a point to the nearest pixel that is not free or to the image's edge, or reach if that is less.
func (m *Map) Clearance(p geometry.Vec, reach float64) float64 {
	b := m.Bounds()
	least := max(0, min(reach, p.X-b.Min.X, p.Y-b.Min.Y, b.Max.X-p.X, b.Max.Y-p.Y))
	near := m.Under(geometry.Around(geometry.Segment{From: p, To: p}, least))
	for row := near.Min.Y; row < near.Max.Y; row++ {
		for column := near.Min.X; column < near.Max.X; column++ {
			if !m.Free(column, row) {
				least = min(least, m.Covered(image.Rect(column, row, column+1, row+1)).Distance(p))
			}
		}
	}
	return least
}
