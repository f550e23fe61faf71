package gazebo

import (
	"fmt"
	"math"

	"quarry/game"
	"quarry/internal/scene"
)

// navMap draws the world's walls as a scanner would have mapped them: their faces
// are occupied, and what lies behind those is unknown.
func navMap(g *scene.Ground) []File {
	const free, occupied, unknown, rim = 254, 0, 205, 2
	floor, bounds := g.Plan, g.Bounds
	const mostPixels = 8000 // along a side
	pixel := game.Snap(max(floor.Pixel(), 0.01, max(bounds.Size().X, bounds.Size().Y)/mostPixels))
	origin := bounds.Min.Sub(game.Point{X: rim * pixel, Y: rim * pixel})
	width, height := int(math.Round(bounds.Size().X/pixel))+2*rim, int(math.Round(bounds.Size().Y/pixel))+2*rim
	isFloor := func(column, row int) bool {
		return floor.Holds(origin.Add(game.Point{X: (float64(column) + 0.5) * pixel, Y: (float64(row) + 0.5) * pixel}))
	}
	picture := fmt.Appendf(nil, "P5\n%d %d\n255\n", width, height)
	for row := height - 1; row >= 0; row-- {
		for column := range width {
			switch {
			case isFloor(column, row):
				picture = append(picture, free)
			case isFloor(column-1, row) || isFloor(column+1, row) || isFloor(column, row-1) || isFloor(column, row+1):
				picture = append(picture, occupied)
			default:
				picture = append(picture, unknown)
			}
		}
	}
	header := fmt.Appendf(nil, "image: %s.pgm\nmode: trinary\nresolution: %s\norigin: [%s, %s, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.19\n",
		mapName, numbers(pixel), numbers(origin.X), numbers(origin.Y))
	return []File{{mapName + ".yaml", header}, {mapName + ".pgm", picture}}
}

// mapName is not "map", which would replace the user's own if the files go beside it.
const mapName = "world-map"
