package roadmap

import (
	"math/rand/v2"
	"slices"

	"quarry/cmd/quarry/internal/survey/internal/indoors"
	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/internal/geometry"
)

const (
	// spare is the room that a loop must leave on each side of the robot, in metres.
	spare = 0.05
	// ample is the room beside a robot from which on more is worth nothing.
	ample = 0.7
	// The cost of a step is its length times a weight that grows near obstacles.
	openWeight, nearWeight, tightWeight = 8, 40, 70
)

// A terrain is a floor as a robot of some size meets it.
type terrain struct {
	*raster.Grid
	floor  *indoors.Floor
	radius float64
	grain  grain

	has       []bool    // where the robot's centre may be
	weight    []uint8   // of a step there
	long      []bool    // the solid cells of walls and large furniture
	openness  []float32 // the clearance from those alone
	aisle     []bool    // the cells down the middle of a narrow way between those
	posts     []int     // cells in open floor that the graph goes round, as if something stood there
	fromPosts []float32 // the distance to the nearest, or nil
	rays      rays

	tightLoops []geometry.Vec // where a way round a large obstacle was too tight
}

func newTerrain(floor *indoors.Floor, radius float64, grain grain) *terrain {
	t := &terrain{Grid: floor.Drive, floor: floor, radius: radius, grain: grain, has: floor.Drive.Mask(floor.Cells)}
	t.markLong()
	t.openness = t.DistanceTo(t.long)
	t.aisle = t.Where(t.isInAisle)
	t.setPosts()
	t.weigh()
	return t
}

// weigh makes ways keep away from obstacles, and from posts, so that a loop in a hall spreads over it.
func (t *terrain) weigh() {
	t.weight = make([]uint8, len(t.has))
	for _, cell := range t.floor.Cells {
		lack := max(0, 1-t.room(cell)/ample)
		if t.fromPosts != nil {
			lack = max(lack, 1-float64(t.fromPosts[cell])/t.grain.hall)
		}
		t.weight[cell] = uint8(openWeight + (nearWeight-openWeight)*lack*lack*lack)
		if t.isTight(cell) {
			t.weight[cell] = tightWeight
		}
	}
}

// room is what a robot on a cell has beside it.
func (t *terrain) room(cell int) float64 { return float64(t.Clearance[cell]) - t.radius }

func (t *terrain) isTight(cell int) bool { return t.room(cell) < spare }

// roominess is 1 where a robot can pass another with room to spare, and less nearer to obstacles.
func (t *terrain) roominess(cell int) float64 {
	return min(1, float64(t.Clearance[cell])/(2*t.radius+0.5))
}

// passing is the distance between two robots' centres as they pass.
func (t *terrain) passing() float64 { return 2*t.radius + 3*spare }

// apart is the distance between two places at which a robot can pass between two that stand on them.
func (t *terrain) apart() float64 { return 4*t.radius + 4*spare }

// isInAisle reports whether the floor at a cell is narrow, and no short step leads to floor that is much more open.
func (t *terrain) isInAisle(cell int) bool {
	const widest, steepest = 1.5, 0.45
	if !t.has[cell] || t.openness[cell] > widest/2 {
		return false
	}
	stride := max(1, int(min(0.21, float64(t.openness[cell]))/t.Pitch))
	for _, step := range &steps {
		there := cell + stride*(step.dx+step.dy*t.Width)
		rise := steepest * float32(t.Pitch) * float32(stride) * float32(step.length) / straightStep
		if t.openness[there] > t.openness[cell]+rise {
			return false
		}
	}
	return true
}

// setPosts spreads posts over the halls. One line down a hall would say that robots cannot pass each other there.
func (t *terrain) setPosts() {
	hall := float32(max(t.grain.hall, 2*t.apart()))
	open := slices.DeleteFunc(slices.Clone(t.floor.Cells), func(cell int) bool { return t.openness[cell] < hall || t.Clearance[cell] < hall/2 })
	for len(open) > 0 {
		post := raster.Best(open, func(cell int) float64 { return -float64(t.openness[cell]) })
		// A hall with room for only one has it in the middle.
		near := slices.DeleteFunc(slices.Clone(open), func(cell int) bool { return t.Distance(cell, post) > float64(hall) })
		post = raster.Best(near, func(cell int) float64 {
			return float64(min(t.openness[cell], 1.3*hall)) - 0.01*t.Distance(cell, post)
		})
		t.posts = append(t.posts, post)
		open = slices.DeleteFunc(open, func(cell int) bool { return t.Distance(cell, post) < 2*float64(hall) })
	}
	if t.posts != nil {
		t.fromPosts = t.DistanceTo(t.Mask(t.posts))
	}
}

// withPosts returns a cell's distance from some obstacles, or from a post if that is less.
func (t *terrain) withPosts(distance []float32, cell int) float32 {
	if t.fromPosts == nil {
		return distance[cell]
	}
	return min(distance[cell], t.fromPosts[cell])
}

// A signature tells on which side of each large obstacle a path goes. Each
// obstacle has a random word, and a ray that runs north from it. A path's
// signature is the exclusive or of the words of the rays that it crosses, so
// two paths with the same ends and signature have no large obstacle between them.
type signature uint32

// rays holds the signature of a step east from each cell.
type rays []signature

func (t *terrain) raysFrom(obstacles []int) rays {
	r, random := make(rays, len(t.has)), rand.New(rand.NewPCG(1, 2))
	for _, first := range obstacles {
		word := signature(random.Uint32())
		for cell := first; cell < len(r); cell += t.Width {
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
