package gazebo

import (
	"fmt"
	"strconv"
	"strings"

	"quarry/game"
)

// Sizes in metres.
const (
	wallThickness = 0.05
	leastHeight   = 0.2
	tileThickness = 0.01
)

// Colours as red, green, blue and opacity.
const (
	wallColour     = "0.35 0.37 0.4 1"
	pursuerColour  = "0.85 0.25 0.15 1"
	evaderColour   = "0.1 0.45 0.8 1"
	evenTileColour = "0.93 0.93 0.9 1"
	oddTileColour  = "0.76 0.77 0.75 1"
)

// A world is what the templates read. Its frame is the arena's.
type world struct {
	Options
	Release      release
	Tiles, Walls []box
	Robots       []robot
	Middle       game.Point
}

type box struct {
	Name, Colour string
	Centre, Size string // x y z
}

func worldOf(arena *game.Arena, options Options) (world, error) {
	w := world{Options: options}
	height := leastHeight
	for i, r := range arena.Robots() {
		colour := pursuerColour
		if i == arena.Pursuers() {
			colour = evaderColour
		}
		body := robotOf(r, colour)
		if err := body.stand(arena, w.Robots); err != nil {
			return w, err
		}
		w.Robots = append(w.Robots, body)
		height = max(height, 2*r.Radius)
	}

	grid := arena.Grid()
	w.Middle = game.Point{X: (grid.Bounds.Min.X + grid.Bounds.Max.X) / 2, Y: (grid.Bounds.Min.Y + grid.Bounds.Max.Y) / 2}
	for row := range grid.Rows() {
		for column := range grid.Columns() {
			colour := [2]string{evenTileColour, oddTileColour}[(row+column)%2]
			w.Tiles = append(w.Tiles, boxOf(fmt.Sprintf("cell_%d_%d", column, row), colour, grid.CellBounds(column, row), -tileThickness, 0))
		}
	}
	for i, side := range surround(grid.Bounds) {
		w.Walls = append(w.Walls, boxOf(fmt.Sprint("wall_", i), wallColour, side, 0, height))
	}
	for i, obstacle := range arena.Obstacles() {
		w.Walls = append(w.Walls, boxOf(fmt.Sprint("obstacle_", i), wallColour, obstacle, 0, height))
	}
	return w, nil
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
