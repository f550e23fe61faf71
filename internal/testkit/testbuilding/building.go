// Package testbuilding draws seeded buildings for tests: rooms along corridors, with doors, loops, furniture and aisles.
// A test knows the true plan, and gives the product only the map.
package testbuilding

import (
	"math"
	"math/rand/v2"
	"slices"

	"quarry/internal/geometry"
)

// A Building is a plan, and the faults of its map. Its rectangles are in a frame of its own, with the
// south-west corner at the origin. A test may change any field before it asks for the map.
type Building struct {
	Size      geometry.Vec
	Rooms     []geometry.Rect
	Corridors []geometry.Rect
	Doors     []geometry.Rect // gaps in walls, at least 0.8 m wide; corridors meet through them too
	Furniture []geometry.Rect
	Aisles    []geometry.Rect // the free strips between desks, at least 0.6 m wide
	Leaks     []geometry.Rect // more that reads as free, as beyond a window; [New] makes none

	Resolution  float64 // metres to a pixel
	Turn        float64 // the angle from the map's frame to the building's
	Ragged      bool    // walls stand up to a pixel proud, as in a scan
	Specks      float64 // the share of the floor's pixels that are not free; doors and aisles get none
	FreeOutside bool    // the outdoors is white, as in a drawn plan, and not unknown
	Seed        uint64  // for the ragged walls and the specks
}

// New returns a building of about so many square metres, from 40 up, in which a person can get to every room.
// Its pixels are 0.05 m. Of four seeds in a row, the first is square and clean, the second is turned, the third
// is ragged, and the fourth is both.
func New(seed uint64, area float64) *Building {
	p := planner{random: rand.New(rand.NewPCG(seed, 0x6275696c64))}
	width := math.Sqrt(area * p.between(1, 2))
	p.Building = &Building{Size: geometry.Vec{X: width, Y: area / width}, Resolution: 0.05, Ragged: seed%4 >= 2, Seed: seed}
	turn := p.between(0, 2*math.Pi)
	if seed%2 == 1 {
		p.Turn = turn
	}
	p.divide(geometry.Rect{Max: p.Size}, alongX)
	p.openDoors()
	for _, room := range p.Rooms {
		p.furnish(room)
	}
	return p.Building
}

// OnMap returns where a point of the building's frame lies in the map's.
func (b *Building) OnMap(p geometry.Vec) geometry.Vec { return p.Rotate(b.Turn) }

// Own returns where a point of the map's frame lies in the building's.
func (b *Building) Own(p geometry.Vec) geometry.Vec { return p.Rotate(-b.Turn) }

// Indoors reports whether a point of the map is within the outer walls.
func (b *Building) Indoors(p geometry.Vec) bool { return geometry.Rect{Max: b.Size}.Contains(b.Own(p)) }

// RoomAt returns the index of the room that holds a point of the map, or -1.
func (b *Building) RoomAt(p geometry.Vec) int {
	return slices.IndexFunc(b.Rooms, func(room geometry.Rect) bool { return room.Contains(b.Own(p)) })
}

// Starts returns points of the map for up to twelve robots. They are 0.6 m apart, in two files along the first corridor.
func (b *Building) Starts(robots int) (starts []geometry.Vec) {
	const apart = 0.6
	corridor := b.Corridors[0]
	first := geometry.Vec{X: corridor.Min.X + apart, Y: Centre(corridor).Y - apart/2}
	for i := range robots {
		starts = append(starts, b.OnMap(first.Add(geometry.Vec{X: float64(i / 2), Y: float64(i % 2)}.Scale(apart))))
	}
	return starts
}

// Box returns the rectangle with these sides.
func Box(west, south, east, north float64) geometry.Rect {
	return geometry.Rect{Min: geometry.Vec{X: west, Y: south}, Max: geometry.Vec{X: east, Y: north}}
}

// Centre returns the middle of a rectangle.
func Centre(r geometry.Rect) geometry.Vec { return r.Min.Add(r.Max).Scale(0.5) }

func grown(r geometry.Rect, by float64) geometry.Rect {
	return Box(r.Min.X-by, r.Min.Y-by, r.Max.X+by, r.Max.Y+by)
}
