// Package paper sets scenes and charts on a sheet, with titles and legends, and renders it as PNG or SVG.
// Lengths are in points.
package paper

import "quarry/internal/scene"

// The room round and between figures.
const (
	Margin     = 18.0
	Gutter     = 26.0
	HeadHeight = 40.0 // of a title with its line of explanation
)

// The fonts of a sheet.
var (
	heading = scene.Font{Size: 13, Bold: true, Colour: scene.Ink}
	Label   = scene.Font{Size: 10, Bold: true, Colour: scene.Ink}
	Note    = scene.Font{Size: 9.5, Colour: scene.Grey}
)

// A Figure is a picture that has not been drawn yet.
type Figure struct {
	Width, Height float64
	Draw          func(scene.Pen)
}

// Map is the figure of a scene.
func Map(s *scene.Scene) Figure {
	return Figure{s.Size.X, s.Size.Y, func(p scene.Pen) { p.Draw(s.Shapes()...) }}
}

// MapWithAxes is the figure of a scene, with metres along two sides.
func MapWithAxes(s *scene.Scene) Figure {
	return Figure{AxisWidth + s.Size.X + 8, s.Size.Y + AxisHeight, func(p scene.Pen) {
		p = p.Moved(AxisWidth, 0)
		p.Draw(s.Shapes()...)
		across := Axis{Low: s.Bounds.Min.X, High: s.Bounds.Max.X, Length: s.Size.X}
		DrawAxes(p, across, Axis{Low: s.Bounds.Min.Y, High: s.Bounds.Max.Y, Length: s.Size.Y}, " m", scene.Stroke{})
	}}
}

// Grid sets figures in rows, each as high as its highest and with a gap between any two.
func Grid(columns int, gap float64, figures ...Figure) (all Figure) {
	corners, at := make([][2]float64, len(figures)), scene.XY(0, 0)
	for i, f := range figures {
		if i > 0 && i%columns == 0 {
			at = scene.XY(0, all.Height+gap)
		}
		corners[i] = [2]float64{at.X, at.Y}
		all.Width, all.Height = max(all.Width, at.X+f.Width), max(all.Height, at.Y+f.Height)
		at.X += f.Width + gap
	}
	all.Draw = func(p scene.Pen) {
		for i, f := range figures {
			f.Draw(p.Moved(corners[i][0], corners[i][1]))
		}
	}
	return all
}

// Titled sets a title and a line of explanation over f.
func Titled(title, explanation string, f Figure) Figure {
	f.Width = max(f.Width, heading.Width(title), Note.Width(explanation))
	return headed(heading, HeadHeight, title, explanation, f)
}

// Captioned is [Titled] for one of several panels. It cuts a remark that is wider than the panel.
func Captioned(title, remark string, f Figure) Figure {
	const leastWidth, height = 110, 30
	f.Width = max(f.Width, leastWidth)
	return headed(Label, height, title, Note.Shorten(remark, f.Width), f)
}

func headed(font scene.Font, height float64, title, remark string, f Figure) Figure {
	return Figure{f.Width, height + f.Height, func(p scene.Pen) {
		p.Write(font, scene.XY(0, 7), scene.AlignLeft, title)
		p.Write(Note, scene.XY(0, 7+1.3*font.Size), scene.AlignLeft, remark)
		f.Draw(p.Moved(0, height))
	}}
}
