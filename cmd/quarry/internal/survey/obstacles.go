package survey

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// largeLength is the diagonal from which on an obstacle is large, in metres.
const largeLength = 1.0

// largeObstacles returns the large parts of all that is off a floor. The first
// is what surrounds it. A wall with gaps is large; a pillar, the legs of a chair
// and a cluster of specks are not.
func (g *grid) largeObstacles(onFloor []bool) [][]int {
	const brokenLength, brokenArea = 2 * largeLength, 0.12
	long := make([]bool, len(g.solid))
	for _, block := range g.blocks {
		long[block[0]] = block[0] == 0 || g.diagonal(block) >= largeLength
	}
	parts := g.components(g.sidesAndCorners(), func(cell int) bool { return !onFloor[cell] })
	return slices.DeleteFunc(parts, func(part []int) bool {
		if slices.ContainsFunc(part, func(cell int) bool { return long[cell] }) {
			return false
		}
		solid := slices.DeleteFunc(slices.Clone(part), func(cell int) bool { return !g.solid[cell] })
		return g.area(len(solid)) < brokenArea || g.diagonal(solid) < brokenLength
	})
}

func (g *grid) diagonal(cells []int) float64 {
	var box image.Rectangle
	for _, cell := range cells {
		at := g.index(cell)
		box = box.Union(image.Rectangle{at, at.Add(image.Pt(1, 1))})
	}
	return g.pitch * math.Hypot(float64(box.Dx()), float64(box.Dy()))
}

// A signature tells on which side of each large obstacle a path goes. Each
// obstacle has a random word, and a ray that runs north from it. A path's
// signature is the exclusive or of the words of the rays that it crosses, so
// two paths with the same ends and signature have no large obstacle between them.
type signature uint64

// rays holds the signature of a step east from each cell.
type rays []signature

func (g *grid) raysFrom(obstacles [][]int) rays {
	r, random := make(rays, len(g.solid)), rand.New(rand.NewPCG(1, 2))
	for _, obstacle := range obstacles {
		word := signature(random.Uint64())
		for cell := obstacle[0]; cell < len(r); cell += g.width {
			r[cell] ^= word
		}
	}
	return r
}

// crossed returns the signature of a step from a cell that moves dx columns, of -1, 0 or 1.
func (r rays) crossed(cell, dx int) signature {
	if dx == 0 {
		return 0
	}
	return r[cell+min(dx, 0)]
}

// clearanceFrom returns the clearance that cells would have with only some of the blocks.
func (g *grid) clearanceFrom(counts func(block []int) bool) []float32 {
	marked := make([]bool, len(g.solid))
	for _, block := range g.blocks {
		if block[0] == 0 || counts(block) {
			for _, cell := range block {
				marked[cell] = true
			}
		}
	}
	return g.distanceTo(marked)
}

// openness is the clearance from walls and large furniture alone.
func (g *grid) openness(large [][]int) []float32 {
	inLarge := g.mask(slices.Concat(large...))
	return g.clearanceFrom(func(block []int) bool { return inLarge[block[0]] && g.diagonal(block) >= largeLength/2 })
}

// barelyJoined returns a point of each large obstacle that the floor does not
// go round, though it would with no room to spare, or with no specks.
func (f *floor) barelyJoined(large [][]int) (at []r2.Vec) {
	const speck = 0.2 // the greatest diagonal, in metres
	wider := f.mask(f.reachable)
	for cell, clearance := range f.clearanceFrom(func(block []int) bool { return f.diagonal(block) > speck }) {
		limit := float32(f.radius + leastSpare)
		wider[cell] = wider[cell] || clearance > limit && f.clearance[cell] <= limit
	}
	for _, piece := range f.components(f.sides(), func(cell int) bool { return wider[cell] }) {
		if slices.Contains(piece, f.cells[0]) {
			wider = f.mask(piece)
		}
	}
	partOf := make([]int32, len(f.solid))
	for i, obstacle := range large {
		for _, cell := range obstacle {
			partOf[cell] = int32(i)
		}
	}
	met := make([]bool, len(large))
	for _, obstacle := range f.largeObstacles(wider) {
		part := partOf[obstacle[0]]
		if met[part] {
			at = append(at, f.centre(obstacle[len(obstacle)/2]))
		}
		met[part] = true
	}
	return at
}
