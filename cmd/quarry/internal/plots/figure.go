// Package plots draws a plan: its classifier's regions, its bounds over the
// course of the solve, and an episode.
package plots

import (
	"io"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// Lengths on the sheet are in points.
const (
	margin     = 18.0
	gutter     = 26.0 // between figures
	headHeight = 40.0 // of a title with its line of explanation
)

// A Figure is a picture that has not been drawn yet.
type Figure struct {
	width, height float64
	draw          func(pen)
}

// above sets one figure over another.
func above(top, bottom Figure) Figure {
	return Figure{max(top.width, bottom.width), top.height + gutter + bottom.height, func(p pen) {
		top.draw(p)
		bottom.draw(p.moved(0, top.height+gutter))
	}}
}

// beside sets one figure to the left of another.
func beside(left, right Figure) Figure {
	return Figure{left.width + gutter + right.width, max(left.height, right.height), func(p pen) {
		left.draw(p)
		right.draw(p.moved(left.width+gutter, 0))
	}}
}

// titled sets a title and a line of explanation over f.
func titled(title, explanation string, f Figure) Figure {
	width := max(f.width, heading.width(title), note.width(explanation))
	return Figure{width, headHeight + f.height, func(p pen) {
		p.write(heading, xy{0, 7}, alignLeft, title)
		p.write(note, xy{0, 24}, alignLeft, explanation)
		f.draw(p.moved(0, headHeight))
	}}
}

func (f Figure) sheet() (width, height vg.Length) {
	return vg.Length(math.Ceil(f.width + 2*margin)), vg.Length(math.Ceil(f.height + 2*margin))
}

func (f Figure) paint(canvas vg.Canvas) {
	width, height := f.sheet()
	p := pen{canvas, xy{0, float64(height)}}
	p.fill(white, box(xy{}, xy{float64(width), float64(height)}))
	f.draw(p.moved(margin, margin))
}

// WritePNG draws the figure as PNG, with two pixels to the point.
func (f Figure) WritePNG(w io.Writer) error {
	const dotsPerInch = 144
	canvas := vgimg.NewWith(vgimg.UseWH(f.sheet()), vgimg.UseDPI(dotsPerInch))
	f.paint(canvas)
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}
