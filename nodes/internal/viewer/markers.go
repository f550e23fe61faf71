package viewer

import (
	"slices"
	"strings"

	"quarry/internal/geometry"
	"quarry/internal/scene"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
)

// spacing is in points, from a place or a cell to the next.
const spacing = 65

// A Painter renders a board's scenes as RViz markers.
type Painter struct {
	board  Subject
	header msgs.Header // its stamp is 0, which asks for the latest transform on any clock
	origin geometry.Pose
	ground *scene.Scene

	edition int // of the overlay
	overlay []msgs.Marker
	shown   map[string]int32 // how many markers each namespace had
}

// NewPainter returns a painter for an arena whose origin has the given pose in the frame.
func NewPainter(board Subject, frame string, origin geometry.Pose) *Painter {
	g := board.base().ground
	scale := spacing / g.Spacing
	if _, isSearch := board.(*SearchBoard); isSearch { // it has no places or cells
		scale = g.Fit(600, 600)
	}
	return &Painter{board: board, header: msgs.Header{FrameID: frame}, origin: origin, ground: g.Scene(scale)}
}

// Floor returns the markers that never change.
func (p *Painter) Floor() *msgs.MarkerArray {
	names := p.ground.Overlay(p.ground.Scale)
	names.NamePlaces()
	markers := p.render(slices.Concat(p.ground.Shapes(), names.Shapes()))
	number(markers)
	return &msgs.MarkerArray{Markers: markers}
}

// Game returns the markers of the game or the search as it stands, and deletes those of the last call that it no longer needs.
func (p *Painter) Game() *msgs.MarkerArray {
	v, g := p.board.snapshot(), p.ground
	if p.edition != v.Edition {
		s := g.Overlay(g.Scale)
		v.draw(s, everyShading)
		p.edition, p.overlay = v.Edition, p.render(s.Shapes())
	}
	markers := slices.Clone(p.overlay)
	for robot, pose := range v.Robots {
		markers = append(markers, p.robot(robot, pose)...)
	}
	status := strings.TrimSpace(v.Status + ": " + v.Detail + "\n" + v.caption)
	markers = append(markers, p.text("status", scene.White, g.Metres(scene.XY(g.Size.X/2, -22)), 0, 9/g.Scale, status))
	counts := number(markers)
	for space, count := range p.shown {
		for id := counts[space]; id < count; id++ {
			markers = append(markers, msgs.Marker{Header: p.header, Ns: space, ID: id, Action: msgs.MarkerDelete, Pose: locate.Raise(p.origin)})
		}
	}
	p.shown = counts
	return &msgs.MarkerArray{Markers: markers}
}

// Erase returns the order to delete every marker.
func (p *Painter) Erase() *msgs.MarkerArray {
	return &msgs.MarkerArray{Markers: []msgs.Marker{{Header: p.header, Action: msgs.MarkerDeleteall, Pose: locate.Raise(p.origin)}}}
}

// number gives each marker an id within its namespace, and returns how many each has.
func number(markers []msgs.Marker) map[string]int32 {
	counts := map[string]int32{}
	for i, m := range markers {
		markers[i].ID = counts[m.Ns]
		counts[m.Ns]++
	}
	return counts
}

// render makes one marker of all the shapes that look alike, as RViz is slow with many markers.
func (p *Painter) render(shapes []scene.Shape) (markers []msgs.Marker) {
	const storey, coat = 0.004, 0.0004 // in metres: they keep flat things from flickering through each other
	var height float64
	add := func(like msgs.Marker, paths ...geometry.Path) {
		if like.Color.A == 0 || len(paths) == 0 {
			return
		}
		i := slices.IndexFunc(markers, func(m msgs.Marker) bool {
			return m.Ns == like.Ns && m.Type == like.Type && m.Color == like.Color && m.Scale == like.Scale
		})
		if i < 0 {
			like.Pose.Position.Z = height + coat*float64(len(markers)%10)
			i, markers = len(markers), append(markers, like)
		}
		for _, at := range slices.Concat(paths...) {
			markers[i].Points = append(markers[i].Points, msgs.Point{X: at.X, Y: at.Y})
		}
	}
	for _, s := range shapes {
		space, paths := s.Layer.Name, scene.Mapped(p.ground.Metres, s.Paths...)
		height = storey * float64(s.Layer.Level-1)
		if s.Fill.A > 0 {
			add(p.marker(space, msgs.MarkerTriangleList, s.Fill, geometry.Vec{}, 0, msgs.Vector3{X: 1, Y: 1, Z: 1}), scene.Triangles(paths...)...)
		}
		line := p.marker(space, msgs.MarkerLineList, s.Stroke.Colour, geometry.Vec{}, 0, msgs.Vector3{X: 1.5 * s.Stroke.Width / p.ground.Scale})
		for _, path := range paths {
			for i := range path[1:] {
				add(line, path[i:i+2])
			}
		}
		if s.Text != "" {
			markers = append(markers, p.text(space, s.Font.Colour, p.ground.Metres(s.At), height, s.Font.Size/p.ground.Scale, s.Text))
		}
	}
	return markers
}

func (p *Painter) robot(robot int, at pose) []msgs.Marker {
	const space, height, leastRadius = "robots", 0.15, 0.05
	colour, initial := p.ground.Livery(robot)
	radius, seen := max(p.ground.Robots[robot].Radius, leastRadius), spacing/p.ground.Scale/6
	if !at.Located {
		colour = colour.Faded(0.35)
	}
	markers := []msgs.Marker{p.marker(space, msgs.MarkerCylinder, colour, at.At, height/2, msgs.Vector3{X: 2 * radius, Y: 2 * radius, Z: height})}
	if seen > 1.5*radius { // on a large floor, a robot at its own size is a speck
		markers = append(markers, p.marker(space, msgs.MarkerCylinder, colour.Faded(0.7), at.At, height/3, msgs.Vector3{X: 2 * seen, Y: 2 * seen, Z: 0.004}))
	}
	if at.Located {
		nose := at.At.Add(geometry.Polar(radius, at.Yaw))
		markers = append(markers, p.marker(space, msgs.MarkerSphere, scene.Ink, nose, height, msgs.Vector3{X: radius / 2, Y: radius / 2, Z: radius / 2}))
	}
	return append(markers, p.text(space, scene.White, at.At, height, 1.2*max(radius, seen), initial))
}

// marker takes a position in the arena's frame.
func (p *Painter) marker(space string, kind int32, c scene.Colour, at geometry.Vec, z float64, scale msgs.Vector3) msgs.Marker {
	const full = 0xff
	pose := locate.Raise(p.origin.Compose(geometry.Pose{At: at}))
	pose.Position.Z = z
	return msgs.Marker{
		Header: p.header, Ns: space, Type: kind, Pose: pose, Scale: scale,
		Color: msgs.ColorRGBA{R: float32(c.R) / full, G: float32(c.G) / full, B: float32(c.B) / full, A: float32(c.A) / full},
	}
}

// text stands just clear of a height, so that it stays in its place from any viewpoint.
// It gives the width of a space as its scale in x. Without that, RViz 2 makes one about a metre wide.
func (p *Painter) text(space string, colour scene.Colour, at geometry.Vec, foot, height float64, text string) msgs.Marker {
	m := p.marker(space, msgs.MarkerTextViewFacing, colour, at, foot+height/2, msgs.Vector3{X: height / 2, Z: height})
	m.Text = text
	return m
}
