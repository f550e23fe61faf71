package plots

import (
	"image/color"
	"math"
	"strings"
	"unicode"

	xfont "golang.org/x/image/font"
	_ "gonum.org/v1/plot" // fills the cache of fonts
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

var (
	white = color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff}
	ink   = color.NRGBA{R: 0x1f, G: 0x26, B: 0x2e, A: 0xff}
	grey  = color.NRGBA{R: 0x5d, G: 0x66, B: 0x70, A: 0xff}

	heading = lettering{size: 13, bold: true, colour: ink}
	label   = lettering{size: 10, bold: true, colour: ink}
	note    = lettering{size: 9.5, colour: grey}
	small   = lettering{size: 8.5, colour: ink}
)

// An xy is a place on the sheet, with y downwards.
type xy struct{ x, y float64 }

func (a xy) plus(x, y float64) xy { return xy{a.x + x, a.y + y} }

func (a xy) distance(b xy) float64 { return math.Hypot(b.x-a.x, b.y-a.y) }

// towards returns the place that lies a length from a, in the direction of b.
func (a xy) towards(b xy, length float64) xy {
	share := length / a.distance(b)
	return a.plus(share*(b.x-a.x), share*(b.y-a.y))
}

func box(a, b xy) []xy { return []xy{a, {b.x, a.y}, b, {a.x, b.y}} }

// A pen draws on a canvas, from the top left corner of a figure.
type pen struct {
	canvas vg.Canvas
	origin xy // in the canvas's own coordinates, whose y is upwards
}

func (p pen) moved(x, y float64) pen { return pen{p.canvas, p.origin.plus(x, -y)} }

func (p pen) point(at xy) vg.Point {
	return vg.Point{X: vg.Length(p.origin.x + at.x), Y: vg.Length(p.origin.y - at.y)}
}

func (p pen) path(closed bool, lines [][]xy) (path vg.Path) {
	for _, line := range lines {
		path.Move(p.point(line[0]))
		for _, at := range line[1:] {
			path.Line(p.point(at))
		}
		if closed {
			path.Close()
		}
	}
	return path
}

// fill paints polygons as one shape, so that no seam shows where they meet.
func (p pen) fill(colour color.Color, polygons ...[]xy) {
	if len(polygons) > 0 {
		p.canvas.SetColor(colour)
		p.canvas.Fill(p.path(true, polygons))
	}
}

// A stroke is a kind of line.
type stroke struct {
	colour color.Color
	width  float64
	dash   float64 // 0 for a solid line
}

func (p pen) trace(s stroke, path vg.Path) {
	if len(path) == 0 {
		return
	}
	var dashes []vg.Length
	if s.dash > 0 {
		dashes = []vg.Length{vg.Length(s.dash), vg.Length(s.dash)}
	}
	p.canvas.SetColor(s.colour)
	p.canvas.SetLineWidth(vg.Length(s.width))
	p.canvas.SetLineDash(dashes, 0)
	p.canvas.Stroke(path)
}

func (p pen) lines(s stroke, lines ...[]xy) { p.trace(s, p.path(false, lines)) }

func (p pen) outline(s stroke, polygons ...[]xy) { p.trace(s, p.path(true, polygons)) }

func (p pen) circle(centre xy, radius float64) (path vg.Path) {
	path.Move(p.point(centre.plus(radius, 0)))
	path.Arc(p.point(centre), vg.Length(radius), 0, 2*math.Pi)
	path.Close()
	return path
}

func (p pen) disc(colour color.Color, centre xy, radius float64) {
	p.canvas.SetColor(colour)
	p.canvas.Fill(p.circle(centre, radius))
}

func (p pen) ring(s stroke, centre xy, radius float64) { p.trace(s, p.circle(centre, radius)) }

// A lettering is a kind of text.
type lettering struct {
	size   float64
	bold   bool
	colour color.Color
}

func (l lettering) in(colour color.Color) lettering {
	l.colour = colour
	return l
}

func (l lettering) face() font.Face {
	wanted := font.Font{Typeface: "Liberation", Variant: "Sans"}
	if l.bold {
		wanted.Weight = xfont.WeightBold
	}
	return font.DefaultCache.Lookup(wanted, vg.Length(l.size))
}

func (l lettering) width(text string) float64 {
	face := l.face()
	return float64(face.Width(printable(text)))
}

// shorten cuts text that is wider than there is room for.
func (l lettering) shorten(text string, room float64) string {
	if l.width(text) <= room {
		return text
	}
	letters := []rune(text)
	letters = letters[:min(len(letters), int(room))]
	for len(letters) > 1 && l.width(string(letters)+"…") > room {
		letters = letters[:len(letters)-1]
	}
	return string(letters) + "…"
}

// printable blanks what a user's name may hold and an SVG file may not.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text)
}

// The share of a text's width that lies to the left of its place.
const (
	alignLeft   = 0
	alignCentre = 0.5
	alignRight  = 1
)

// write sets a line of text with the middle of its capitals at the height of at.
func (p pen) write(l lettering, at xy, align float64, text string) {
	const capitalHeight = 0.7
	p.canvas.SetColor(l.colour)
	p.canvas.FillString(l.face(), p.point(at.plus(-align*l.width(text), capitalHeight*l.size/2)), printable(text))
}

// tag writes centred text on a plate, so that it can be read over anything.
func (p pen) tag(l lettering, at xy, text string) {
	x, y := l.width(text)/2+1.2, l.size/2+0.3
	p.fill(color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xd8}, box(at.plus(-x, -y), at.plus(x, y)))
	p.write(l, at, alignCentre, text)
}
