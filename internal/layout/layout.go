// Package layout is the ground that robots work on: its floor, and its places and the ways between them.
// It knows no rules, so whoever drives, simulates or draws robots need not ask what kind of game they play.
package layout

import "quarry/internal/geometry"

// A Site offers its layout. Every game with robots is one, and so is a Layout itself.
type Site interface {
	Layout() *Layout
}

// A Layout is shared, and never changes.
type Layout struct {
	Floor   *geometry.Floor // where a robot's body may be
	Sight   *geometry.Floor // what stops sight and lasers: the same, less Keepout
	Keepout []geometry.Rect
	Graph         // empty where robots keep to no places
	Cells   Cells // nil where positions are not told apart by squares

	Robots []Robot // the pursuers first
	Range  float64 // how far a pursuer sees along a clear line, or 0
	// Localised says that the floor is the map on which robots are localised, so that its frame is Nav2's.
	Localised bool
}

// Layout implements [Site].
func (l *Layout) Layout() *Layout { return l }

// PlaceNear returns the place that is nearest to a point, if there are any.
func (l *Layout) PlaceNear(p geometry.Vec) (Place, bool) {
	if len(l.Places) == 0 {
		return Place{}, false
	}
	return l.Places[l.Nearest(p)], true
}

// Gap is the least distance between the rims of two robots.
const Gap = 0.08

// A Robot is a round body.
type Robot struct {
	Name   string
	Radius float64
	Starts []geometry.Vec
	Evader bool
}

// Cells are squares that cover a floor.
type Cells interface {
	Columns() int
	Rows() int
	CellAt(geometry.Vec) (column, row int)
	CellBounds(column, row int) geometry.Rect
}

// Glimpses says what a pursuer in a cell makes of the evader, in the order of perception.Grid's classes.
var Glimpses = [...]string{
	"out of sight", "east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east", "alongside",
}
