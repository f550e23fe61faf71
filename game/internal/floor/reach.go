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
	return m.onFloor(m.freePixels(m.Spread(starts, least).Bodies(greatest)))
}

// A Reach holds every pixel that the centre of a disc can get to, and a few that it just cannot.
type Reach struct {
	m       Map
	reached []bool
	centres image.Rectangle
	count   int
}

// Holds reports whether a point is in the reach.
func (r Reach) Holds(p perception.Point) bool {
	pixel := r.m.pixelAt(p)
	return pixel.In(r.m.pixels()) && r.reached[pixel.Y*r.m.Width+pixel.X]
}

// Area is in square metres.
func (r Reach) Area() float64 { return float64(r.count) * r.m.Resolution * r.m.Resolution }

// Bodies returns a box of pixels that holds every disc whose centre is in the reach.
func (r Reach) Bodies(radius float64) image.Rectangle {
	return r.centres.Inset(-int(radius/r.m.Resolution) - 2).Intersect(r.m.pixels())
}

// Spread returns the reach of a disc from some points on the map. It heeds no keep-out mask.
func (m Map) Spread(starts []perception.Point, radius float64) Reach {
	m.Map = m.solid

	// Wherever in a pixel a robot's centre is, its body touches the pixels at these offsets.
	straight := int(radius / m.Resolution)
	slant := int(radius / m.Resolution / math.Sqrt2)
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

	reach := Reach{m: m, reached: make([]bool, m.Width*m.Height)}
	var front, next []image.Point
	for _, start := range starts {
		front = append(front, m.pixelAt(start))
	}
	for ; len(front) > 0; front, next = next, front[:0] {
		for _, p := range front {
			reach.centres = reach.centres.Union(image.Rect(p.X, p.Y, p.X+1, p.Y+1))
			if p.In(m.pixels()) && !reach.reached[p.Y*m.Width+p.X] {
				reach.reached[p.Y*m.Width+p.X] = true
				reach.count++
			}
			for _, step := range [...]image.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
				if enter(p.Add(step)) {
					next = append(next, p.Add(step))
				}
			}
		}
	}
	return reach
}
