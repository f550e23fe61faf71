package gazebo

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"quarry/game"
	"quarry/internal/scene"
	"quarry/internal/scene/floorplan"
)

// Sizes in metres.
const (
	wallThickness  = 0.05
	leastHeight    = 0.2
	buildingHeight = 0.4 // of its walls: over a TurtleBot's scanner
	tileThickness  = 0.01
)

// Colours as red, green, blue and opacity.
const (
	wallColour        = "0.35 0.37 0.4 1"
	wallSideColour    = "0.62 0.65 0.7 1"
	wallTopColour     = "0.16 0.18 0.22 1"
	graphColour       = "0.35 0.4 0.47 1"
	pursuerColour     = "0.75 0.1 0 1"
	pursuerHaloColour = "1 0.45 0.1 1"
	evaderColour      = "0 0.15 0.7 1"
	evaderHaloColour  = "0.2 0.6 1 1"
	evenTileColour    = "0.93 0.93 0.9 1"
	oddTileColour     = "0.76 0.77 0.75 1"
)

// A world is what the templates read. Its frame is the arena's.
type world struct {
	Options
	Release      Release
	Tiles, Walls []box
	Meshes       []*mesh // in a route game, in place of Walls
	Robots       []robot
	Middle       game.Point

	bounds game.Rect
	height float64 // of the walls
}

type box struct {
	Name, Colour string
	Centre, Size string // x y z
}

func worldOf(arena *game.Arena, options Options) (world, error) {
	grid := arena.Grid()
	w := world{Options: options, bounds: grid.Bounds, Middle: scene.Middle(grid.Bounds), height: leastHeight}
	unit := max(grid.Bounds.Size().X, grid.Bounds.Size().Y) / 70 // a length that is easy to see in the window
	for i := range arena.Robots() {
		body := robotOf(arena, i, 1.4*unit)
		if err := body.stand(arena, w.Robots); err != nil {
			return w, err
		}
		w.Robots = append(w.Robots, body)
		w.height = max(w.height, 2*body.Radius)
	}
	if building := scene.BuildingOf(arena); building != nil {
		w.height = max(w.height, buildingHeight)
		w.Tiles = []box{boxOf("ground", evenTileColour, grid.Bounds, -tileThickness, 0)}
		w.Meshes = append(wallMeshes(arena, w.height), graphMesh(building, min(unit, building.Spacing/5)))
		return w, nil
	}
	for row := range grid.Rows() {
		for column := range grid.Columns() {
			colour := [2]string{evenTileColour, oddTileColour}[(row+column)%2]
			w.Tiles = append(w.Tiles, boxOf(fmt.Sprintf("cell_%d_%d", column, row), colour, grid.CellBounds(column, row), -tileThickness, 0))
		}
	}
	for i, side := range surround(grid.Bounds) {
		w.Walls = append(w.Walls, boxOf(fmt.Sprint("wall_", i), wallColour, side, 0, w.height))
	}
	for i, obstacle := range arena.Obstacles() {
		w.Walls = append(w.Walls, boxOf(fmt.Sprint("obstacle_", i), wallColour, obstacle, 0, w.height))
	}
	return w, nil
}

// FloorOf returns the floor that the arena's robots can reach.
func FloorOf(arena *game.Arena) *floorplan.Plan {
	var starts []game.Point
	for _, robot := range arena.Robots() {
		starts = append(starts, robot.Starts...)
	}
	return floorplan.New(arena.Grid().Bounds, arena.Obstacles(), starts)
}

// Map is the path of the Nav2 map.
func (w world) Map() string { return filepath.Join(w.Dir, mapName+".yaml") }

// PoseRate is how many poses a robot gives in a simulated second.
func (world) PoseRate() float64 { return 1 / PosePeriod.Seconds() }

// UnseenPanels are those that draw the world, and let the mouse move the camera and make it follow a robot.
func (world) UnseenPanels() []string {
	return []string{"GzSceneManager", "InteractiveViewControl", "CameraTracking", "EntityContextMenuPlugin", "SelectEntities"}
}

// surround returns four walls whose inner faces are the bounds.
func surround(bounds game.Rect) []game.Rect {
	margin := game.Point{X: wallThickness, Y: wallThickness}
	outer := game.Rect{Min: bounds.Min.Sub(margin), Max: bounds.Max.Add(margin)}
	south, north, west, east := outer, outer, outer, outer
	south.Max.Y, north.Min.Y = bounds.Min.Y, bounds.Max.Y
	west.Max.X, east.Min.X = bounds.Min.X, bounds.Max.X
	return []game.Rect{south, north, west, east}
}

func boxOf(name, colour string, r game.Rect, bottom, top float64) box {
	return box{
		Name: name, Colour: colour,
		Centre: numbers((r.Min.X+r.Max.X)/2, (r.Min.Y+r.Max.Y)/2, (bottom+top)/2),
		Size:   numbers(r.Max.X-r.Min.X, r.Max.Y-r.Min.Y, top-bottom),
	}
}

// numbers writes a list as SDFormat reads it, to a precision that hides rounding errors.
func numbers(values ...float64) string {
	words := make([]string, len(values))
	for i, v := range values {
		words[i] = strconv.FormatFloat(v, 'g', 12, 64)
	}
	return strings.Join(words, " ")
}

// decimal writes a number that ROS reads as a double, and not as an integer.
func decimal(x float64) string { return strconv.FormatFloat(x, 'f', 4, 64) }
