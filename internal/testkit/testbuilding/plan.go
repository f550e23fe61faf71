package testbuilding

import (
	"math/rand/v2"
	"slices"

	"quarry/internal/geometry"
)

// halfWall is half a wall's thickness. A wall is two pixels thick or more at any angle.
const halfWall = 0.08

type planner struct {
	*Building
	random *rand.Rand
}

func (p *planner) between(low, high float64) float64 { return low + (high-low)*p.random.Float64() }

// An axis lets code that is written for x work along y too.
type axis bool

const alongX, alongY axis = false, true

// flip swaps x and y, or does nothing. It is its own inverse.
func (a axis) flip(r geometry.Rect) geometry.Rect {
	if a == alongX {
		return r
	}
	return Box(r.Min.Y, r.Min.X, r.Max.Y, r.Max.X)
}

// divide runs a corridor through a block along an axis, if there is depth for rooms on both sides, and divides
// those sides the other way, unless they are very deep. So each corridor ends on an earlier one, and some close a loop.
func (p *planner) divide(block geometry.Rect, along axis) {
	const leastDepth, deep = 1.5, 7.5
	r, width := along.flip(block), p.between(1.5, 2.2)
	if p.Corridors != nil && (r.Size().X < deep || r.Size().Y < deep+width) {
		p.partition(block)
		return
	}
	width = min(width, r.Size().Y-2*leastDepth)
	depth := r.Size().Y - width
	south := r.Min.Y + min(max(depth*p.between(0.3, 0.7), leastDepth), depth-leastDepth)
	p.Corridors = append(p.Corridors, grown(along.flip(Box(r.Min.X, south, r.Max.X, south+width)), -halfWall))
	first := len(p.Corridors) == 1
	for _, side := range []geometry.Rect{Box(r.Min.X, r.Min.Y, r.Max.X, south), Box(r.Min.X, south+width, r.Max.X, r.Max.Y)} {
		if !first && side.Size().Y > 2*deep {
			p.divide(along.flip(side), along)
		} else {
			p.divide(along.flip(side), !along)
		}
	}
}

// partition cuts a block into rooms, and now and then leaves a hall.
func (p *planner) partition(block geometry.Rect) {
	const usual, hall = 5.2, 10
	along := axis(block.Size().Y > block.Size().X)
	r := along.flip(block)
	if length := r.Size().X; length < usual || length < hall && r.Size().Y > 4.5 && p.random.IntN(3) == 0 {
		p.Rooms = append(p.Rooms, grown(block, -halfWall))
		return
	}
	cut := r.Min.X + r.Size().X*p.between(0.4, 0.6)
	p.partition(along.flip(Box(r.Min.X, r.Min.Y, cut, r.Max.Y)))
	p.partition(along.flip(Box(cut, r.Min.Y, r.Max.X, r.Max.Y)))
}

// openDoors joins all corridors that meet, then the rooms to them, and then rooms to each other.
// A few doors are more than it takes, and make loops.
func (p *planner) openDoors() {
	spaces := slices.Concat(p.Corridors, p.Rooms)
	group := make([]int, len(spaces))
	for i := range group {
		group[i] = i
	}
	for i, a := range spaces {
		for j, b := range spaces[i+1:] {
			j += i + 1
			wall, along, shared := wallBetween(a, b)
			open := j < len(p.Corridors)
			if !shared || !open && group[i] == group[j] && p.random.IntN(7) > 0 {
				continue
			}
			if !open {
				width := p.between(0.8, 1.1)
				wall.Min.X = p.between(wall.Min.X+0.1, wall.Max.X-0.1-width)
				wall.Max.X = wall.Min.X + width
			}
			p.Doors = append(p.Doors, along.flip(wall))
			merge(group, group[j], group[i])
		}
	}
}

func merge(group []int, from, into int) {
	for i := range group {
		if group[i] == from {
			group[i] = into
		}
	}
}

// wallBetween returns the wall that two spaces share, flipped to run along x, if it is long enough for a door.
func wallBetween(a, b geometry.Rect) (wall geometry.Rect, along axis, shared bool) {
	const shortest = 1.3
	for _, along := range []axis{alongX, alongY} {
		a, b := along.flip(a), along.flip(b)
		wall = Box(max(a.Min.X, b.Min.X), min(a.Max.Y, b.Max.Y), min(a.Max.X, b.Max.X), max(a.Min.Y, b.Min.Y))
		if size := wall.Size(); size.X >= shortest && size.Y > 0 && size.Y < 3*halfWall {
			return wall, along, true
		}
	}
	return wall, alongX, false
}

// furnish gives a hall rows of desks, and a room a table, a pillar, a cupboard or nothing.
func (p *planner) furnish(room geometry.Rect) {
	const gangway = 1.0 // along the walls
	inner, middle := grown(room, -gangway), Centre(room)
	size := inner.Size()
	switch choice := p.random.IntN(4); {
	case min(size.X, size.Y) > 2.3:
		p.setDesks(inner, axis(size.Y > size.X))
	case min(size.X, size.Y) > 1.2 && choice < 2:
		p.Furniture = append(p.Furniture, Box(middle.X-0.6, middle.Y-0.4, middle.X+0.6, middle.Y+0.4))
	case min(size.X, size.Y) > 0.8 && choice == 2:
		p.Furniture = append(p.Furniture, Box(middle.X-0.15, middle.Y-0.15, middle.X+0.15, middle.Y+0.15))
	case min(size.X, size.Y) > 0:
		cupboard := Box(room.Min.X, room.Min.Y, room.Min.X+0.9, room.Min.Y+0.5)
		if !meetsAny(grown(cupboard, gangway), p.Doors) {
			p.Furniture = append(p.Furniture, cupboard)
		}
	}
}

func (p *planner) setDesks(within geometry.Rect, along axis) {
	r, desk, aisle := along.flip(within), p.between(0.6, 0.8), p.between(0.6, 0.9)
	for west := r.Min.X; west+desk <= r.Max.X; west += desk + aisle {
		p.Furniture = append(p.Furniture, along.flip(Box(west, r.Min.Y, west+desk, r.Max.Y)))
		if west > r.Min.X {
			p.Aisles = append(p.Aisles, along.flip(Box(west-aisle, r.Min.Y, west, r.Max.Y)))
		}
	}
}

func meetsAny(r geometry.Rect, others []geometry.Rect) bool {
	return slices.ContainsFunc(others, func(other geometry.Rect) bool {
		_, meets := geometry.Overlap(r, other)
		return meets
	})
}
