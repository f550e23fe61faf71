package roadmap

import (
	"math"
	"slices"

	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/internal/geometry"
)

// A network is the loops and the spurs so far, as links between neighbouring cells.
type network struct {
	*terrain
	links  map[int][]int
	routes []route
	marks  map[int]mark // the cells that must be places
	rooms  []room
	roomOf []int32 // for each cell in a room's heart, 1 + the room's index
}

// A route is the cheapest way from the network to a cell.
type route struct {
	cost     int32
	previous int32   // the cell before, or 0 on the network
	depth    float32 // in metres, beyond the open floor that lies round the network there; -Inf behind a tight gap
}

// A mark says why a place is where it is.
type mark struct {
	purpose purpose
	dock    geometry.Vec
}

// Of two places that become one, the greater purpose stays.
type purpose int

const (
	passage purpose = iota // a junction, a room's place, or one that divides a long edge
	deadEnd
	viewpoint
	dock
)

func newNetwork(t *terrain, loops []bool) *network {
	n := &network{terrain: t, links: map[int][]int{}, routes: make([]route, len(t.has)), marks: map[int]mark{}}
	var cells []int
	for _, cell := range t.floor.Cells {
		n.routes[cell].cost = math.MaxInt32
	}
	for cell, on := range loops {
		if !on {
			continue
		}
		cells = append(cells, cell)
		// Four cells in a square would make a loop round nothing.
		topsASquare := loops[cell-t.Width] && loops[cell+1-t.Width]
		if loops[cell+1] && !topsASquare {
			n.link(cell, cell+1)
		}
		if loops[cell+t.Width] {
			n.link(cell, cell+t.Width)
		}
	}
	n.marks[raster.Best(cells, t.roominess)] = mark{}
	n.grow(cells)
	return n
}

func (n *network) link(a, b int) {
	n.links[a], n.links[b] = append(n.links[a], b), append(n.links[b], a)
}

func (n *network) holds(cell int) bool { return n.has[cell] && n.routes[cell].cost == 0 }

// home returns the cells from one to the network.
func (n *network) home(cell int) (cells []int) {
	for ; cell != 0; cell = int(n.routes[cell].previous) {
		cells = append(cells, cell)
	}
	return cells
}

// reach joins a cell to the network by the cheapest way, and marks it.
func (n *network) reach(cell int, m mark) {
	spur := n.home(cell)
	for i := 1; i < len(spur); i++ {
		n.link(spur[i-1], spur[i])
	}
	if m.purpose >= n.marks[cell].purpose {
		n.marks[cell] = m
	}
	n.grow(spur)
}

// grow brings the routes up to date for more cells of the network. It is Dijkstra's search with a ring of buckets.
func (n *network) grow(cells []int) {
	var buckets [1024][]int32 // more than the dearest step
	for _, cell := range cells {
		n.routes[cell] = route{depth: -n.withPosts(n.openness, cell) * n.confinement(cell)}
		buckets[0] = append(buckets[0], int32(cell))
	}
	for cost, waiting := int32(0), len(cells); waiting > 0; cost++ {
		bucket := &buckets[int(cost)%len(buckets)]
		for _, cell := range *bucket {
			if n.routes[cell].cost != cost {
				continue
			}
			n.relax(int(cell), func(next int, total int32) {
				buckets[int(total)%len(buckets)] = append(buckets[int(total)%len(buckets)], int32(next))
				waiting++
			})
		}
		waiting, *bucket = waiting-len(*bucket), (*bucket)[:0]
	}
}

// confinement is what a metre adds to a route's depth. An aisle is a way of its own, and a room's corner is not.
func (n *network) confinement(cell int) float32 {
	const inTheOpen = 0.33
	if n.aisle[cell] {
		return 1
	}
	return inTheOpen
}

// straightStep is the length of a step to a side, in the units of a cost.
const straightStep = 5

var steps = [...]struct {
	dx, dy int
	length int32
}{{1, 0, 5}, {-1, 0, 5}, {0, 1, 5}, {0, -1, 5}, {1, 1, 7}, {-1, 1, 7}, {1, -1, 7}, {-1, -1, 7}}

// relax gives a cell's neighbours their routes through it, where those are cheaper.
func (n *network) relax(cell int, improved func(next int, cost int32)) {
	here := n.routes[cell]
	if n.weight[cell] == tightWeight {
		here.depth = float32(math.Inf(-1))
	}
	deeper := n.confinement(cell) * float32(n.Pitch) / straightStep
	for _, step := range &steps {
		next := cell + step.dx + step.dy*n.Width
		total := here.cost + step.length*int32(n.weight[cell]+n.weight[next])
		// A cell off the floor keeps the cost 0, so it is never entered.
		if total < n.routes[next].cost && n.has[cell+step.dx] && n.has[next-step.dx] {
			n.routes[next] = route{total, int32(cell), here.depth + float32(step.length)*deeper}
			improved(next, total)
		}
	}
}

// graph makes a place of each mark, fork and end, and an edge of each chain of links between two.
func (n *network) graph() *graph {
	g, places := &graph{network: n}, map[int]*place{}
	var cells []int
	for cell, links := range n.links {
		if len(links) != 2 {
			cells = append(cells, cell)
		}
	}
	for cell := range n.marks {
		cells = append(cells, cell)
	}
	slices.Sort(cells)
	for _, cell := range slices.Compact(cells) {
		places[cell] = &place{cell: cell, mark: n.marks[cell]}
		g.places = append(g.places, places[cell])
	}
	followed := map[[2]int]bool{}
	for _, from := range g.places {
		for _, next := range n.links[from.cell] {
			if followed[[2]int{from.cell, next}] {
				continue
			}
			trail := n.follow(from.cell, next, places)
			last := trail[len(trail)-1]
			followed[[2]int{last, trail[len(trail)-2]}] = true
			g.add(g.traced(from, places[last], trail))
		}
	}
	g.simplify()
	return g
}

// follow returns the cells from a place, by way of a neighbour, to the next place.
func (n *network) follow(from, next int, places map[int]*place) []int {
	trail := []int{from, next}
	for places[next] == nil {
		links := n.links[next]
		from, next = next, links[0]+links[1]-from
		trail = append(trail, next)
	}
	return trail
}
