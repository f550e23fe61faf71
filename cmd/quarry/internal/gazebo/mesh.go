package gazebo

import (
	"bytes"
	"fmt"
	"math"

	"quarry/game"
	"quarry/internal/scene"
)

// A mesh is one shape of one colour. A map has thousands of obstacles, and Gazebo crawls with a box for each.
type mesh struct {
	Name, Colour string
	Solid        bool

	obj             bytes.Buffer
	corners, planes int
}

type corner struct {
	game.Point
	z float64
}

// face adds a convex polygon, whose corners go anticlockwise as seen from where its normal points.
func (m *mesh) face(normal corner, corners ...corner) {
	m.planes++
	fmt.Fprintf(&m.obj, "vn %s\n", numbers(normal.X, normal.Y, normal.z))
	for _, c := range corners {
		fmt.Fprintf(&m.obj, "v %.4f %.4f %.4f\n", c.X, c.Y, c.z)
	}
	for i := 2; i < len(corners); i++ {
		fmt.Fprintf(&m.obj, "f %d//%[4]d %[2]d//%[4]d %[3]d//%[4]d\n", m.corners+1, m.corners+i, m.corners+i+1, m.planes)
	}
	m.corners += len(corners)
}

// flat adds a level polygon that faces up.
func (m *mesh) flat(z float64, polygon ...game.Point) {
	var corners []corner
	for _, p := range polygon {
		corners = append(corners, corner{p, z})
	}
	m.face(corner{z: 1}, corners...)
}

func (m *mesh) text() []byte { return append([]byte("o "+m.Name+"\n"), m.obj.Bytes()...) }

// leftOf returns the unit vector that points to the left of the way from one point to another.
func leftOf(from, to game.Point) game.Point {
	length := from.Distance(to)
	return game.Point{X: (from.Y - to.Y) / length, Y: (to.X - from.X) / length}
}

func scaled(p game.Point, factor float64) game.Point {
	return game.Point{X: factor * p.X, Y: factor * p.Y}
}

// wallMeshes raises all that is not floor, exactly as the map's pixels lie.
func wallMeshes(arena *game.Arena, height float64) []*mesh {
	floor := FloorOf(arena)
	sides, tops := &mesh{Name: "walls", Colour: wallSideColour, Solid: true}, &mesh{Name: "wall_tops", Colour: wallTopColour}
	rim := surround(arena.Grid().Bounds)
	low, high := rim[0].Min, rim[1].Max
	outside := []game.Point{low, {X: low.X, Y: high.Y}, high, {X: high.X, Y: low.Y}}
	for _, loop := range append(floor.Corners(), outside) {
		for i, from := range loop {
			to := loop[(i+1)%len(loop)]
			sides.face(corner{Point: leftOf(from, to)}, corner{to, 0}, corner{from, 0}, corner{from, height}, corner{to, height})
		}
	}
	for _, r := range append(floor.Solids(), rim...) {
		tops.flat(height, r.Min, game.Point{X: r.Max.X, Y: r.Min.Y}, r.Max, game.Point{X: r.Min.X, Y: r.Max.Y})
	}
	return []*mesh{sides, tops}
}

// graphMesh paints the places and the edges on the floor.
func graphMesh(b *scene.Building, unit float64) *mesh {
	const height, sides = 0.002, 24
	m := &mesh{Name: "graph", Colour: graphColour}
	disc := func(centre game.Point, radius float64) {
		var polygon []game.Point
		for i := range sides {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
			polygon = append(polygon, centre.Add(game.Point{X: radius * cos, Y: radius * sin}))
		}
		m.flat(height, polygon...)
	}
	for _, edge := range b.Edges {
		for i, to := range edge.Path[1:] {
			if from := edge.Path[i]; from != to {
				half := scaled(leftOf(from, to), unit/8)
				m.flat(height, from.Sub(half), to.Sub(half), to.Add(half), from.Add(half))
			}
		}
		if length := scene.Length(edge.Path); edge.OneWay {
			middle := scene.Stretch(edge.Path, length/2, length/2+unit)
			barb := scaled(leftOf(middle[0], middle[1]), unit/2)
			m.flat(height, middle[0].Sub(barb), middle[1], middle[0].Add(barb))
		}
	}
	for _, place := range b.Places {
		disc(place.At, unit/2)
	}
	return m
}
