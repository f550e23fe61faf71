package watch

import (
	"image"

	"quarry/internal/geometry"
	"quarry/internal/tiles"
)

// A Region is some cells of a plan's grid. It never changes.
type Region struct {
	grid  grid
	cells tiles.Set
}

// Grid returns the lower left corner of the first cell, the side of each, and how many there are.
func (r Region) Grid() (origin geometry.Vec, side float64, columns, rows int) {
	return r.grid.origin, r.grid.side, r.grid.columns, r.grid.rows
}

// Area is in square metres.
func (r Region) Area() float64 { return float64(r.cells.Count()) * r.grid.side * r.grid.side }

// Empty reports whether there is no cell.
func (r Region) Empty() bool { return r.cells.Count() == 0 }

// Has reports whether a point is on one of the cells.
func (r Region) Has(p geometry.Vec) bool { return r.cells.Has(r.grid.cellAt(p)) }

// HasCell reports whether a cell is one of them. Rows count from the bottom.
func (r Region) HasCell(column, row int) bool { return r.cells.Has(image.Pt(column, row)) }

// Rects covers the region with one rectangle for each run of cells in a row.
func (r Region) Rects() (rects []geometry.Rect) {
	for first, last := range r.cells.Runs() {
		rects = append(rects, geometry.Rect{Min: r.grid.within(first, 0, 0), Max: r.grid.within(last, partsAcross, partsAcross)})
	}
	return rects
}
