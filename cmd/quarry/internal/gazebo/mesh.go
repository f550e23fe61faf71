package gazebo

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"quarry/internal/geometry"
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
	geometry.Vec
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

// flat adds level polygons that face up.
func (m *mesh) flat(z float64, polygons ...geometry.Path) {
	for _, t := range scene.Triangles(polygons...) {
		m.face(corner{z: 1}, corner{t[0], z}, corner{t[1], z}, corner{t[2], z})
	}
}

// files returns the mesh and its material, without which Gazebo warns even though the world gives a colour.
func (m *mesh) files() []File {
	return []File{
		{m.Name + ".obj", fmt.Appendf(nil, "mtllib %[1]s.mtl\no %[1]s\nusemtl %[1]s\n%s", m.Name, &m.obj)},
		{m.Name + ".mtl", fmt.Appendf(nil, "newmtl %s\nKa %[2]s\nKd %[2]s\n", m.Name, strings.TrimSuffix(m.Colour, " 1"))},
	}
}

// leftOf returns a vector of some length that points to the left of the way from one point to another.
func leftOf(from, to geometry.Vec, length float64) geometry.Vec {
	return scene.XY(from.Y-to.Y, to.X-from.X).Scale(length / from.Distance(to))
}

// wallMeshes raises all that is not floor, exactly as the map's pixels lie, and a rim round it.
func wallMeshes(g *scene.Ground, height float64) []*mesh {
	sides, tops := &mesh{Name: "walls", Colour: wallSideColour, Solid: true}, &mesh{Name: "wall_tops", Colour: wallTopColour}
	rim := scene.XY(wallThickness, wallThickness)
	loops := append(g.Plan.Corners(), scene.Box(g.Bounds.Min.Sub(rim), g.Bounds.Max.Add(rim)).Reversed())
	for _, loop := range loops {
		for i, from := range loop {
			to := loop[(i+1)%len(loop)]
			sides.face(corner{Vec: leftOf(from, to, 1)}, corner{to, 0}, corner{from, 0}, corner{from, height}, corner{to, height})
		}
	}
	tops.flat(height, loops...)
	return []*mesh{sides, tops}
}

// floorMeshes paints a scene on the floor, where lasers and wheels cross it. Each colour is a mesh.
func floorMeshes(s *scene.Scene) (meshes []*mesh) {
	const coat = 0.001 // the thickness of each colour, or they would flicker through each other
	paint := func(c scene.Colour, polygons ...geometry.Path) {
		if c.A == 0 || c == scene.SolidColour || c == scene.WallColour { // the walls stand there
			return
		}
		i := slices.IndexFunc(meshes, func(m *mesh) bool { return m.Name == c.Name })
		if i < 0 {
			i, meshes = len(meshes), append(meshes, &mesh{Name: c.Name, Colour: floorPaint(c)})
		}
		meshes[i].flat(coat*float64(i), scene.Mapped(s.Metres, polygons...)...)
	}
	for _, shape := range s.Shapes() {
		paint(shape.Fill, shape.Paths...)
		for _, line := range shape.Paths {
			for i, to := range line[1:] {
				if from := line[i]; from != to {
					half := leftOf(from, to, shape.Stroke.Width/2)
					paint(shape.Stroke.Colour, geometry.Path{from.Sub(half), to.Sub(half), to.Add(half), from.Add(half)})
				}
			}
		}
	}
	return meshes
}

// floorPaint lays a colour on white, and deepens it, as Gazebo's light would wash it out.
func floorPaint(c scene.Colour) string {
	const full, depth = 0xff, 2.5
	part := func(value uint8) float64 { return math.Pow(1-float64(c.A)/full*(1-float64(value)/full), depth) }
	return fmt.Sprintf("%.2f %.2f %.2f 1", part(c.R), part(c.G), part(c.B))
}
