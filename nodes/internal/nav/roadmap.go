package nav

import "math"

// A roadmap is the points at which a path round the obstacles may bend. It
// remembers which of them see each other, since a map from SLAM has many.
type roadmap struct {
	room   *Room
	wall   float64 // the distance kept from walls and obstacles
	points []Vec
	sight  []sight // for each pair of points
}

type sight uint8

const (
	untried sight = iota
	open
	barred
)

func (r *Room) roadmap(wall float64) *roadmap {
	if m, ok := r.roadmaps[wall]; ok {
		return m
	}
	const spacing = 0.15 // a ragged wall would otherwise give a point for each pixel
	m := &roadmap{room: r, wall: wall}
	filled := map[Vec]bool{}
	add := func(p Vec) {
		if square := (Vec{math.Floor(p.X / spacing), math.Floor(p.Y / spacing)}); !filled[square] && r.fits(p, wall) {
			filled[square], m.points = true, append(m.points, p)
		}
	}
	for _, p := range r.middles() {
		if !r.fits(p, r.cell) && len(r.obstacles) > 0 {
			add(p)
		}
	}
	outwards := Box{Vec{-wall, -wall}, Vec{wall, wall}}.corners()
	for _, b := range r.obstacles {
		for i, corner := range b.corners() {
			add(corner.Add(outwards[i]))
		}
	}
	m.sight = make([]sight, len(m.points)*len(m.points))
	r.roadmaps[wall] = m
	return m
}

// joins reports whether a robot can drive straight between two of the points.
func (m *roadmap) joins(i, j int) bool {
	known := &m.sight[min(i, j)*len(m.points)+max(i, j)]
	if *known == untried {
		*known = barred
		if m.room.Clear(Segment{m.points[i], m.points[j]}, m.wall) {
			*known = open
		}
	}
	return *known == open
}
