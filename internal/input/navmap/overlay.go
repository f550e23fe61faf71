package navmap

import (
	"image"
	"math"
	"slices"

	"quarry/internal/geometry"
)

// Bounds returns the rectangle that the image covers.
func (m *Map) Bounds() geometry.Rect {
	origin := geometry.Vec{X: m.OriginX, Y: m.OriginY}
	return geometry.Rect{Min: origin, Max: origin.Add(geometry.Vec{X: float64(m.Width), Y: float64(m.Height)}.Scale(m.Resolution))}
}

// Occupied reports whether a pixel is a known obstacle.
func (m *Map) Occupied(column, row int) bool { return m.at(column, row) == occupied }

// Masked reports whether a pixel would be free, but for the mask of [Map.WithKeepout].
func (m *Map) Masked(column, row int) bool { return m.at(column, row) == masked }

func (m *Map) clone() *Map {
	c := *m
	c.pixels = slices.Clone(m.pixels)
	return &c
}

// WithWalls returns the map with every pixel occupied that a wall touches.
// Those pixels join by their sides, so no line slips between two of them.
func (m *Map) WithWalls(walls []geometry.Segment) *Map {
	if len(walls) == 0 {
		return m
	}
	walled := m.clone()
	for _, wall := range walls {
		m.trace(wall, func(column, row int) { walled.set(column, row, occupied) })
	}
	return walled
}

// Touches reports whether any of a wall is on the image.
func (m *Map) Touches(wall geometry.Segment) (touches bool) {
	m.trace(wall, func(int, int) { touches = true })
	return touches
}

func (m *Map) trace(wall geometry.Segment, visit func(column, row int)) {
	const rim = geometry.Rounding
	box, step := geometry.Around(wall, rim), wall.To.Sub(wall.From)
	under := m.Under(box)
	for column := under.Min.X; column < under.Max.X; column++ {
		part := box
		if step.X != 0 {
			left := m.OriginX + float64(column)*m.Resolution
			at := func(x float64) geometry.Vec {
				return wall.From.Add(step.Scale(min(max((x-wall.From.X)/step.X, 0), 1)))
			}
			part = geometry.Around(geometry.Segment{From: at(left - rim), To: at(left + m.Resolution + rim)}, rim)
		}
		part.Min.X, part.Max.X = box.Min.X, box.Max.X
		rows := m.Under(part)
		for row := rows.Min.Y; row < rows.Max.Y; row++ {
			visit(column, row)
		}
	}
}

// Under returns the pixels that a rectangle touches.
func (m *Map) Under(r geometry.Rect) image.Rectangle {
	index := func(offset float64, count int) int {
		return int(min(max(math.Floor(offset/m.Resolution), -1), float64(count)))
	}
	pixel := func(p geometry.Vec) image.Point {
		return image.Pt(index(p.X-m.OriginX, m.Width), index(p.Y-m.OriginY, m.Height))
	}
	return image.Rectangle{pixel(r.Min), pixel(r.Max).Add(image.Pt(1, 1))}.Intersect(image.Rect(0, 0, m.Width, m.Height))
}

// WithKeepout returns the map that a robot's body must keep to, and how many pixels the mask took from the free
// floor. As in Nav2's keep-out filter, only a mask's occupied pixels bar the way. A pixel that is partly under one is lost whole.
func (m *Map) WithKeepout(mask *Map) (barred *Map, lost int) {
	barred = m.clone()
	inset := min(m.Resolution, mask.Resolution) / 1000 // pixels that only abut do not overlap
	for row := range mask.Height {
		bottom := mask.OriginY + float64(row)*mask.Resolution
		for left := 0; left < mask.Width; left++ {
			right := left
			for right < mask.Width && mask.Occupied(right, row) {
				right++
			}
			if right > left {
				lost += barred.mask(m.Under(geometry.Rect{
					Min: geometry.Vec{X: mask.OriginX + float64(left)*mask.Resolution + inset, Y: bottom + inset},
					Max: geometry.Vec{X: mask.OriginX + float64(right)*mask.Resolution - inset, Y: bottom + mask.Resolution - inset},
				}))
			}
			left = right
		}
	}
	return barred, lost
}

func (m *Map) mask(pixels image.Rectangle) (lost int) {
	for row := pixels.Min.Y; row < pixels.Max.Y; row++ {
		for column := pixels.Min.X; column < pixels.Max.X; column++ {
			if m.Free(column, row) {
				m.set(column, row, masked)
				lost++
			}
		}
	}
	return lost
}
