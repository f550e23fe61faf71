package routegraph

import (
	"math"
	"math/bits"

	"quarry/internal/layout"
	"quarry/perception"
)

// An Index finds the place at a point, several times faster than a map would.
// It is a hash table with open addressing, at most a quarter full.
type Index struct {
	slots []slot
	shift int
}

type slot struct {
	at    perception.Point
	place int // -1 if the slot is empty
}

// NewIndex indexes the places of a graph.
func NewIndex(g *layout.Graph) Index {
	size := bits.Len(uint(4 * len(g.Places)))
	x := Index{slots: make([]slot, 1<<size), shift: 64 - size}
	for i := range x.slots {
		x.slots[i].place = -1
	}
	for i, place := range g.Places {
		*x.find(place.At) = slot{place.At, i}
	}
	return x
}

// Place returns the index of the place that is exactly at a point, or -1.
func (x *Index) Place(p perception.Point) int { return x.find(p).place }

func (x *Index) find(p perception.Point) *slot {
	const golden = 0x9e3779b97f4a7c15
	// Adding 0 turns -0 into 0.
	hash := (bits.RotateLeft64(math.Float64bits(p.X+0)*golden, 32) ^ math.Float64bits(p.Y+0)) * golden
	for i := int(hash >> x.shift); ; i = (i + 1) & (len(x.slots) - 1) {
		if s := &x.slots[i]; s.at == p || s.place < 0 {
			return s
		}
	}
}
