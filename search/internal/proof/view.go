package proof

import (
	"image"
	"math"
)

// An eye is every place that is within a doubt of a segment: wherever a robot may be at a scan, while the plan has it there.
type eye struct {
	segment
	doubt int64
}

// lit returns the floor's cells on which the intruder is seen from every place of an eye, but for other robots.
// The line to a cell's centre is what is tested: the centre is within the body of whoever stands anywhere on the cell.
func (g *Ground) lit(e eye, floor *bitmap) *bitmap {
	reach := g.sight - e.doubt - g.fatten
	around := e.bounds().grown(g.sight)
	window := image.Rect(int(floorDiv(around.low.x, g.side)), int(floorDiv(around.low.y, g.side)), int(around.high.x/g.side)+1, int(around.high.y/g.side)+1)
	lit := newBitmap(window.Inset(-1).Intersect(image.Rect(0, 0, g.grid.Columns, g.grid.Rows)))
	if reach <= 0 {
		return lit
	}
	lit = lit.mapped(func(_ uint64, across, row int) uint64 { return floor.word(across, row) })
	for row := lit.window.Min.Y; row < lit.window.Max.Y; row++ {
		for _, end := range [...]point{e.from, e.to} {
			first, last := int64(math.MaxInt32), int64(math.MaxInt32)
			if up := g.centre(image.Pt(0, row)).y - end.y; up*up <= reach*reach {
				across := floorRoot(reach*reach - up*up)
				first, last = ceilDiv(end.x-across-g.side/2, g.side), floorDiv(end.x+across-g.side/2, g.side)
			}
			lit.removeSpan(row, 0, first-1)
			lit.removeSpan(row, last+1, math.MaxInt32)
		}
	}
	if lit.Count() == 0 {
		return lit
	}
	places := e.outline(e.doubt)
	for wall := range g.walls.within(around) {
		corners := wall.grown(g.fatten).corners()
		g.shade(lit, places, corners[:])
	}
	return lit
}

// shade takes out of a view each cell whose centre a convex obstacle hides from any place of a convex eye.
//
// A point is hidden from the place e by the obstacle's point o if it is o + λ(o − e), with λ ≥ 0. So all that is hidden lies
// in the obstacle plus the cone of the directions o − e, and therefore in each half-plane that holds the obstacle and faces into the cone.
func (g *Ground) shade(view *bitmap, places, obstacle []point) {
	left, right, apart := cone(places, obstacle)
	if !apart {
		clear(view.words)
		return
	}
	type halfPlane struct {
		normal point
		least  int64
	}
	planes := make([]halfPlane, 0, 7)
	firstRow, lastRow := int64(view.window.Min.Y), int64(view.window.Max.Y-1)
	for _, normal := range [...]point{{left.y, -left.x}, {-right.y, right.x}, middle(obstacle).minus(middle(places)), {1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
		if normal.dot(left) < 0 || normal.dot(right) < 0 {
			continue
		}
		least := int64(math.MaxInt64)
		for _, corner := range obstacle {
			least = min(least, normal.dot(corner))
		}
		// From here on the plane is one of cells: normal·cell ≥ least.
		least = ceilDiv(least-normal.dot(g.centre(image.Point{})), g.side)
		switch {
		case normal.x != 0:
			planes = append(planes, halfPlane{normal, least})
		case normal.y > 0:
			firstRow = max(firstRow, ceilDiv(least, normal.y))
		default:
			lastRow = min(lastRow, floorDiv(-least, -normal.y))
		}
	}
	for row := firstRow; row <= lastRow; row++ {
		first, last := int64(0), int64(view.window.Max.X)*64
		for _, plane := range planes {
			if rest := plane.least - plane.normal.y*row; plane.normal.x > 0 {
				first = max(first, ceilDiv(rest, plane.normal.x))
			} else {
				last = min(last, floorDiv(-rest, -plane.normal.x))
			}
		}
		view.removeSpan(int(row), first, last)
	}
}

func middle(corners []point) (sum point) {
	for _, corner := range corners {
		sum = sum.plus(corner)
	}
	return point{sum.x / int64(len(corners)), sum.y / int64(len(corners))}
}

// cone returns the leftmost and the rightmost direction from a place to an obstacle's corner.
// It reports false unless all the others lie between those two, as they do where eye and obstacle do not touch.
func cone(places, obstacle []point) (left, right point, apart bool) {
	left = obstacle[0].minus(places[0])
	right = left
	for _, corner := range obstacle {
		for _, place := range places {
			if direction := corner.minus(place); left.cross(direction) > 0 {
				left = direction
			} else if right.cross(direction) < 0 {
				right = direction
			}
		}
	}
	for _, corner := range obstacle {
		for _, place := range places {
			if direction := corner.minus(place); left.cross(direction) > 0 || right.cross(direction) < 0 || direction == (point{}) {
				return left, right, false
			}
		}
	}
	return left, right, right.cross(left) > 0
}

// watched narrows a view to the cells from which the intruder cannot get out of it within some cells' walk over the floor.
// Whoever is on one of those was in the view at the last scan, or will be at the next.
func watched(lit, floor *bitmap, stride int) *bitmap {
	dark := lit.mapped(func(own uint64, across, row int) uint64 { return floor.word(across, row) &^ own })
	for range stride {
		dark = dark.dilated().and(floor)
	}
	return lit.without(dark)
}
