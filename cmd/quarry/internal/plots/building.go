package plots

import (
	"fmt"
	"slices"

	"quarry/game"
	"quarry/internal/scene"
)

var edgeLine = stroke{colour: scene.GraphColour, width: 0.7}

// Floor draws what a game is played on: the walls, the cells or the graph, and the starts.
func Floor(arena *game.Arena) Figure {
	f := floorOf(arena).legible(34, 520, 1100)
	picture := f.withAxes(func(p pen) {
		f.drawGround(p)
		f.drawSight(p, f.firstStarts())
		f.drawGrid(p, stroke{colour: scene.LineColour, width: 0.6})
		f.drawWalls(p)
		f.drawGraph(p)
		var taken crowd
		for robot, r := range f.Robots() {
			if robot < f.Pursuers() || len(r.Starts) <= mostStartsDrawn {
				for _, at := range f.line(r.Starts) {
					f.drawRobot(p, robot, at, f.robotRadius(robot))
					taken = append(taken, patch{at, f.robotRadius(robot), f.robotRadius(robot)})
				}
			}
		}
		f.namePlaces(p, taken)
	})
	keys, size := f.robotKeys("'s start"), arena.Grid().Bounds.Size()
	explanation := fmt.Sprintf("%d by %d cells.", arena.Grid().Columns(), arena.Grid().Rows())
	if graph := arena.Graph(); graph != nil {
		explanation = fmt.Sprintf("%d places and %d one-way edges, on %.1f m by %.1f m.", len(graph.Places), len(graph.Edges), size.X, size.Y)
		keys = append(keys, f.graphKeys("in sight at the start")...)
	}
	if starts := len(f.Robots()[f.Pursuers()].Starts); starts > mostStartsDrawn {
		keys = slices.Delete(keys, f.Pursuers(), f.Pursuers()+1)
		explanation += fmt.Sprintf(" The evader has %d starts.", starts)
	}
	return titled("The floor", explanation, withLegend(picture, 300, keys))
}

// More of the evader's starts than this would hide the places.
const mostStartsDrawn = 4

func (f floor) firstStarts() (starts []game.Point) {
	for _, robot := range f.Robots() {
		starts = append(starts, robot.Starts[0])
	}
	return starts
}

// legible scales a floor so that its places or cells are a distance apart, with its longer side within limits.
func (f floor) legible(distance, least, most float64) floor {
	size := f.Grid().Bounds.Size()
	side := min(max(distance*max(size.X, size.Y)/f.spacing(), least), most)
	return f.fit(side, side)
}

// drawOutline paints over all that is not a building's floor.
func (f floor) drawOutline(p pen) {
	frame := f.box(f.Grid().Bounds)
	slices.Reverse(frame) // against the loops, which then cut the floor out of it
	var loops [][]xy
	for _, loop := range f.building.Outline {
		loops = append(loops, f.line(loop))
	}
	p.fill(scene.SolidColour, append(loops, frame)...)
	p.outline(stroke{colour: scene.WallColour, width: min(max(0.05*f.scale, 0.5), 1)}, loops...)
}

// drawSight lights the floor that the pursuers see.
func (f floor) drawSight(p pen, positions []game.Point) {
	if f.building == nil || f.Grid().Sight == 0 {
		return
	}
	var lit [][]xy
	for _, at := range positions[:f.Pursuers()] {
		lit = append(lit, f.line(f.building.Sight(at)))
	}
	p.fill(scene.SightColour, lit...)
}

func (f floor) placeRadius() float64 { return min(max(f.scale*f.spacing()/12, 1.2), 2.6) }

// drawGraph draws a building's edges and places.
func (f floor) drawGraph(p pen) {
	if f.building == nil {
		return
	}
	var lines [][]xy
	for _, edge := range f.building.Edges {
		lines = append(lines, f.line(edge.Path))
		if length := scene.Length(edge.Path); edge.OneWay {
			middle := f.line(scene.Stretch(edge.Path, length/2, 0.55*length))
			p.arrowhead(scene.GraphColour, middle[0], middle[1], 1.1*f.placeRadius())
		}
	}
	p.lines(edgeLine, lines...)
	for _, place := range f.building.Places {
		p.disc(scene.GraphColour, f.at(place.At), f.placeRadius())
	}
}

// namePlaces writes each place's id beside it, clear of the edges if it can.
func (f floor) namePlaces(p pen, taken crowd) {
	const leastSpacing = 16 // on the sheet
	if f.building == nil || f.scale*f.spacing() < leastSpacing {
		return
	}
	for _, edge := range f.building.Edges {
		taken.addLine(f.line(edge.Path), 0.5)
	}
	for _, place := range f.building.Places {
		at := f.at(place.At)
		ways := append(f.around(small, place.Name, at, 0, f.placeRadius()), f.around(small, place.Name, at, 0, f.robotRadius(0)+1)...)
		p.write(small, taken.claim(small, place.Name, ways...), alignCentre, place.Name)
	}
}

func (f floor) graphKeys(inSight string) []key {
	keys := []key{{"places and edges", func(p pen, at xy) {
		p.lines(edgeLine, []xy{at.plus(-6, 0), at.plus(6, 0)})
		p.disc(scene.GraphColour, at.plus(-6, 0), 2)
		p.disc(scene.GraphColour, at.plus(6, 0), 2)
	}}}
	if slices.ContainsFunc(f.building.Edges, func(e scene.Edge) bool { return e.OneWay }) {
		keys = append(keys, key{"one way only", func(p pen, at xy) {
			lineKey("", edgeLine).symbol(p, at)
			p.arrowhead(scene.GraphColour, at.plus(-2, 0), at.plus(2, 0), 2.6)
		}})
	}
	if f.Grid().Sight > 0 {
		keys = append(keys, swatch(inSight, scene.SightColour))
	}
	return keys
}
