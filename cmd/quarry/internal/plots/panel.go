package plots

import (
	"image/color"
	"math"

	"quarry/game"
	"quarry/internal/scene"
)

// drawPanel draws one side's panel of one stage.
func (f floor) drawPanel(p pen, m scene.Panel, shade color.NRGBA, positions []game.Point) {
	f.drawGround(p)
	for _, cell := range m.Cells {
		p.fill(scene.Faded(shade, cell.Opacity), f.box(cell.Bounds))
	}
	f.drawGrid(p, stroke{colour: scene.LineColour, width: 0.6})
	f.drawWalls(p)
	dotRadius := func(d scene.Dot) float64 { return 1 + 4*math.Sqrt(d.Weight) }
	for _, dot := range m.Evaders {
		p.disc(scene.Faded(scene.EvaderColour, dotOpacity), f.at(dot.At), dotRadius(dot))
	}
	for _, dot := range m.Pursuers {
		p.ring(stroke{colour: scene.PursuerColour, width: 0.7}, f.at(dot.At), dotRadius(dot))
	}
	taken, tips := f.drawOptions(p, m.Options, positions)
	for _, cell := range m.Cells {
		f.labelCell(p, cell, &taken)
	}
	for i, option := range m.Options {
		f.labelOption(p, option, tips[i], &taken)
	}
}

// drawOptions draws the robots and their options. It returns what those cover, and each option's tip.
func (f floor) drawOptions(p pen, options []scene.Option, positions []game.Point) (taken crowd, tips []xy) {
	for robot, at := range f.line(positions) {
		taken = append(taken, patch{at, f.robotRadius(robot), f.robotRadius(robot)})
	}
	for _, option := range options {
		tips = append(tips, f.drawOption(p, option, &taken))
	}
	f.drawRobots(p, positions)
	return taken, tips
}

// drawOption draws an arrow, or a ring for staying, and returns its tip.
func (f floor) drawOption(p pen, o scene.Option, taken *crowd) xy {
	colour, from, to := scene.RobotColour(f.Arena, o.Robot), f.at(o.From), f.at(o.To)
	rim := f.robotRadius(o.Robot)
	if from == to {
		p.ring(stayRing(colour, o.Drawn), from, rim+2.8)
		*taken = append(*taken, patch{from, rim + 3, rim + 3})
		return from
	}
	const leastLength = 9
	path, whole := o.Path, f.scale*scene.Length(o.Path)
	length := max(0.56*whole, rim+leastLength)
	if length > whole {
		path = []game.Point{o.From, scene.Between(o.From, o.To, length/from.distance(to))}
	}
	line := f.line(scene.Stretch(path, (rim+1.5)/f.scale, length/f.scale))
	p.arrow(colour, o.Drawn, 1.2+3*o.Chance, line...)
	taken.addLine(line, 2.5)
	return line[len(line)-1]
}

func moveKeys() []key {
	return []key{
		{"the move drawn", func(p pen, at xy) { p.arrow(grey, true, 2.5, at.plus(-7, 0), at.plus(7, 0)) }},
		{"other moves", func(p pen, at xy) { p.arrow(grey, false, 2.5, at.plus(-7, 0), at.plus(7, 0)) }},
		{"staying put, drawn", func(p pen, at xy) { p.ring(stayRing(grey, true), at, 5) }},
		{"or not", func(p pen, at xy) { p.ring(stayRing(grey, false), at, 5.5) }},
	}
}

func stayRing(colour color.Color, drawn bool) stroke {
	if drawn {
		return stroke{colour: colour, width: 1.8}
	}
	return stroke{colour: colour, width: 0.8, dash: 1.5}
}

func (f floor) labelCell(p pen, cell scene.Cell, taken *crowd) {
	const inset = 2.5
	size := cell.Bounds.Size()
	x, y := (f.scale*size.X-small.width(cell.Label))/2-inset, (f.scale*size.Y-small.size)/2-inset
	if x < 0 || y < 0 {
		return
	}
	middle := f.at(scene.Middle(cell.Bounds))
	corner := xy{x * cell.Corner.X, -y * cell.Corner.Y}
	at := taken.claim(small, cell.Label, middle.plus(corner.x, corner.y),
		middle.plus(-corner.x, corner.y), middle.plus(corner.x, -corner.y), middle.plus(-corner.x, -corner.y))
	if f.onObstacle(at, small.width(cell.Label)/2) {
		p.tag(small, at, cell.Label)
	} else {
		p.write(small, at, alignCentre, cell.Label)
	}
}

func (f floor) onObstacle(at xy, reach float64) bool {
	bounds := f.Grid().Bounds
	point := func(x float64) game.Point {
		return game.Point{X: bounds.Min.X + x/f.scale, Y: bounds.Max.Y - at.y/f.scale}
	}
	return !f.Clear(point(at.x-reach), point(at.x+reach), 2/f.scale)
}

// labelOption writes an option's chance beyond its tip or, if something is there, round it.
func (f floor) labelOption(p pen, o scene.Option, tip xy, taken *crowd) {
	style := lettering{size: 8, bold: true, colour: scene.RobotColour(f.Arena, o.Robot)}
	heading, clearance := math.Atan2(o.From.Y-o.To.Y, o.To.X-o.From.X), 1.5
	if o.From == o.To {
		heading, clearance = math.Pi/2, f.robotRadius(o.Robot)+4.5
	}
	p.tag(style, taken.claim(style, o.Label, f.around(style, o.Label, tip, heading, clearance)...), o.Label)
}

// around returns places on the floor for a text, at a clearance from a point, beginning in one heading.
func (f floor) around(style lettering, text string, point xy, heading, clearance float64) (places []xy) {
	x, y := style.width(text)/2+1.5, style.size/2+0.5
	for _, eighths := range []float64{0, 1, -1, 2, -2, 3, -3, 4} {
		sin, cos := math.Sincos(heading + eighths*math.Pi/4)
		at := point.plus(cos*(x+clearance), sin*(y+clearance))
		places = append(places, xy{min(max(at.x, x+1), f.width-x-1), min(max(at.y, y+1), f.height-y-1)})
	}
	return places
}

// A crowd is the patches of a panel that labels should keep off.
type crowd []patch

type patch struct {
	centre                xy
	halfWidth, halfHeight float64
}

func crowdOf(centres []xy, radius float64) (c crowd) {
	for _, at := range centres {
		c = append(c, patch{at, radius, radius})
	}
	return c
}

// addLine covers a line, and a reach on each side of it.
func (c *crowd) addLine(line []xy, reach float64) {
	const step = 4
	for i := 1; i < len(line); i++ {
		for along := 0.0; along < line[i-1].distance(line[i])-reach; along += step {
			*c = append(*c, patch{line[i-1].towards(line[i], along), reach, reach})
		}
	}
}

// claim takes the first of the places at which a text covers the least.
func (c *crowd) claim(l lettering, text string, places ...xy) xy {
	best, least := patch{}, math.Inf(1)
	for _, at := range places {
		wanted, covered := patch{at, l.width(text)/2 + 1, l.size / 2}, 0.0
		for _, other := range *c {
			covered += max(0, wanted.halfWidth+other.halfWidth-math.Abs(at.x-other.centre.x)) *
				max(0, wanted.halfHeight+other.halfHeight-math.Abs(at.y-other.centre.y))
		}
		if covered < least {
			best, least = wanted, covered
		}
	}
	*c = append(*c, best)
	return best.centre
}
