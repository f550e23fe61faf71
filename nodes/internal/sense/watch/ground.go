package watch

import (
	"image"
	"iter"
	"math"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/internal/tiles"
)

// Rules are a search's numbers.
type Rules struct {
	Radius, Body, Speed float64 // of the intruder
	Sight               float64
}

// horizon is how far a scan is read: a little beyond what a plan expects to be seen.
func (r Rules) horizon() float64 { return r.Sight + 0.5 }

// stance is how far from its centre the outer edge of what the intruder shows may lie.
func (r Rules) stance() float64 { return 1.25 * r.Body }

// depth is how far behind the intruder's centre a beam may first meet it.
func (r Rules) depth() float64 { return min(r.Body, r.Radius/2) }

// A Ground is what is known of a floor before any scan. It never changes, so several watches may share it.
type Ground struct {
	grid
	rules     Rules
	walls     *geometry.Floor
	clearance *field
	floor     floor
}

// NewGround takes a plan's floor: rectangles of whole cells, which have the given side and count from the map's corner.
func NewGround(site *layout.Layout, cells []geometry.Rect, side float64, rules Rules) *Ground {
	bounds := site.Sight.Bounds()
	g := &Ground{rules: rules, walls: site.Sight, clearance: newField(site.Sight)}
	g.grid = grid{bounds.Min, side, int(bounds.Size().X/side) + 1, int(bounds.Size().Y/side) + 1}
	g.floor = floor{tiles.NewBoard(g.columns, g.rows).NewSet(), make([]parts, g.columns*g.rows)}
	half := geometry.Vec{X: side / 2, Y: side / 2}
	for _, run := range cells {
		for cell := range g.cellsIn(geometry.Rect{Min: run.Min.Add(half), Max: run.Max.Sub(half)}) {
			g.floor.cells.Add(cell)
			g.floor.parts[g.index(cell)] = g.roomIn(cell)
		}
	}
	return g
}

// roomIn returns the parts of a cell in which the walls leave room for the intruder's centre.
func (g *Ground) roomIn(cell image.Point) parts {
	if g.walls.Fits(g.centre(cell), g.rules.Radius+g.side) {
		return wholeCell
	}
	// A gap that only just fits the intruder may lie between the corners of a part.
	for _, radius := range [...]float64{g.rules.Radius + 1e-6, g.rules.Radius - g.side/partsAcross} {
		var room parts
		for y := range partsAcross + 1 {
			for x := range partsAcross + 1 {
				if g.walls.Fits(g.within(cell, float64(x), float64(y)), radius) {
					room |= partsRound(x, y)
				}
			}
		}
		if room != 0 {
			return room
		}
	}
	return wholeCell
}

// A grid is the plan's cells. Rows count from the bottom.
type grid struct {
	origin        geometry.Vec
	side          float64
	columns, rows int
}

func (g grid) index(cell image.Point) int { return cell.Y*g.columns + cell.X }

// within returns a point that is given in parts from a cell's corner.
func (g grid) within(cell image.Point, x, y float64) geometry.Vec {
	return g.origin.Add(geometry.Vec{X: float64(cell.X) + x/partsAcross, Y: float64(cell.Y) + y/partsAcross}.Scale(g.side))
}

func (g grid) centre(cell image.Point) geometry.Vec {
	return g.within(cell, partsAcross/2, partsAcross/2)
}

// cellAt returns the cell that holds a point. It may be off the grid.
func (g grid) cellAt(p geometry.Vec) image.Point {
	p = p.Sub(g.origin).Scale(1 / g.side)
	return image.Pt(int(math.Floor(p.X)), int(math.Floor(p.Y)))
}

// window returns the grid's cells that a rectangle meets.
func (g grid) window(r geometry.Rect) image.Rectangle {
	return image.Rectangle{Min: g.cellAt(r.Min), Max: g.cellAt(r.Max).Add(image.Pt(1, 1))}.Intersect(image.Rect(0, 0, g.columns, g.rows))
}

func (g grid) cellsIn(r geometry.Rect) iter.Seq[image.Point] {
	return func(yield func(image.Point) bool) {
		window := g.window(r)
		for y := window.Min.Y; y < window.Max.Y; y++ {
			for x := window.Min.X; x < window.Max.X; x++ {
				if !yield(image.Pt(x, y)) {
					return
				}
			}
		}
	}
}

func squareRound(p geometry.Vec, reach float64) geometry.Rect {
	return geometry.Around(geometry.Segment{From: p, To: p}, reach)
}

// length is Vec.Len without the care for overflow, which costs as much as all else in a beam.
func length(v geometry.Vec) float64 { return math.Sqrt(v.Dot(v)) }

func leftOf(v geometry.Vec) geometry.Vec { return geometry.Vec{X: -v.Y, Y: v.X} }
