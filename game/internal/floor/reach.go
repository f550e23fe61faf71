package floor

import (
	"image"
	"math"

	"quarry/perception"
)

// Reachable returns a rectangle of free space that no robot can leave, if it
// begins at one of the starts and its radius is from least to greatest. Stray
// pixels, closed rooms and rays that leak through a window do not widen it.
func (m Map) Reachable(starts []perception.Point, least, greatest float64) perception.Rect {
	m.Map = m.solid // a keep-out zone stays in the arena, for sight and lasers cross it

	// Wherever in a pixel a robot's centre is, its body touches the pixels at these offsets.
	straight := int(least / m.Resolution)
	slant := int(least / m.Resolution / math.Sqrt2)
	rim := [...]image.Point{
		{}, {X: straight}, {X: -straight}, {Y: straight}, {Y: -straight},
		{X: slant, Y: slant}, {X: -slant, Y: slant}, {X: slant, Y: -slant}, {X: -slant, Y: -slant},
	}
	inside := m.pixels().Inset(straight)
	tried := make([]bool, m.Width*m.Height)
	enter := func(p image.Point) bool {
		if !p.In(inside) || tried[p.Y*m.Width+p.X] {
			return false
		}
		tried[p.Y*m.Width+p.X] = true
		for _, offset := range &rim {
			if !m.Free(p.X+offset.X, p.Y+offset.Y) {
				return false
			}
		}
		return true
	}

	var centres image.Rectangle
	var front, next []image.Point
	for _, start := range starts {
		front = append(front, m.pixelAt(start))
	}
	for ; len(front) > 0; front, next = next, front[:0] {
		for _, p := range front {
			centres = centres.Union(image.Rect(p.X, p.Y, p.X+1, p.Y+1))
			for _, step := range [...]image.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
				if enter(p.Add(step)) {
					next = append(next, p.Add(step))
				}
			}
		}
	}
	bodies := centres.Inset(-int(greatest/m.Resolution) - 2).Intersect(m.pixels())
	return m.onFloor(m.freePixels(bodies))
}
