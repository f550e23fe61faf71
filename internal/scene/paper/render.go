package paper

import (
	"fmt"
	"io"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"quarry/internal/geometry"
	"quarry/internal/scene"
)

// WritePNG draws the figure as PNG, with two pixels to the point.
func (f Figure) WritePNG(w io.Writer) error {
	const dotsPerInch = 144
	canvas := vgimg.NewWith(vgimg.UseWH(f.sheet()), vgimg.UseDPI(dotsPerInch))
	f.paint(canvas)
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}

// WriteSVG draws the figure as SVG. The reader may lack our font, so each text
// names others, and says how wide it must be.
func (f Figure) WriteSVG(w io.Writer) error {
	canvas := vgsvg.New(f.sheet())
	widths := f.paint(canvas)
	var plain, fitted strings.Builder
	if _, err := canvas.WriteTo(&plain); err != nil {
		return err
	}
	for i, part := range strings.Split(plain.String(), "<text ") {
		if i > 0 {
			fmt.Fprintf(&fitted, `<text textLength="%.2f" lengthAdjust="spacingAndGlyphs" `, widths[i-1])
		}
		fitted.WriteString(strings.Replace(part, `"font-family:Liberation Sans;`, `"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`, 1))
	}
	_, err := io.WriteString(w, fitted.String())
	return err
}

func (f Figure) sheet() (width, height vg.Length) {
	return vg.Length(math.Ceil(f.Width + 2*Margin)), vg.Length(math.Ceil(f.Height + 2*Margin))
}

// paint draws the figure on a canvas, and returns the width of each text.
func (f Figure) paint(canvas vg.Canvas) (widths []float64) {
	const capitalHeight = 0.7
	width, height := f.sheet()
	point := func(at geometry.Vec) vg.Point { return vg.Point{X: vg.Length(at.X), Y: height - vg.Length(at.Y)} }
	p := scene.NewPen()
	p.Fill(scene.White, scene.Box(geometry.Vec{}, scene.XY(float64(width), float64(height))))
	f.Draw(p.Moved(Margin, Margin))
	for _, s := range p.Shapes() {
		var path vg.Path
		for _, line := range s.Paths {
			path.Move(point(line[0]))
			for _, at := range line[1:] {
				path.Line(point(at))
			}
		}
		if s.Fill.A > 0 {
			canvas.SetColor(s.Fill)
			canvas.Fill(path)
		}
		if s.Stroke.Width > 0 {
			stroke(canvas, s.Stroke, path)
		}
		if s.Text != "" {
			widths = append(widths, s.Font.Width(s.Text))
			canvas.SetColor(s.Font.Colour)
			canvas.FillString(s.Font.Face(), point(s.At.Add(scene.XY(-s.Font.Width(s.Text)/2, capitalHeight*s.Font.Size/2))), s.Text)
		}
	}
	return widths
}

func stroke(canvas vg.Canvas, s scene.Stroke, path vg.Path) {
	var dashes []vg.Length
	if s.Dash > 0 {
		dashes = []vg.Length{vg.Length(s.Dash), vg.Length(s.Dash)}
	}
	canvas.SetColor(s.Colour)
	canvas.SetLineWidth(vg.Length(s.Width))
	canvas.SetLineDash(dashes, 0)
	canvas.Stroke(path)
}
