package game

import (
	"image"
	"iter"
	"math"

	"quarry/internal/navmap"
	"quarry/internal/yamlfile"
	"quarry/perception"
)

const maxObstacles = 20_000

// readMapFloor lays cells over a Nav2 map from its origin, and keeps the
// smallest block of them that holds all the free space.
func readMapFloor(v, cell yamlfile.Value, namedIn string, open opener) *floor {
	named := v.Text()
	if v.Err() != nil {
		return nil
	}
	m, err := openMap(namedIn, named, open)
	if err != nil {
		v.Failf("%w", err)
		return nil
	}
	free := freePixels(m)
	if free.Empty() {
		v.Failf("%s has no free space: check its negate and free_thresh", named)
		return nil
	}
	whole := perception.Grid{Bounds: onFloor(m, image.Rect(0, 0, m.Width, m.Height)), Cell: cell.Number()}
	space, inward := onFloor(m, free), Point{X: m.Resolution / 1000, Y: m.Resolution / 1000}
	grid := perception.Grid{Cell: whole.Cell, Bounds: Rect{
		Min: snapped(whole.CellBounds(whole.CellAt(space.Min.Add(inward))).Min),
		Max: snapped(whole.CellBounds(whole.CellAt(space.Max.Sub(inward))).Max),
	}}
	if checkCells(cell, grid); v.Err() != nil {
		return nil
	}
	var obstacles []Rect
	for block := range solidBlocks(m, pixelsUnder(m, grid.Bounds)) {
		if part, ok := overlap(onFloor(m, block), grid.Bounds); ok {
			obstacles = append(obstacles, part)
		}
		if len(obstacles) > maxObstacles {
			v.Failf("the map is too large: its obstacles take more than the limit of %d rectangles; clean up its specks, or lower its resolution", maxObstacles)
			return nil
		}
	}
	return newFloor(grid, obstacles)
}

func openMap(namedIn, named string, open opener) (*navmap.Map, error) {
	name, text, err := open(mapFile, namedIn, named, yamlfile.MaxBytes)
	if err != nil {
		return nil, err
	}
	header, err := navmap.ParseHeader(name, text)
	if err != nil {
		return nil, err
	}
	name, picture, err := open(mapImageFile, name, header.Image, navmap.MaxImageBytes)
	if err != nil {
		return nil, err
	}
	return navmap.Decode(header, name, picture)
}

// freePixels returns the smallest rectangle that holds every free pixel.
func freePixels(m *navmap.Map) (free image.Rectangle) {
	for row := range m.Height {
		for column := range m.Width {
			if m.Free(column, row) {
				free = free.Union(image.Rect(column, row, column+1, row+1))
			}
		}
	}
	return free
}

func onFloor(m *navmap.Map, pixels image.Rectangle) Rect {
	corner := func(p image.Point) Point {
		return snapped(Point{X: m.OriginX + float64(p.X)*m.Resolution, Y: m.OriginY + float64(p.Y)*m.Resolution})
	}
	return Rect{Min: corner(pixels.Min), Max: corner(pixels.Max)}
}

func pixelsUnder(m *navmap.Map, r Rect) image.Rectangle {
	pixel := func(offset float64) int { return int(math.Floor(offset / m.Resolution)) }
	return image.Rect(pixel(r.Min.X-m.OriginX), pixel(r.Min.Y-m.OriginY), pixel(r.Max.X-m.OriginX)+1, pixel(r.Max.Y-m.OriginY)+1).
		Intersect(image.Rect(0, 0, m.Width, m.Height))
}

// solidBlocks covers the pixels that are not free with rectangles. Each is a
// run along a row, joined with the equal runs above it.
func solidBlocks(m *navmap.Map, within image.Rectangle) iter.Seq[image.Rectangle] {
	return func(yield func(image.Rectangle) bool) {
		solid := func(column, row int) bool { return image.Pt(column, row).In(within) && !m.Free(column, row) }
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
