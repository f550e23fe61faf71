package viewer

import (
	"image/color"
	"math"

	"quarry/game"
	"quarry/msgs"
)

// A canvas collects markers, given in the arena's frame, and numbers them within their namespaces.
type canvas struct {
	header  msgs.Header // its stamp is 0, which asks for the latest transform on any clock
	origin  msgs.Pose
	unit    float64 // the length that sizes lines and letters
	markers []msgs.Marker
	counts  map[string]int
}

func (p *Painter) newCanvas() *canvas {
	grid := p.board.arena.Grid()
	size := grid.Bounds.Size()
	unit := min(grid.Cell, max(size.X, size.Y)/3)
	if b := p.board.building; b != nil {
		unit = b.Spacing
	}
	return &canvas{header: msgs.Header{FrameID: p.frame}, origin: p.origin, unit: unit, counts: map[string]int{}}
}

func raised(p game.Point, z float64) msgs.Point { return msgs.Point{X: p.X, Y: p.Y, Z: z} }

// corners goes anticlockwise.
func corners(r game.Rect) [4]game.Point {
	return [4]game.Point{r.Min, {X: r.Max.X, Y: r.Min.Y}, r.Max, {X: r.Min.X, Y: r.Max.Y}}
}

func (c *canvas) add(space string, kind int32, colour color.NRGBA, scale msgs.Vector3) *msgs.Marker {
	const full = 0xff
	c.markers = append(c.markers, msgs.Marker{
		Header: c.header, Ns: space, ID: int32(c.counts[space]), Type: kind, Pose: c.origin, Scale: scale,
		Color: msgs.ColorRGBA{R: float32(colour.R) / full, G: float32(colour.G) / full, B: float32(colour.B) / full, A: float32(colour.A) / full},
	})
	c.counts[space]++
	return &c.markers[len(c.markers)-1]
}

// list adds a marker that is made of points, unless there are none, which RViz would call an error.
func (c *canvas) list(space string, kind int32, colour color.NRGBA, scale msgs.Vector3, points []msgs.Point) {
	if len(points) > 0 {
		c.add(space, kind, colour, scale).Points = points
	}
}

// solid adds a marker that stands at one place.
func (c *canvas) solid(space string, kind int32, colour color.NRGBA, at msgs.Point, scale msgs.Vector3) *msgs.Marker {
	m := c.add(space, kind, colour, scale)
	sin, cos := math.Sincos(2 * math.Atan2(c.origin.Orientation.Z, c.origin.Orientation.W))
	m.Pose.Position = msgs.Point{X: c.origin.Position.X + cos*at.X - sin*at.Y, Y: c.origin.Position.Y + sin*at.X + cos*at.Y, Z: at.Z}
	return m
}

// text gives the width of a space as its scale in x. Without that, RViz 2 makes one about a metre wide.
func (c *canvas) text(space string, colour color.NRGBA, at msgs.Point, height float64, text string) {
	c.solid(space, msgs.MarkerTextViewFacing, colour, at, msgs.Vector3{X: height / 2, Z: height}).Text = text
}

// label sets a text just clear of the floor, so that it stays in its cell from any viewpoint.
func (c *canvas) label(space string, colour color.NRGBA, at game.Point, height float64, text string) {
	c.text(space, colour, raised(at, beliefHeight+height/2), height, text)
}

func (c *canvas) triangles(space string, colour color.NRGBA, points []msgs.Point) {
	c.list(space, msgs.MarkerTriangleList, colour, msgs.Vector3{X: 1, Y: 1, Z: 1}, points)
}

func quad(a, b, c, d msgs.Point) []msgs.Point { return []msgs.Point{a, b, c, a, c, d} }

func lid(r game.Rect, z float64) []msgs.Point {
	at := corners(r)
	return quad(raised(at[0], z), raised(at[1], z), raised(at[2], z), raised(at[3], z))
}

func (c *canvas) tile(space string, colour color.NRGBA, z float64, r game.Rect) {
	c.triangles(space, colour, lid(r, z))
}

// blocks makes one marker of all the boxes, as a map may have thousands.
func (c *canvas) blocks(space string, colour color.NRGBA, height float64, boxes []game.Rect) {
	var points []msgs.Point
	for _, box := range boxes {
		points = append(points, lid(box, height)...)
		at := corners(box)
		for i, from := range at {
			to := at[(i+1)%len(at)]
			points = append(points, quad(raised(from, 0), raised(to, 0), raised(to, height), raised(from, height))...)
		}
	}
	c.triangles(space, colour, points)
}
