package layout

import "quarry/internal/geometry"

// A Graph is places, and one-way edges between them, each in the file's order.
// Package game exports it, so every field and method in this file is kept for ever.
type Graph struct {
	Places []Place
	Edges  []Edge
}

// A Place is where a robot can stand between stages.
type Place struct {
	ID    int // in the file
	At    geometry.Vec
	Edges []int // those that leave it, by index
}

// An Edge is a move from one place to another.
type Edge struct {
	ID       int            // in the file, or -1 if it has none
	From, To int            // places, by index
	Path     []geometry.Vec // from the one place to the other, both included
}

// Nearest returns the index of the place nearest to a point.
func (g *Graph) Nearest(p geometry.Vec) (nearest int) {
	for i := range g.Places {
		if p.Distance(g.Places[i].At) < p.Distance(g.Places[nearest].At) {
			nearest = i
		}
	}
	return nearest
}
