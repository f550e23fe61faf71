package pixelcheck

import (
	"math"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/internal/testkit/testbuilding"
)

type vec = geometry.Vec

// A world is a map as the test drew it. Its pixels are numbered row by row, and its rim is not free.
type world struct {
	*testbuilding.Pixels
	game   *game.Search
	wall   []bool
	solid  []bool // a wall, or under the mask
	floor  []bool // the intruder may have its centre on this pixel's
	blind  []bool // it would be floor, but the plan leaves it out
	nearby [4]int // the offsets of a pixel's neighbours
}

func newWorld(pixels, mask *testbuilding.Pixels, search *game.Search, blind func(vec) bool) *world {
	w := &world{Pixels: pixels, game: search, nearby: [4]int{1, -1, pixels.Columns, -pixels.Columns}}
	for i, grey := range pixels.Greys {
		w.wall = append(w.wall, grey != testbuilding.Free)
		w.solid = append(w.solid, w.wall[i] || mask != nil && mask.Greys[i] == testbuilding.Wall)
	}
	robot := search.Robots[0] // they are all alike
	driven := w.flood([]int{w.pixelAt(robot.Start)}, func(at vec) bool { return !w.touches(w.solid, at, robot.Radius+robot.Tolerance) })
	walked := w.flood(driven, func(at vec) bool { return !w.touches(w.wall, at, search.Intruder.Radius+1e-6) })
	w.floor, w.blind = make([]bool, len(w.wall)), make([]bool, len(w.wall))
	for _, i := range walked {
		w.blind[i] = blind(w.centre(i))
		w.floor[i] = !w.blind[i]
	}
	return w
}

func (w *world) centre(i int) vec { return w.Centre(i%w.Columns, i/w.Columns) }

func (w *world) pixelAt(at vec) int {
	column, row := w.At(at)
	return row*w.Columns + column
}

func (w *world) flood(from []int, fits func(vec) bool) (reached []int) {
	tried := make([]bool, len(w.wall))
	try := func(i int) {
		if !tried[i] && fits(w.centre(i)) {
			reached = append(reached, i)
		}
		tried[i] = true
	}
	for _, i := range from {
		try(i)
	}
	for next := 0; next != len(reached); next++ { // it grows
		for _, offset := range w.nearby {
			try(reached[next] + offset)
		}
	}
	return reached
}

// touches reports whether a disc overlaps any of a set of pixels.
func (w *world) touches(set []bool, at vec, radius float64) bool {
	left, bottom := w.At(at.Sub(vec{X: radius, Y: radius}))
	right, top := w.At(at.Add(vec{X: radius, Y: radius}))
	for row := bottom; row <= top; row++ {
		for column := left; column <= right; column++ {
			if !set[row*w.Columns+column] {
				continue
			}
			away := w.Centre(column, row).Sub(at)
			if (vec{X: max(math.Abs(away.X)-w.Resolution/2, 0), Y: max(math.Abs(away.Y)-w.Resolution/2, 0)}).Len() < radius {
				return true
			}
		}
	}
	return false
}

// beam returns how far a line goes through free pixels, up to the robots' sight.
func (w *world) beam(from, heading vec) float64 {
	i, at := w.pixelAt(from), from.Sub(w.Origin).Scale(1/w.Resolution)
	stepX, toX, perX := crossings(at.X, heading.X, 1)
	stepY, toY, perY := crossings(at.Y, heading.Y, w.Columns)
	along, sight := 0.0, w.game.Sight/w.Resolution
	for !w.wall[i] && along < sight {
		if toX < toY {
			i, along, toX = i+stepX, toX, toX+perX
		} else {
			i, along, toY = i+stepY, toY, toY+perY
		}
	}
	return min(along, sight) * w.Resolution
}

// crossings says when a line first crosses into the next pixel along one axis, and how often after that.
func crossings(at, rate float64, offset int) (step int, first, every float64) {
	every = 1 / max(math.Abs(rate), 1e-12)
	if rate < 0 {
		return -offset, (at - math.Floor(at)) * every, every
	}
	return offset, (math.Floor(at) + 1 - at) * every, every
}
