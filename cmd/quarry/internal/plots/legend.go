package plots

import (
	"image/color"

	"quarry/internal/scene"
)

// A key is one entry of a legend.
type key struct {
	text   string
	symbol func(p pen, centre xy)
}

func swatch(text string, colour color.Color) key {
	return key{text, func(p pen, at xy) { p.fill(colour, box(at.plus(-7, -5), at.plus(7, 5))) }}
}

func lineKey(text string, s stroke) key {
	return key{text, func(p pen, at xy) { p.lines(s, []xy{at.plus(-7, 0), at.plus(7, 0)}) }}
}

func (f floor) robotKeys(suffix string) (keys []key) {
	for i, robot := range f.Robots() {
		keys = append(keys, key{robot.Name + suffix, func(p pen, at xy) { f.drawRobot(p, i, at, 5.5) }})
	}
	return keys
}

func dotKey(text string) key {
	return key{text, func(p pen, at xy) { p.disc(scene.Faded(scene.EvaderColour, dotOpacity), at, 3) }}
}

// withLegend sets keys under a figure, in rows no wider than it, or than least.
func withLegend(f Figure, least float64, keys []key) Figure {
	const symbolWidth, spacing, rowHeight = 19, 14, 16
	width := max(f.width, least)
	places := make([]xy, len(keys))
	at := xy{0, f.height + rowHeight}
	for i := range keys {
		keys[i].text = note.shorten(keys[i].text, width-symbolWidth)
		length := symbolWidth + note.width(keys[i].text)
		if at.x > 0 && at.x+length > width {
			at = xy{0, at.y + rowHeight}
		}
		places[i], at = at, at.plus(length+spacing, 0)
	}
	return Figure{width, at.y + 5, func(p pen) {
		f.draw(p)
		for i, k := range keys {
			k.symbol(p, places[i].plus(7, 0))
			p.write(note, places[i].plus(symbolWidth, 0), alignLeft, k.text)
		}
	}}
}
