// Package layout is the ground that robots work on: its floor, and its places and the ways between them.
// It knows no rules, so whoever drives, simulates or draws robots need not ask what kind of game they play.
package layout

import "quarry/internal/geometry"

// A Site offers its layout. An arena game is one, and so is a Layout itself.
type Site interface {
	Layout() *Layout
}

// A Layout is shared, and never changes.
type Layout struct {
	Floor *geometry.Floor // where a robot's body may be
	Sight *geometry.Floor // what stops sight and lasers: the same, less whatever bars only bodies
	Graph                 // empty where robots keep to no places

	// Cell is the side of the squares, from the floor's lower left corner, by which positions are told apart; or 0.
	Cell float64
	// Localised says that the floor is the map on which robots are localised, so that its frame is Nav2's.
	Localised bool
}

// Layout implements [Site].
func (l *Layout) Layout() *Layout { return l }
