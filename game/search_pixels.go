package game

import (
	"image"
	"slices"

	"quarry/game/internal/floor"
	"quarry/internal/geometry"
	"quarry/internal/input/navmap"
	"quarry/internal/layout"
)

// Pixels are a search's map, cut to the box that holds all that a robot or the intruder can get to.
// Rows count from the bottom.
type Pixels struct {
	Columns, Rows int
	Resolution    float64 // metres to a pixel
	Origin        Point   // the lower left corner of the first pixel

	free, keptOut []bool
}

func cutPixels(m floor.Map, box image.Rectangle) *Pixels {
	p := &Pixels{Columns: box.Dx(), Rows: box.Dy(), Resolution: m.Resolution, Origin: Point{X: m.OriginX, Y: m.OriginY}}
	p.Origin = p.corner(box.Min)
	p.free, p.keptOut = make([]bool, p.Columns*p.Rows), make([]bool, p.Columns*p.Rows)
	for row := range p.Rows {
		for column := range p.Columns {
			masked := m.Masked(box.Min.X+column, box.Min.Y+row)
			p.keptOut[row*p.Columns+column] = masked
			p.free[row*p.Columns+column] = masked || m.Free(box.Min.X+column, box.Min.Y+row)
		}
	}
	return p
}

// Free reports whether a pixel is free: on the map, known to be empty, and under none of arena.walls.
func (p *Pixels) Free(column, row int) bool {
	return p.holds(column, row) && p.free[row*p.Columns+column]
}

// KeptOut reports whether arena.keepout covers any of a free pixel.
func (p *Pixels) KeptOut(column, row int) bool {
	return p.holds(column, row) && p.keptOut[row*p.Columns+column]
}

// Bounds returns the rectangle that the pixels cover.
func (p *Pixels) Bounds() Rect {
	return Rect{Min: p.Origin, Max: p.corner(image.Pt(p.Columns, p.Rows))}
}

// Obstacles covers the pixels that are not free with rectangles.
func (p *Pixels) Obstacles() []Rect {
	return p.rectangles(func(column, row int) bool { return !p.Free(column, row) })
}

// Keepout covers the pixels that are kept out with rectangles.
func (p *Pixels) Keepout() []Rect { return p.rectangles(p.KeptOut) }

func (p *Pixels) layout() *layout.Layout {
	solids := p.Obstacles()
	sight := geometry.NewFloor(p.Bounds(), solids)
	l := &layout.Layout{Floor: sight, Sight: sight, Keepout: p.Keepout(), Localised: true}
	if l.Keepout != nil {
		l.Floor = geometry.NewFloor(p.Bounds(), slices.Concat(solids, l.Keepout))
	}
	return l
}

func (p *Pixels) rectangles(set func(column, row int) bool) (all []Rect) {
	for block := range navmap.Blocks(image.Rect(0, 0, p.Columns, p.Rows), set) {
		all = append(all, Rect{Min: p.corner(block.Min), Max: p.corner(block.Max)})
	}
	return all
}

func (p *Pixels) holds(column, row int) bool {
	return column >= 0 && column < p.Columns && row >= 0 && row < p.Rows
}

func (p *Pixels) corner(pixel image.Point) Point {
	return snapped(p.Origin.Add(Point{X: float64(pixel.X), Y: float64(pixel.Y)}.Scale(p.Resolution)))
}
