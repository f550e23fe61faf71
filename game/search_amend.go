package game

import (
	"math"
	"slices"
	"sync"
)

// Amended returns the search on a floor that has more walls and keep-out zones, for a team and a sight of its own.
// Nothing is added where a robot of that team stands. It has no [Search.Source].
func (s *Search) Amended(robots []Searcher, sight float64, walls, keepout []Rect) *Search {
	pixels := *s.Map
	pixels.free, pixels.keptOut = slices.Clone(pixels.free), slices.Clone(pixels.keptOut)
	pixels.paint(walls, robots, func(i int) { pixels.free[i], pixels.keptOut[i] = false, false })
	pixels.paint(keepout, robots, func(i int) { pixels.keptOut[i] = pixels.free[i] })
	amended := *s
	amended.Map, amended.Robots, amended.Sight = &pixels, slices.Clone(robots), sight
	amended.files, amended.layout = nil, sync.OnceValue(pixels.layout)
	return &amended
}

// paint calls set with the index of each pixel that a rectangle meets, and no robot does.
func (p *Pixels) paint(rects []Rect, robots []Searcher, set func(int)) {
	const hair = 1e-3 // of a pixel: a rectangle that ends on a border does not meet the next
	for _, r := range rects {
		low, high := r.Min.Sub(p.Origin).Scale(1/p.Resolution), r.Max.Sub(p.Origin).Scale(1/p.Resolution)
		for row := max(int(low.Y+hair), 0); row < min(int(math.Ceil(high.Y-hair)), p.Rows); row++ {
			for column := max(int(low.X+hair), 0); column < min(int(math.Ceil(high.X-hair)), p.Columns); column++ {
				centre := p.Origin.Add(Point{X: float64(column) + 0.5, Y: float64(row) + 0.5}.Scale(p.Resolution))
				stands := func(robot Searcher) bool { return robot.Start.Distance(centre) < robot.Radius+p.Resolution }
				if !slices.ContainsFunc(robots, stands) {
					set(row*p.Columns + column)
				}
			}
		}
	}
}
