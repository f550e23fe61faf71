package plots

import (
	"fmt"
	"slices"
	"strconv"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/internal/scene"
	"quarry/internal/scene/paper"
)

// pastels is Paul Tol's light scheme for colour-blind readers, after a grey.
var pastels = [len(layout.Glimpses)]uint32{0xe4e4e4, 0x77aadd, 0xeedd88, 0xee8866, 0x99ddff, 0xbbcc33, 0xffaabb, 0x44bb99, 0xaaaa00, 0x999999}

func pastel(i int) scene.Colour { return scene.RGB("pastel", pastels[i]).Faded(0.7) }

// ReadsEvader reports whether a pursuer's network takes the evader's position beside its own.
func ReadsEvader(arena *game.Arena) bool { return arena.Network().Inputs() > 2 }

// hasGlimpses reports whether the network has a class for each cell and each of [layout.Glimpses].
func hasGlimpses(arena *game.Arena) bool {
	return ReadsEvader(arena) && arena.Network().Names() == nil && arena.Network().Classes() == arena.Grid().Classes()
}

// Regions draws the floor that the classifier gives to each class. If it
// [ReadsEvader], that depends on where the evader stands.
func Regions(arena *game.Arena, evader game.Point) (paper.Figure, error) {
	g := scene.NewGround(arena.Layout())
	return regionsFigure(arena, evader, g.Scene(g.Legible(34, 520, 1100)))
}

func regionsFigure(arena *game.Arena, evader game.Point, s *scene.Scene) (paper.Figure, error) {
	regions, err := arena.Regions(evader)
	if err != nil {
		return paper.Figure{}, fmt.Errorf("cannot draw the classifier's regions: %w", err)
	}
	border, fold := scene.Stroke{Colour: scene.Ink, Width: 0.9}, scene.Stroke{Colour: scene.White.Faded(0.75), Width: 0.4}
	areas, p := gather(arena, regions, evader), s.On("regions", scene.ShadeLevel)
	for _, t := range areas {
		p.Fill(pastel(t.colour), scene.Mapped(s.At, t.polygons...)...)
		p.Lines(fold, scene.Mapped(s.At, t.folds...)...)
	}
	for _, t := range areas {
		p.Lines(border, scene.Mapped(s.At, t.borders...)...)
	}
	keys := []paper.Key{paper.LineKey("border between classes", border), {Text: "a ReLU switches", Symbol: func(p scene.Pen) {
		paper.Swatch("", pastel(1), scene.Stroke{}).Symbol(p)
		p.Lines(scene.Stroke{Colour: scene.White, Width: 0.8}, geometry.Path{{X: -5, Y: 5}, {X: 5, Y: -5}})
	}}}
	if s.Cells != nil {
		cellLine := scene.Stroke{Colour: scene.Ink.Faded(0.45), Width: 0.6, Dash: 2.5}
		s.Grid(cellLine)
		keys = append(keys, paper.LineKey("cell", cellLine))
	}
	keys = slices.Concat(keys, paper.GroundKeys(s.Ground, ""), paper.RobotKeys(s.Ground, "'s start")[:arena.Pursuers()])
	for robot, starts := range s.Starts()[:arena.Pursuers()] {
		for _, at := range starts {
			s.Robot(robot, at)
		}
	}
	explanation := fmt.Sprintf("%d classes in %d convex pieces.", len(areas), len(regions))
	if ReadsEvader(arena) {
		s.Robot(arena.Pursuers(), evader)
		explanation = fmt.Sprintf("By the pursuer's position, with the evader at (%g, %g).", evader.X, evader.Y)
		keys = append(keys, paper.RobotKeys(s.Ground, "")[arena.Pursuers()])
	} else if mistakes, known := arena.Mistakes(); known {
		explanation += fmt.Sprintf(" Misclassified: at most %s%% of the floor.", scene.AtMost(100*mistakes.Area/mistakes.FreeArea))
	}
	for glimpse, name := range layout.Glimpses {
		if hasGlimpses(arena) && slices.ContainsFunc(areas, func(t *classArea) bool { return t.colour == glimpse }) {
			keys = append(keys, paper.Swatch("evader "+name, pastel(glimpse), scene.Stroke{}))
		}
	}
	nameClasses(s, arena, areas)
	return paper.Titled("The classifier's regions", explanation, paper.WithLegend(paper.MapWithAxes(s), 300, keys)), nil
}

// nameClasses writes each class's name on it, where there is room.
func nameClasses(s *scene.Scene, arena *game.Arena, areas []*classArea) {
	const leastArea, many = 450, 30 // the area is on the sheet
	if arena.ClassesArePlaces() {
		s.NamePlaces()
		return
	}
	font := scene.Font{Size: paper.Label.Size, Colour: scene.Ink}
	if len(areas) > many {
		font = scene.Small
	}
	for _, t := range areas {
		centre, found := t.interior(arena)
		if !found || t.area*s.Scale*s.Scale < leastArea {
			continue
		}
		name, x := strconv.Itoa(t.class), s.At(centre).X
		if arena.Network().Names() != nil {
			name = font.Shorten(arena.Network().Name(t.class), min(2*x, 2*(s.Size.X-x), 140))
		}
		s.Label("classes", font, centre, name)
	}
}
