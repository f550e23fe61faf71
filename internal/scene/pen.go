package scene

import (
	"cmp"
	"math"
	"slices"

	"quarry/internal/geometry"
)

// A Shape is all that a renderer must know how to draw: polygons that are filled, lines that are stroked, or a text.
// Its lengths are in points, from the top left corner of the picture, with y downwards.
type Shape struct {
	Layer  Layer
	Paths  []geometry.Path `json:",omitempty"` // one polygon that goes round against another is a hole in it
	Fill   Colour          `json:",omitzero"`
	Stroke Stroke          `json:",omitzero"`
	Text   string          `json:",omitempty"`
	Font   Font            `json:",omitzero"`
	At     geometry.Vec    `json:",omitzero"` // the middle of the text
}

// A Layer is shapes that mean the same. Its name is their namespace in RViz, and their class on the page.
type Layer struct {
	Name  string
	Level int
}

// A layer covers those of lower levels, whichever was drawn first.
const (
	FloorLevel = iota
	ShadeLevel
	WallLevel
	MarkLevel
	RobotLevel
	LabelLevel
)

// A Pen draws shapes.
type Pen struct {
	shapes *[]Shape
	layer  Layer
	origin geometry.Vec
}

// NewPen returns a pen that has drawn nothing.
func NewPen() Pen { return Pen{shapes: new([]Shape)} }

// Shapes returns all that was drawn, the lowest first.
func (p Pen) Shapes() []Shape {
	return slices.SortedStableFunc(slices.Values(*p.shapes), func(a, b Shape) int { return cmp.Compare(a.Layer.Level, b.Layer.Level) })
}

// On returns a pen that draws on a layer of the same picture.
func (p Pen) On(name string, level int) Pen { return Pen{p.shapes, Layer{name, level}, p.origin} }

// Moved returns a pen whose origin is elsewhere in the same picture.
func (p Pen) Moved(x, y float64) Pen { return Pen{p.shapes, p.layer, p.origin.Add(XY(x, y))} }

// Draw puts shapes on the pen's layer, from its origin.
func (p Pen) Draw(shapes ...Shape) {
	for _, s := range shapes {
		s.Layer, s.Paths, s.At = p.layer, Mapped(p.origin.Add, s.Paths...), p.origin.Add(s.At)
		if s.Paths != nil || s.Text != "" {
			*p.shapes = append(*p.shapes, s)
		}
	}
}

// Fill paints polygons as one shape, so that no seam shows where they meet.
func (p Pen) Fill(colour Colour, polygons ...geometry.Path) {
	p.Draw(Shape{Paths: polygons, Fill: colour})
}

// Lines draws lines that do not close.
func (p Pen) Lines(s Stroke, lines ...geometry.Path) { p.Draw(Shape{Paths: lines, Stroke: s}) }

// Patch paints polygons, and draws a line round each.
func (p Pen) Patch(colour Colour, rim Stroke, polygons ...geometry.Path) {
	var loops []geometry.Path
	for _, polygon := range polygons {
		loops = append(loops, slices.Concat(polygon, polygon[:1]))
	}
	p.Draw(Shape{Paths: loops, Fill: colour, Stroke: rim})
}

// Ring draws a circle.
func (p Pen) Ring(s Stroke, centre geometry.Vec, radius float64) {
	p.Patch(Colour{}, s, Circle(centre, radius))
}

// The share of a text's width that lies to the left of its place.
const (
	AlignLeft   = 0
	AlignCentre = 0.5
	AlignRight  = 1
)

// Write sets a line of text with the middle of its capitals at the height of at.
func (p Pen) Write(f Font, at geometry.Vec, align float64, text string) {
	p.Draw(Shape{Text: printable(text), Font: f, At: at.Add(XY((AlignCentre-align)*f.Width(text), 0))})
}

// Badge draws a disc with a letter or a number in it.
func (p Pen) Badge(colour Colour, at geometry.Vec, radius float64, text string) {
	p.Fill(White, Circle(at, radius+0.8))
	p.Fill(colour, Circle(at, radius))
	p.Write(Font{Size: min(1.35*radius, 12), Bold: true, Colour: White}, at, AlignCentre, text)
}

// Arrow draws a solid arrow or a hollow one along a line, with a shaft of the given width.
func (p Pen) Arrow(colour Colour, solid bool, width float64, line geometry.Path) {
	barb, length := width/2+2.2, line.Length()
	shaft, tip := line.Between(0, max(length-1.7*barb, length/100)), line[len(line)-1]
	head := Arrowhead(shaft[len(shaft)-1], tip, barb)
	inside := White
	if solid {
		inside = colour
	}
	p.Patch(inside, Stroke{Colour: colour, Width: 0.7}, slices.Concat(offset(shaft, width/2), head, offset(shaft, -width/2).Reversed()))
}

// Arrowhead returns a triangle whose base reaches a barb's length to each side.
func Arrowhead(base, tip geometry.Vec, barb float64) geometry.Path {
	aside := geometry.Polar(barb, tip.Sub(base).Angle()+math.Pi/2)
	return geometry.Path{base.Add(aside), tip, base.Sub(aside)}
}

// offset returns the line that runs at a distance beside another.
func offset(line geometry.Path, distance float64) (beside geometry.Path) {
	for i, at := range line {
		along := line[min(i+1, len(line)-1)].Sub(at).Limit(geometry.Rounding).Add(at.Sub(line[max(i-1, 0)]).Limit(geometry.Rounding))
		beside = append(beside, at.Add(geometry.Polar(distance, along.Angle()+math.Pi/2)))
	}
	return beside
}

// XY returns a point.
func XY(x, y float64) geometry.Vec { return geometry.Vec{X: x, Y: y} }

// Box returns the rectangle that has two opposite corners.
func Box(a, b geometry.Vec) geometry.Path { return geometry.Path{a, XY(b.X, a.Y), b, XY(a.X, b.Y)} }

// Circle returns a polygon that looks round, if its radius is in points.
func Circle(centre geometry.Vec, radius float64) (polygon geometry.Path) {
	sides := 4 * int(min(3+radius/2, 16))
	for i := range sides {
		polygon = append(polygon, centre.Add(geometry.Polar(radius, 2*math.Pi*float64(i)/float64(sides))))
	}
	return polygon
}

// Mapped returns paths with every point moved. It leaves out those that are empty.
func Mapped(move func(geometry.Vec) geometry.Vec, paths ...geometry.Path) (moved []geometry.Path) {
	for _, path := range paths {
		points := make(geometry.Path, len(path))
		for i, p := range path {
			points[i] = move(p)
		}
		if len(points) > 0 {
			moved = append(moved, points)
		}
	}
	return moved
}
