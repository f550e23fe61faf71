package survey

import "math"

// The cost of a step is its length times a weight that grows near obstacles.
const (
	straightStep, diagonalStep = 5, 7
	openWeight, tightWeight    = 8, 48
	// ample is the room beside a robot from which on more is worth nothing, in metres.
	ample = 0.5
)

// regions gives each cell of a floor to the place that is the cheapest to drive to.
type regions struct {
	*floor
	rays   rays
	weight []uint8
	routes []route
}

// A route is the cheapest way from a place to a cell.
type route struct {
	signature signature
	cost      int32
	previous  int32 // the cell before, or 0 at the place
	place     int32
}

func newRegions(f *floor, r rays) *regions {
	v := &regions{floor: f, rays: r, weight: make([]uint8, len(f.solid)), routes: make([]route, len(f.solid))}
	for _, cell := range f.cells {
		lack := max(0, 1-(float64(f.clearance[cell])-f.radius)/ample)
		v.weight[cell] = uint8(openWeight + (tightWeight-openWeight)*lack*lack)
	}
	v.divide(nil)
	return v
}

// metres is the length of a path over open floor that has this cost.
func (v *regions) metres(cost int32) float64 {
	return float64(cost) * v.pitch / (2 * openWeight * straightStep)
}

// divide starts again, with places at the given cells.
func (v *regions) divide(places []int) {
	for _, cell := range v.cells {
		v.routes[cell] = route{cost: math.MaxInt32}
	}
	v.grow(places, 0)
}

// grow adds places, numbered from first on. It is Dijkstra's search with a ring of buckets.
func (v *regions) grow(places []int, first int) {
	var buckets [1024][]int32 // more than the dearest step
	for i, cell := range places {
		v.routes[cell] = route{place: int32(first + i)}
		buckets[0] = append(buckets[0], int32(cell))
	}
	steps := [...]struct{ dx, dy int }{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}}
	for cost, waiting := int32(0), len(places); waiting > 0; cost++ {
		bucket := &buckets[int(cost)%len(buckets)]
		for _, from := range *bucket {
			cell, here := int(from), v.routes[from]
			if here.cost != cost {
				continue
			}
			for _, step := range steps {
				next, length := cell+step.dx+step.dy*v.width, int32(straightStep)
				if step.dx != 0 && step.dy != 0 {
					length = diagonalStep
				}
				total := cost + length*int32(v.weight[cell]+v.weight[next])
				// A cell off the floor keeps the cost 0, so it is never entered.
				if total < v.routes[next].cost && v.has[cell+step.dx] && v.has[next-step.dx] {
					v.routes[next] = route{here.signature ^ v.rays.crossed(cell, step.dx), total, from, here.place}
					buckets[int(total)%len(buckets)] = append(buckets[int(total)%len(buckets)], int32(next))
					waiting++
				}
			}
		}
		waiting, *bucket = waiting-len(*bucket), (*bucket)[:0]
	}
}

// home returns the cells from one to its place.
func (v *regions) home(cell int) (cells []int) {
	for ; cell != 0; cell = int(v.routes[cell].previous) {
		cells = append(cells, cell)
	}
	return cells
}
