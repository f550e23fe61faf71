// Package scene is the one model of what there is to see. A [Scene] is a layout's [Ground] at some scale, with whatever
// is laid over it, and comes to a list of [Shape]. The plots (package paper), the page, RViz and Gazebo each render
// such a list, and know nothing of what it means.
//
// A new thing to show is a method of Scene, or a use of those here. It then shows in every output alike.
package scene

import (
	"slices"
	"strconv"

	"quarry/internal/geometry"
	"quarry/internal/scene/floorplan"
)

// A Scene takes positions in metres. Its pen takes them in points, from the floor's top left corner.
type Scene struct {
	*Ground
	Pen
	Scale float64      // points to the metre
	Size  geometry.Vec // in points

	taken  []patch // what labels should keep off
	shaded bool    // by a belief
}

// Overlay returns an empty scene, to lay over one of the same ground.
func (g *Ground) Overlay(scale float64) *Scene {
	return &Scene{Ground: g, Pen: NewPen(), Scale: scale, Size: g.Bounds.Size().Scale(scale)}
}

// The lines of the ground.
var (
	GridLine    = Stroke{Colour: LineColour, Width: 0.6}
	EdgeLine    = Stroke{Colour: GraphColour, Width: 0.7}
	KeepoutLine = Stroke{Colour: KeepoutColour, Width: 0.8, Dash: 2}
	KeepoutFill = Colour{"keepout_zone", KeepoutColour.Faded(0.3).NRGBA}
)

// Scene returns a scene of the floor, the walls, the keep-out zones, and the cells or the places and ways.
func (g *Ground) Scene(scale float64) *Scene {
	s := g.Overlay(scale)
	frame, walls := Box(s.At(g.Bounds.Min), s.At(g.Bounds.Max)), Mapped(s.At, g.walls...)
	s.On("floor", FloorLevel).Fill(FloorColour, frame)
	s.Grid(GridLine)
	s.On("keepout", WallLevel).Patch(KeepoutFill, KeepoutLine, Mapped(s.At, g.keepout...)...)
	s.On("floor", WallLevel).Fill(SolidColour, append(walls, frame.Reversed())...) // the walls cut the floor out of the frame
	s.On("floor", WallLevel).Patch(Colour{}, Stroke{Colour: WallColour, Width: min(max(0.05*scale, 0.5), 1)}, walls...)

	graph, dot := s.On("graph", WallLevel), s.placeRadius()
	graph.Lines(EdgeLine, Mapped(s.At, slices.Concat(g.twoWay, g.oneWay)...)...)
	for _, way := range Mapped(s.At, g.oneWay...) {
		graph.Fill(GraphColour, Arrowhead(way.At(way.Length()/2), way.At(way.Length()/2+2.2*dot), 1.1*dot))
	}
	for _, place := range g.Places {
		graph.Fill(GraphColour, Circle(s.At(place.At), dot))
	}
	return s
}

// Grid draws the lines between the cells, unless they would hide the floor.
func (s *Scene) Grid(line Stroke) {
	const leastCell = 4
	if s.Scale*s.Spacing >= leastCell {
		s.On("floor", ShadeLevel).Lines(line, Mapped(s.At, s.grid...)...)
	}
}

// OneWay reports whether any way goes in one direction only.
func (g *Ground) OneWay() bool { return g.oneWay != nil }

// At returns where a position is drawn.
func (s *Scene) At(p geometry.Vec) geometry.Vec {
	return XY(p.X-s.Bounds.Min.X, s.Bounds.Max.Y-p.Y).Scale(s.Scale)
}

// Metres undoes [Scene.At].
func (s *Scene) Metres(at geometry.Vec) geometry.Vec {
	return XY(s.Bounds.Min.X+at.X/s.Scale, s.Bounds.Max.Y-at.Y/s.Scale)
}

func (s *Scene) placeRadius() float64 { return min(max(s.Scale*s.Spacing/12, 1.2), 2.6) }

// RobotRadius is the robot's own in points, unless that is too small to hold a letter.
func (s *Scene) RobotRadius(robot int) float64 {
	return max(s.Scale*s.Robots[robot].Radius, leastBadge)
}

const leastBadge = 5.5

// Area paints polygons, and a rim unless that is zero. At [ShadeLevel] the walls cover them.
func (s *Scene) Area(layer Layer, colour Colour, rim Stroke, polygons ...geometry.Path) {
	s.On(layer.Name, layer.Level).Patch(colour, rim, Mapped(s.At, polygons...)...)
}

// Raster paints the pixels that are set, of an image that covers the bounds. Rows count from the bottom.
func (s *Scene) Raster(layer Layer, colour Colour, bounds geometry.Rect, columns, rows int, set func(column, row int) bool) {
	s.Area(layer, colour, Stroke{}, floorplan.OfPixels(bounds, columns, rows, set).Outline()...)
}

// Ways draws lines, such as the robots' tracks.
func (s *Scene) Ways(layer string, line Stroke, ways ...geometry.Path) {
	s.On(layer, MarkLevel).Lines(line, Mapped(s.At, ways...)...)
}

// Light shows the floor that the pursuers see from their positions.
func (s *Scene) Light(positions []geometry.Vec) {
	for robot, at := range positions {
		if s.Range > 0 && !s.Robots[robot].Evader {
			s.Area(Layer{"sight", ShadeLevel}, SightColour, Stroke{}, s.InSight(at))
		}
	}
}

// Pin marks a spot with a number or a letter. If another mark is there, it stands aside and points to the spot.
func (s *Scene) Pin(layer string, colour Colour, spot geometry.Vec, text string) {
	at, half := s.At(spot), XY(leastBadge+1, leastBadge+1)
	place, _ := s.freest(half, slices.Concat([]geometry.Vec{at}, s.around(half, at, -1, 2*leastBadge)))
	s.cover(place, half.X)
	s.On(layer, MarkLevel).Lines(Stroke{Colour: colour, Width: 0.8}, geometry.Path{at, place})
	s.On(layer, LabelLevel).Badge(colour, place, leastBadge+1, text)
}

// Robot draws one robot.
func (s *Scene) Robot(robot int, at geometry.Vec) {
	colour, initial := s.Livery(robot)
	s.cover(s.At(at), s.RobotRadius(robot))
	s.On("robots", RobotLevel).Badge(colour, s.At(at), s.RobotRadius(robot), initial)
}

// MakeRoom keeps labels off robots that something else will draw.
func (s *Scene) MakeRoom(positions []geometry.Vec) {
	for robot, at := range positions {
		s.cover(s.At(at), s.RobotRadius(robot))
	}
}

// Team draws each robot at its position. Two that would hide each other stand side by side.
func (s *Scene) Team(positions []geometry.Vec) {
	positions = slices.Clone(positions)
	for i := range positions {
		for j := range i {
			aside := XY((s.RobotRadius(i)+s.RobotRadius(j))/s.Scale/2, 0)
			if positions[i].Distance(positions[j]) < aside.X {
				positions[j], positions[i] = positions[j].Sub(aside), positions[j].Add(aside)
			}
		}
	}
	for robot, at := range positions {
		s.Robot(robot, at)
	}
}

// NamePlaces writes each place's id beside it, clear of the ways if it can, unless it would hide something.
// So call it after all else.
func (s *Scene) NamePlaces() {
	const leastSpacing = 16
	if s.Scale*s.Spacing < leastSpacing {
		return
	}
	for _, way := range Mapped(s.At, slices.Concat(s.twoWay, s.oneWay)...) {
		s.coverLine(way, 0.5)
	}
	for _, place := range s.Places {
		name, at := label{"place_ids", Small.In(Grey), strconv.Itoa(place.ID)}, s.At(place.At)
		var places []geometry.Vec
		for _, clearance := range []float64{s.placeRadius(), leastBadge + 1, 2 * leastBadge} {
			places = append(places, s.around(name.half(), at, 0, clearance)...)
		}
		if _, covered := s.freest(name.half(), places); covered < name.half().X*name.half().Y/2 {
			s.write(name, places)
		}
	}
}
