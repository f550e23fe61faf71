package floor

import (
	"image"
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/input/mapsite"
	"quarry/internal/input/navmap"
	"quarry/perception"
)

// A Map is a Nav2 map. Every pixel that is not free is an obstacle.
type Map struct {
	*navmap.Map // as a robot's body meets it
	solid       *navmap.Map
}

// MapOf returns the map of a site.
func MapOf(s mapsite.Site) Map { return Map{s.Drivable, s.Solid} }

func (m Map) pixels() image.Rectangle { return image.Rect(0, 0, m.Width, m.Height) }

// Extent is the floor that the image covers.
func (m Map) Extent() perception.Rect { return m.onFloor(m.pixels()) }

// FreeSpace returns the smallest rectangle that holds every free pixel, if there is one.
func (m Map) FreeSpace() (perception.Rect, bool) {
	free := m.freePixels(m.pixels())
	return m.onFloor(free), !free.Empty()
}

// Floor returns the part of the map under a grid. It reports false if the
// obstacles there take more rectangles than the limit.
func (m Map) Floor(grid perception.Grid, limit int) (*Floor, bool) {
	cover := func(belongs func(column, row int) bool) (parts []rect) {
		for block := range navmap.Blocks(m.pixelsUnder(grid.Bounds), belongs) {
			if part, ok := geometry.Overlap(m.onFloor(block), grid.Bounds); ok {
				parts = append(parts, part)
			}
			if len(parts) > limit {
				break
			}
		}
		return parts
	}
	solids := cover(func(column, row int) bool { return !m.solid.Free(column, row) })
	var keepout []rect
	if m.Map != m.solid {
		keepout = cover(m.Masked)
	}
	if len(solids)+len(keepout) > limit {
		return nil, false
	}
	f := New(grid, solids)
	f.Keepout = keepout
	if keepout != nil {
		f.Floor = geometry.NewFloor(grid.Bounds, slices.Concat(solids, keepout))
	}
	return f, true
}

// Around returns a rectangle with a rim added, cut to the image.
func (m Map) Around(r perception.Rect, rim float64) perception.Rect {
	wider := rect{Min: r.Min.Sub(point{X: rim, Y: rim}), Max: r.Max.Add(point{X: rim, Y: rim})}
	return m.onFloor(m.pixelsUnder(wider))
}

func (m Map) freePixels(within image.Rectangle) (free image.Rectangle) {
	for row := within.Min.Y; row < within.Max.Y; row++ {
		left, right := within.Min.X, within.Max.X
		for left < right && !m.Free(left, row) {
			left++
		}
		for left < right && !m.Free(right-1, row) {
			right--
		}
		free = free.Union(image.Rect(left, row, right, row+1))
	}
	return free
}

func (m Map) onFloor(pixels image.Rectangle) rect {
	// Rounded as a state's coordinates are.
	metres := func(origin float64, pixels int) float64 {
		return math.Round((origin+float64(pixels)*m.Resolution)*1e9)/1e9 + 0
	}
	corner := func(p image.Point) point { return point{X: metres(m.OriginX, p.X), Y: metres(m.OriginY, p.Y)} }
	return rect{Min: corner(pixels.Min), Max: corner(pixels.Max)}
}

func (m Map) pixelAt(p point) image.Point {
	pixel := func(offset float64) int { return int(math.Floor(offset / m.Resolution)) }
	return image.Pt(pixel(p.X-m.OriginX), pixel(p.Y-m.OriginY))
}

func (m Map) pixelsUnder(r rect) image.Rectangle {
	return image.Rectangle{Min: m.pixelAt(r.Min), Max: m.pixelAt(r.Max).Add(image.Pt(1, 1))}.Intersect(m.pixels())
}
