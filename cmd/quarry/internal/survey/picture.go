package survey

import (
	"fmt"
	"image"
	"slices"

	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/internal/geometry"
	"quarry/internal/input/navmap"
	"quarry/internal/layout"
	"quarry/internal/scene"
	"quarry/internal/scene/paper"
)

var (
	leftOutColour = scene.RGB("left_out", 0xf3dd8a)
	noteColour    = scene.RGB("note", 0x7b3294)
	givenWall     = scene.Stroke{Colour: scene.EvaderColour, Width: 2.2}
	addedWall     = scene.Stroke{Colour: scene.RGB("added_wall", 0xd7191c), Width: 2.2}
)

// picture draws the game on its map, with all that the survey left out or added, and each note at its spots.
func (s *Survey) picture() paper.Figure {
	g := scene.NewGround(s.layout())
	view := g.Scene(g.Legible(34, 620, 1100))
	keys := slices.Concat(s.drawLeftOut(view), s.drawWalls(view))
	for _, e := range g.Edges { // darker than in other pictures, for here they are the subject
		view.Ways("edges", scene.Stroke{Colour: scene.Grey, Width: 0.8}, e.Path)
	}
	view.Team(s.Starts)
	var pins []paper.Key
	for _, note := range s.notes {
		letter := string(rune('A' + len(pins)%26)) // the robots and the places have numbers
		for _, spot := range note.At {
			view.Pin("notes", noteColour, spot, letter)
		}
		if note.At != nil {
			pins = append(pins, paper.BadgeKey(note.Label, noteColour, letter))
		}
	}
	view.NamePlaces()
	size := fmt.Sprintf("A search of %.0f m²", s.Area())
	if s.Graph != nil {
		size = s.Graph.size()
	}
	robot, initial := g.Livery(0)
	keys = slices.Concat([]paper.Key{paper.BadgeKey("a pursuer's start", robot, initial)}, paper.GroundKeys(g, ""), keys, pins)
	return paper.Titled("The survey", fmt.Sprintf("%s. The sight is %g m.", size, s.Sight), paper.WithLegend(paper.MapWithAxes(view), 480, keys))
}

// frame returns what the picture shows: the floor, the notes' spots, and the free space near them.
func (s *Survey) frame() geometry.Rect {
	const near, rim = 4.0, 0.5
	floor, m := s.floor.Sight.Bounds(s.floor.Whole, 0), s.floor.Site.Solid
	corners := []geometry.Vec{floor.Min, floor.Max}
	for _, note := range s.notes {
		corners = append(corners, note.At...)
	}
	widen := func(r geometry.Rect, by float64) geometry.Rect {
		return geometry.Around(geometry.Segment{From: r.Min, To: r.Max}, by)
	}
	free, _ := m.FreeBounds(widen(geometry.BoundsOf(corners...), near))
	return m.Covered(m.Under(widen(free, rim)))
}

func (s *Survey) layout() *layout.Layout {
	site, frame := s.floor.Site, s.frame()
	cover := func(m *navmap.Map, belongs func(column, row int) bool) (parts []geometry.Rect) {
		for block := range navmap.Blocks(m.Under(frame), belongs) {
			parts = append(parts, m.Covered(block))
		}
		return parts
	}
	sight := geometry.NewFloor(frame, cover(site.Solid, func(column, row int) bool { return !site.Solid.Free(column, row) }))
	l := &layout.Layout{Floor: sight, Sight: sight, Keepout: cover(site.Drivable, site.Drivable.Masked), Localised: true}
	for _, start := range s.Starts {
		l.Robots = append(l.Robots, layout.Robot{Radius: s.options.Radius, Starts: []geometry.Vec{start}})
	}
	if s.Graph == nil {
		return l
	}
	for id, at := range s.Graph.Places {
		l.Places = append(l.Places, layout.Place{ID: id, At: at})
	}
	for _, e := range s.Graph.Edges {
		for _, way := range []layout.Edge{{From: e.From, To: e.To, Path: e.Path}, {From: e.To, To: e.From, Path: e.Path.Reversed()}} {
			l.Places[way.From].Edges, l.Edges = append(l.Places[way.From].Edges, len(l.Edges)), append(l.Edges, way)
		}
	}
	return l
}

// drawLeftOut paints the free space that the game does not hold.
func (s *Survey) drawLeftOut(view *scene.Scene) (keys []paper.Key) {
	const corner = 0.15 // metres beyond a body's reach that still count as its floor
	g, m, held := s.floor.Sight, s.floor.Site.Drivable, s.floor.Cells
	if s.Graph == nil {
		held = s.floor.Whole
	}
	near := g.Widen(g.Mask(held), s.options.Radius+corner)
	inside := make([]bool, len(near))
	raster.Flood(held, g.Sides(), inside, func(cell int) bool { return near[cell] && !g.Solid[cell] })
	pixels := m.Under(view.Bounds)
	view.Raster(scene.Layer{Name: "left_out", Level: scene.MarkLevel}, leftOutColour, m.Covered(pixels), pixels.Dx(), pixels.Dy(), func(column, row int) bool {
		pixel := pixels.Min.Add(image.Pt(column, row))
		cell := g.At(scene.Middle(m.Covered(image.Rectangle{pixel, pixel.Add(image.Pt(1, 1))})))
		alongAWall := near[cell] && g.Solid[cell] // a cell may be several pixels
		leftOut := m.Free(pixel.X, pixel.Y) && !inside[cell] && !alongAWall
		if leftOut && keys == nil {
			keys = []paper.Key{paper.Swatch("free, but left out", leftOutColour, scene.Stroke{})}
		}
		return leftOut
	})
	return keys
}

func (s *Survey) drawWalls(view *scene.Scene) (keys []paper.Key) {
	draw := func(name string, stroke scene.Stroke, walls []geometry.Segment) {
		for _, wall := range walls {
			view.Ways("walls", stroke, geometry.Path{wall.From, wall.To})
		}
		if len(walls) > 0 {
			keys = append(keys, paper.LineKey(name, stroke))
		}
	}
	draw("a wall that you gave", givenWall, s.options.Walls)
	draw("a wall that the survey added", addedWall, s.Walls()[len(s.options.Walls):])
	return keys
}
