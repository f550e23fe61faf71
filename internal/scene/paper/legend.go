package paper

import (
	"quarry/internal/geometry"
	"quarry/internal/scene"
)

// A Key is one entry of a legend. Its symbol is drawn round the pen's origin.
type Key struct {
	Text   string
	Symbol func(scene.Pen)
}

// Dash is the line of a symbol.
var Dash = geometry.Path{{X: -7}, {X: 7}}

// Swatch is the key of an area.
func Swatch(text string, colour scene.Colour, rim scene.Stroke) Key {
	return Key{text, func(p scene.Pen) { p.Patch(colour, rim, scene.Box(scene.XY(-7, -5), scene.XY(7, 5))) }}
}

// LineKey is the key of a line.
func LineKey(text string, s scene.Stroke) Key {
	return Key{text, func(p scene.Pen) { p.Lines(s, Dash) }}
}

// BadgeKey is the key of a robot or a pin.
func BadgeKey(text string, colour scene.Colour, mark string) Key {
	return Key{text, func(p scene.Pen) { p.Badge(colour, geometry.Vec{}, 5.5, mark) }}
}

// RobotKeys names each robot, with a suffix.
func RobotKeys(g *scene.Ground, suffix string) (keys []Key) {
	for i, robot := range g.Robots {
		colour, initial := g.Livery(i)
		keys = append(keys, BadgeKey(robot.Name+suffix, colour, initial))
	}
	return keys
}

// GroundKeys explains what the ground has. Unless inSight is empty, it names the floor that the pursuers see.
func GroundKeys(g *scene.Ground, inSight string) (keys []Key) {
	edge := func(text string, marks ...geometry.Path) Key {
		return Key{text, func(p scene.Pen) {
			p.Lines(scene.EdgeLine, Dash)
			p.Fill(scene.GraphColour, marks...)
		}}
	}
	if len(g.Places) > 0 {
		keys = append(keys, edge("places and edges", scene.Circle(Dash[0], 2), scene.Circle(Dash[1], 2)))
	}
	if g.OneWay() {
		keys = append(keys, edge("one way only", scene.Arrowhead(scene.XY(-2, 0), scene.XY(3, 0), 2.6)))
	}
	if len(g.Keepout) > 0 {
		keys = append(keys, Swatch("keep-out zone", scene.KeepoutFill, scene.KeepoutLine))
	}
	if g.Range > 0 && inSight != "" {
		keys = append(keys, Swatch(inSight, scene.SightColour, scene.Stroke{}))
	}
	return keys
}

// WithLegend sets keys under a figure, in rows no wider than it, or than least.
func WithLegend(f Figure, least float64, keys []Key) Figure {
	const symbolWidth, spacing, rowHeight = 19, 14, 16
	width := max(f.Width, least)
	legend, at := scene.NewPen(), scene.XY(0, f.Height+rowHeight)
	for _, key := range keys {
		text := Note.Shorten(key.Text, width-symbolWidth)
		length := symbolWidth + Note.Width(text)
		if at.X > 0 && at.X+length > width {
			at = scene.XY(0, at.Y+rowHeight)
		}
		key.Symbol(legend.Moved(at.X+7, at.Y))
		legend.Write(Note, at.Add(scene.XY(symbolWidth, 0)), scene.AlignLeft, text)
		at.X += length + spacing
	}
	return Figure{width, at.Y + 5, func(p scene.Pen) {
		f.Draw(p)
		p.Draw(legend.Shapes()...)
	}}
}
