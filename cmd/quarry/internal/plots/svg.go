package plots

import (
	"fmt"
	"io"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A measuringCanvas notes the width of each text that is written on it.
type measuringCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *measuringCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, face.Width(text))
	c.Canvas.FillString(face, at, text)
}

// WriteSVG draws the figure as SVG. The reader may lack our font, so each text
// names others, and says how wide it must be.
func (f Figure) WriteSVG(w io.Writer) error {
	canvas := &measuringCanvas{Canvas: vgsvg.New(f.sheet())}
	f.paint(canvas)
	var plain, fitted strings.Builder
	if _, err := canvas.WriteTo(&plain); err != nil {
		return err
	}
	for i, part := range strings.Split(plain.String(), "<text ") {
		if i > 0 {
			fmt.Fprintf(&fitted, `<text textLength="%.2f" lengthAdjust="spacingAndGlyphs" `, canvas.widths[i-1])
		}
		fitted.WriteString(strings.Replace(part, `"font-family:Liberation Sans;`, `"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`, 1))
	}
	_, err := io.WriteString(w, fitted.String())
	return err
}
