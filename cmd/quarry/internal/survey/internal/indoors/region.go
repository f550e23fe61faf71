package indoors

import (
	"cmp"
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
)

// freeArea returns the rectangle round the region's free pixels, and walls the region in.
func (f *finder) freeArea() (geometry.Rect, error) {
	whole := f.m.Bounds()
	if !f.m.HasFree() {
		return whole, badinput.Errorf("the map has no free space: %s", cmp.Or(f.m.WhyNoFloor(), "check its negate and free_thresh"))
	}
	within, overlaps := whole, true
	if f.Region != nil {
		within, overlaps = geometry.Overlap(whole, *f.Region)
	}
	free, found := f.m.FreeBounds(within)
	if !overlaps || !found {
		return whole, badinput.Errorf("--region holds no free space; the map runs from %.2f,%.2f to %.2f,%.2f", whole.Min.X, whole.Min.Y, whole.Max.X, whole.Max.Y)
	}
	free = geometry.Around(geometry.Segment{From: free.Min, To: free.Max}, margin)
	if f.Region == nil {
		return free, nil
	}
	f.wallIn(within)
	free, _ = geometry.Overlap(free, within)
	return free, nil
}

// wallIn adds those sides of a rectangle that cross free space, and are not the image's own edge.
func (f *finder) wallIn(r geometry.Rect) {
	corners := []geometry.Vec{r.Min, {X: r.Max.X, Y: r.Min.Y}, r.Max, {X: r.Min.X, Y: r.Max.Y}}
	whole := f.m.Bounds()
	atEdge := []bool{r.Min.Y == whole.Min.Y, r.Max.X == whole.Max.X, r.Max.Y == whole.Max.Y, r.Min.X == whole.Min.X}
	for i, corner := range corners {
		side := geometry.Segment{From: corner, To: corners[(i+1)%len(corners)]}
		_, crossesFree := f.m.FreeBounds(geometry.Around(side, 0))
		if crossesFree && !atEdge[i] {
			f.addWall(side)
		}
	}
}

// addWall rounds a wall to the centimetre, as it is printed.
func (f *finder) addWall(wall geometry.Segment) {
	round := func(p geometry.Vec) geometry.Vec {
		return geometry.Vec{X: math.Round(100*p.X)/100 + 0, Y: math.Round(100*p.Y)/100 + 0}
	}
	wall = geometry.Segment{From: round(wall.From), To: round(wall.To)}
	if wall.From != wall.To && f.m.Touches(wall) && !slices.Contains(f.walls, wall) {
		f.walls = append(f.walls, wall)
	}
}
