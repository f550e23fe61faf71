package plots

import (
	"fmt"
	"image/color"
	"slices"
	"strconv"

	"quarry/game"
	"quarry/internal/scene"
)

// pastels is Paul Tol's light scheme for colour-blind readers, after a grey.
var pastels = [len(scene.Glimpses)]uint32{0xe4e4e4, 0x77aadd, 0xeedd88, 0xee8866, 0x99ddff, 0xbbcc33, 0xffaabb, 0x44bb99, 0xaaaa00, 0x999999}

func pastel(i int) color.NRGBA {
	return scene.Faded(color.NRGBA{R: uint8(pastels[i] >> 16), G: uint8(pastels[i] >> 8), B: uint8(pastels[i])}, 0.7)
}

// ReadsEvader reports whether a pursuer's network takes the evader's position beside its own.
func ReadsEvader(arena *game.Arena) bool { return arena.Graph() == nil && arena.Grid().Sight > 0 }

// Regions draws the floor that the classifier gives to each class. If it
// [ReadsEvader], that depends on where the evader stands.
func Regions(arena *game.Arena, evader game.Point) (Figure, error) {
	if arena.Graph() != nil {
		f := floorOf(arena).legible(34, 520, 1100)
		return regionsFigure(arena, evader, f.width+axisWidth, f.height+axisHeight)
	}
	return regionsFigure(arena, evader, 560, 440)
}

func regionsFigure(arena *game.Arena, evader game.Point, width, height float64) (Figure, error) {
	regions, err := arena.Regions(evader)
	if err != nil {
		return Figure{}, fmt.Errorf("cannot draw the classifier's regions: %w", err)
	}
	f := floorOf(arena).fit(width-axisWidth, height-axisHeight)
	areas := gather(arena, regions, evader)
	border, fold := stroke{colour: ink, width: 0.9}, stroke{colour: scene.Faded(white, 0.75), width: 0.4}
	cellLine := stroke{colour: scene.Faded(ink, 0.45), width: 0.6, dash: 2.5}
	picture := f.withAxes(func(p pen) {
		var borders, folds [][]xy
		for _, t := range areas {
			var polygons [][]xy
			for _, region := range t.regions {
				polygons = append(polygons, f.line(region.Polygon))
			}
			p.fill(pastel(t.colour), polygons...)
			for _, e := range t.edges {
				if e.border {
					borders = append(borders, f.line(e.ends[:]))
				} else {
					folds = append(folds, f.line(e.ends[:]))
				}
			}
		}
		p.lines(fold, folds...)
		f.drawGrid(p, cellLine)
		p.lines(border, borders...)
		f.drawWalls(p)
		f.drawGraph(p)
		if starts := f.drawStarts(p, evader); f.building != nil && arena.ClassesArePlaces() && arena.Network().Names() == nil {
			f.namePlaces(p, crowdOf(starts, 6))
		} else {
			f.nameClasses(p, areas, starts)
		}
	})
	keys := []key{lineKey("border between classes", border), lineKey("cell", cellLine), {"a ReLU switches", func(p pen, at xy) {
		swatch("", pastel(1)).symbol(p, at)
		p.lines(stroke{colour: white, width: 0.8}, []xy{at.plus(-5, 5), at.plus(5, -5)})
	}}}
	if f.building != nil {
		keys[1] = f.graphKeys("")[0]
	}
	keys = append(keys, f.startKeys()...)
	explanation := fmt.Sprintf("%d classes in %d convex pieces.", len(areas), len(regions))
	if ReadsEvader(arena) {
		explanation = fmt.Sprintf("By the pursuer's position, with the evader at (%g, %g).", evader.X, evader.Y)
		keys = append(keys, glimpseKeys(arena, areas)...)
	} else if mistakes, known := arena.Mistakes(); known {
		explanation += fmt.Sprintf(" Misclassified: at most %s%% of the floor.", scene.AtMost(100*mistakes.Area/mistakes.FreeArea))
	}
	return titled("The classifier's regions", explanation, withLegend(picture, 300, keys)), nil
}

// drawStarts draws where the pursuers start and, with sight, where the evader is held. It returns those places.
func (f floor) drawStarts(p pen, evader game.Point) (places []xy) {
	for i, robot := range f.Robots() {
		if i == f.Pursuers() {
			if !ReadsEvader(f.Arena) {
				break
			}
			robot.Starts = []game.Point{evader}
		}
		for _, at := range f.line(robot.Starts) {
			f.drawRobot(p, i, at, 6)
			places = append(places, at)
		}
	}
	return places
}

func (f floor) startKeys() []key {
	keys := f.robotKeys("'s start")[:f.Pursuers()]
	if ReadsEvader(f.Arena) {
		keys = append(keys, f.robotKeys("")[f.Pursuers()])
	}
	return keys
}

func glimpseKeys(arena *game.Arena, areas []*classArea) (keys []key) {
	if _, _, ok := scene.SplitClass(arena, 0); !ok {
		return nil
	}
	for glimpse, name := range scene.Glimpses {
		if slices.ContainsFunc(areas, func(t *classArea) bool { return t.colour == glimpse }) {
			keys = append(keys, swatch("evader "+name, pastel(glimpse)))
		}
	}
	return keys
}

// nameClasses writes each class's name on it, where there is room.
func (f floor) nameClasses(p pen, areas []*classArea, robots []xy) {
	const leastArea, clearance = 450, 15 // on the sheet
	const many = 30
	for _, t := range areas {
		centre, found := t.interior(f.Arena)
		if !found || t.area*f.scale*f.scale < leastArea {
			continue
		}
		at := f.at(centre)
		if i := slices.IndexFunc(robots, func(robot xy) bool { return robot.distance(at) < clearance }); i >= 0 {
			if t.area*f.scale*f.scale < 9*clearance*clearance {
				continue
			}
			at = robots[i].plus(0, -clearance)
		}
		name, style := strconv.Itoa(t.class), label
		if len(areas) > many {
			style = small
		}
		if f.building != nil {
			_, name = scene.PlaceName(f.Arena, t.class)
		}
		if f.Network().Names() != nil {
			name = style.shorten(f.Network().Name(t.class), min(2*at.x, 2*(f.width-at.x), 140))
		}
		p.write(style, at, alignCentre, name)
	}
}
