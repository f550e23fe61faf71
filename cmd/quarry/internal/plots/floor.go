package plots

import (
	"quarry/game"
	"quarry/internal/scene"
)

// A floor is an arena at some scale, with its top left corner at the pen's origin.
type floor struct {
	*game.Arena
	building      *scene.Building // nil in a lattice game
	scale         float64         // points to the metre
	width, height float64
}

func floorOf(arena *game.Arena) floor { return floor{Arena: arena, building: scene.BuildingOf(arena)} }

// fit scales a floor to fit a box.
func (f floor) fit(width, height float64) floor {
	size := f.Grid().Bounds.Size()
	f.scale = min(width/size.X, height/size.Y)
	f.width, f.height = f.scale*size.X, f.scale*size.Y
	return f
}

// withAxes is the figure of something that is drawn on the floor, with metres along two sides.
func (f floor) withAxes(draw func(pen)) Figure {
	return Figure{axisWidth + f.width + 8, f.height + axisHeight, func(p pen) {
		p = p.moved(axisWidth, 0)
		draw(p)
		bounds := f.Grid().Bounds
		drawAxes(p, axis{low: bounds.Min.X, high: bounds.Max.X, length: f.width}, axis{low: bounds.Min.Y, high: bounds.Max.Y, length: f.height}, " m", nil)
	}}
}

func (f floor) at(p game.Point) xy {
	bounds := f.Grid().Bounds
	return xy{f.scale * (p.X - bounds.Min.X), f.scale * (bounds.Max.Y - p.Y)}
}

func (f floor) line(points []game.Point) (line []xy) {
	for _, p := range points {
		line = append(line, f.at(p))
	}
	return line
}

func (f floor) box(r game.Rect) []xy { return box(f.at(r.Min), f.at(r.Max)) }

// spacing is the side of a cell, or the usual distance between places, in metres.
func (f floor) spacing() float64 {
	if f.building != nil {
		return f.building.Spacing
	}
	return f.Grid().Cell
}

func (f floor) drawGround(p pen) { p.fill(scene.FloorColour, f.box(f.Grid().Bounds)) }

func (f floor) drawGrid(p pen, s stroke) {
	const leastCell = 4 // or the lines would hide the floor
	if f.scale*f.spacing() < leastCell {
		return
	}
	var lines [][]xy
	for _, ends := range scene.GridLines(f.Arena) {
		lines = append(lines, f.line(ends[:]))
	}
	p.lines(s, lines...)
}

func (f floor) drawWalls(p pen) {
	if f.building != nil {
		f.drawOutline(p)
		return
	}
	var obstacles [][]xy
	for _, obstacle := range f.Obstacles() {
		obstacles = append(obstacles, f.box(obstacle))
	}
	p.fill(scene.WallColour, obstacles...)
	p.outline(stroke{colour: scene.WallColour, width: 1}, f.box(f.Grid().Bounds))
}

// robotRadius is the robot's own, unless that is too small to hold a letter.
func (f floor) robotRadius(robot int) float64 {
	const least = 5.5
	return max(f.scale*f.Robots()[robot].Radius, least)
}

// drawRobots sets robots that would hide each other side by side.
func (f floor) drawRobots(p pen, positions []game.Point) {
	places := f.line(positions)
	for i := range places {
		for j := range i {
			if apart := f.robotRadius(i) + f.robotRadius(j); places[i].distance(places[j]) < apart/2 {
				places[j], places[i] = places[j].plus(-apart/2, 0), places[j].plus(apart/2, 0)
			}
		}
	}
	for robot, at := range places {
		f.drawRobot(p, robot, at, f.robotRadius(robot))
	}
}

func (f floor) drawRobot(p pen, robot int, at xy, radius float64) {
	p.disc(white, at, radius+0.8)
	p.disc(scene.RobotColour(f.Arena, robot), at, radius)
	p.write(lettering{size: min(1.35*radius, 12), bold: true, colour: white}, at, alignCentre, scene.Initial(f.Arena, robot))
}
