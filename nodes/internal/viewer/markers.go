package viewer

import (
	"image/color"
	"math"
	"slices"

	"quarry/game"
	"quarry/internal/scene"
	"quarry/msgs"
)

// A Painter turns a board into RViz markers.
type Painter struct {
	board  *Board
	frame  string
	origin msgs.Pose      // the arena's, in the frame
	shown  map[string]int // how many markers each namespace had
}

// NewPainter returns a painter for an arena whose origin has the given pose in the frame.
func NewPainter(board *Board, frame string, origin msgs.Pose) *Painter {
	return &Painter{board: board, frame: frame, origin: origin}
}

// Heights above the floor, in metres. They keep flat things from flickering through each other.
const (
	groundHeight = -0.004
	lineHeight   = 0.004
	boundHeight  = 0.008
	graphHeight  = 0.009
	beliefHeight = 0.014
	arrowHeight  = 0.05
	wallHeight   = 0.1
	robotHeight  = 0.15
)

var (
	white = color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff}
	black = color.NRGBA{A: 0xff}
)

// Floor returns the markers that never change.
func (p *Painter) Floor() *msgs.MarkerArray {
	const space = "floor"
	c, l := p.newCanvas(), p.board.layout()
	c.tile(space, scene.FloorColour, groundHeight, l.Bounds)
	if l.Building != nil {
		c.building(l.Building)
		return &msgs.MarkerArray{Markers: c.markers}
	}
	var lines, walls []msgs.Point
	for _, ends := range l.Lines {
		lines = append(lines, raised(ends[0], lineHeight), raised(ends[1], lineHeight))
	}
	for i, corner := range corners(l.Bounds) {
		walls = append(walls, raised(corner, lineHeight), raised(corners(l.Bounds)[(i+1)%4], lineHeight))
	}
	c.list(space, msgs.MarkerLineList, scene.LineColour, msgs.Vector3{X: c.unit / 80}, lines)
	c.list(space, msgs.MarkerLineList, scene.WallColour, msgs.Vector3{X: c.unit / 30}, walls)
	c.blocks(space, scene.WallColour, wallHeight, l.Obstacles)
	return &msgs.MarkerArray{Markers: c.markers}
}

// Game returns the markers of the game as it stands, and deletes those of the last call that it no longer needs.
func (p *Painter) Game() *msgs.MarkerArray {
	c, v, arena := p.newCanvas(), p.board.view(), p.board.arena
	for i, robot := range arena.Robots() {
		c.robot(robot.Radius, scene.Initial(arena, i), scene.RobotColour(arena, i), v.Robots[i])
	}
	pursuer, evader := c.bounds, c.belief
	if p.board.building != nil {
		pursuer, evader = c.pursuerBelief, c.inferredBelief
	}
	c.sight(v.Sight)
	if t := v.Sides[Pursuer]; t != nil {
		pursuer(t.Panel)
		c.strategy("pursuer_strategy", scene.PursuerColour, t)
	}
	if t := v.Sides[Evader]; t != nil {
		evader(t.Panel)
		c.strategy("evader_strategy", scene.EvaderColour, t)
	}
	status := v.Status + ": " + v.Detail
	if v.Episodes > 0 && v.Bounds != nil {
		status += "\nmean return " + v.MeanReturn + ", bounds " + v.Bounds.LowerText + " to " + v.Bounds.UpperText
	}
	bounds := arena.Grid().Bounds
	c.label("status", white, game.Point{X: scene.Middle(bounds).X, Y: bounds.Max.Y + c.unit/3}, c.unit/7, status)
	for space, count := range p.shown {
		for id := c.counts[space]; id < count; id++ {
			c.markers = append(c.markers, msgs.Marker{Header: c.header, Ns: space, ID: int32(id), Action: msgs.MarkerDelete, Pose: p.origin})
		}
	}
	p.shown = c.counts
	return &msgs.MarkerArray{Markers: c.markers}
}

// Erase returns the order to delete every marker.
func (p *Painter) Erase() *msgs.MarkerArray {
	return &msgs.MarkerArray{Markers: []msgs.Marker{{Header: msgs.Header{FrameID: p.frame}, Action: msgs.MarkerDeleteall, Pose: p.origin}}}
}

func (c *canvas) robot(radius float64, initial string, colour color.NRGBA, p pose) {
	const space, leastRadius = "robots", 0.05
	radius = max(radius, leastRadius)
	if !p.Located {
		colour = scene.Faded(colour, 0.35)
	}
	c.solid(space, msgs.MarkerCylinder, colour, raised(p.At, robotHeight/2), msgs.Vector3{X: 2 * radius, Y: 2 * radius, Z: robotHeight})
	if seen := c.unit / 6; seen > 1.5*radius { // on a large floor, a robot at its own size is a speck
		c.triangles(space, scene.Faded(colour, 0.7), fan(nil, p.At, circle(p.At, seen), arrowHeight))
		c.text(space, white, raised(p.At, robotHeight+0.6*seen), 1.2*seen, initial)
	} else {
		c.text(space, white, raised(p.At, robotHeight+0.6*radius), 1.2*radius, initial)
	}
	if p.Located {
		nose := p.At.Add(game.Point{X: radius * math.Cos(p.Yaw), Y: radius * math.Sin(p.Yaw)})
		c.solid(space, msgs.MarkerSphere, black, raised(nose, robotHeight), msgs.Vector3{X: radius / 2, Y: radius / 2, Z: radius / 2})
	}
}

// nearCorner returns a place near a corner of a cell.
func nearCorner(cell game.Rect, towards game.Point) game.Point {
	return scene.Middle(cell).Add(game.Point{X: 0.3 * towards.X * cell.Size().X, Y: 0.35 * towards.Y * cell.Size().Y})
}

func (c *canvas) bounds(m scene.Panel) {
	const space = "pursuer_bounds"
	for _, cell := range m.Cells {
		c.tile(space, scene.Faded(scene.BoundColour, cell.Opacity), boundHeight, cell.Bounds)
		c.label(space, black, nearCorner(cell.Bounds, game.Point{X: -1, Y: 1}), c.unit/8, cell.Label)
	}
}

// belief draws discs, which leave the pursuer's tiles in sight on the same floor.
func (c *canvas) belief(m scene.Panel) {
	const space = "evader_belief"
	for _, dot := range m.Evaders {
		width := c.unit * (0.04 + 0.5*math.Sqrt(dot.Weight))
		c.solid(space, msgs.MarkerCylinder, scene.BeliefColour, raised(dot.At, beliefHeight), msgs.Vector3{X: width, Y: width, Z: 0.004})
	}
	for _, cell := range m.Cells {
		c.label(space, black, nearCorner(cell.Bounds, game.Point{X: 1, Y: -1}), c.unit/8, cell.Label)
	}
}

func (c *canvas) strategy(space string, colour color.NRGBA, t *thought) {
	if !t.Current {
		return // the robots have left the places that the arrows start from
	}
	for _, o := range t.Options {
		paint := colour
		if !o.Drawn {
			paint = scene.Faded(colour, 0.4)
		}
		if o.From == o.To {
			c.label(space, colour, o.From.Add(game.Point{X: c.unit / 4, Y: -c.unit / 4}), c.unit/9, "stay "+o.Label)
			continue
		}
		shaft := c.unit * (0.015 + 0.05*o.Chance)
		length := scene.Length(o.Path)
		line := scene.Stretch(o.Path, 0, 0.6*length)
		for len(line) > 2 && line[len(line)-2].Distance(line[len(line)-1]) < c.unit/6 { // room for the head
			line = slices.Delete(line, len(line)-2, len(line)-1)
		}
		c.list(space, msgs.MarkerLineList, paint, msgs.Vector3{X: shaft}, segments(nil, line[:len(line)-1], arrowHeight))
		ends := segments(nil, line[len(line)-2:], arrowHeight)
		c.list(space, msgs.MarkerArrow, paint, msgs.Vector3{X: shaft, Y: shaft + c.unit/15}, ends)
		c.label(space, colour, scene.Stretch(o.Path, 0.75*length, length)[0], c.unit/9, o.Label)
	}
}
