package intruder

import (
	"errors"
	"image"
	"math"
	"math/rand/v2"

	"quarry/internal/geometry"
	"quarry/internal/layout"
)

// spacing is the distance between the points of the lattice that an intruder walks on.
const spacing = 0.1

// A node is a point of the lattice, numbered row by row.
type node = int32

// The eight ways from a node, the straight ones first.
var ways = [8]image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}, {1, -1}, {-1, 1}}

// A Floor is where an intruder can be: wherever its disc can get to from where a robot can be. It never changes.
type Floor struct {
	Rules
	layout *layout.Layout

	origin        geometry.Vec
	columns, rows int
	offsets       [8]node // of each way
	open          []uint8 // for each node, a bit for each way that leads to another node of the floor
	nodes         []node  // all of the floor
}

// NewFloor lays a lattice over a layout whose robots are all searchers.
func NewFloor(l *layout.Layout, rules Rules) (*Floor, error) {
	bounds := l.Sight.Bounds()
	f := &Floor{Rules: rules, layout: l, origin: bounds.Min}
	f.columns, f.rows = int(bounds.Size().X/spacing)+2, int(bounds.Size().Y/spacing)+2
	for way, step := range ways {
		f.offsets[way] = node(step.Y*f.columns + step.X)
	}
	f.open = f.flood(l.Sight, rules.Radius, f.robotsNodes())
	for _, spot := range rules.BlindSpots {
		for _, n := range f.nodesWithin(spot.At, spot.Radius+spacing/math.Sqrt2) {
			f.remove(n)
		}
	}
	for n, open := range f.open {
		if open != 0 {
			f.nodes = append(f.nodes, node(n))
		}
	}
	if f.nodes == nil {
		return nil, errors.New("the intruder has no room to move anywhere on the floor")
	}
	return f, nil
}

// robotsNodes lists where a robot can be.
func (f *Floor) robotsNodes() (nodes []node) {
	starts := map[float64][]node{} // by radius
	for _, robot := range f.layout.Robots {
		for _, n := range f.nodesWithin(robot.Starts[0], robot.Radius+f.Tolerance+spacing) {
			if f.layout.Floor.Keeps(geometry.Segment{From: robot.Starts[0], To: f.position(n)}, robot.Radius) {
				starts[robot.Radius] = append(starts[robot.Radius], n)
			}
		}
	}
	for radius, from := range starts {
		for n, open := range f.flood(f.layout.Floor, radius+f.Tolerance, from) {
			if open != 0 {
				nodes = append(nodes, node(n))
			}
		}
	}
	return nodes
}

// flood returns the ways that a disc can take, from those of some nodes at which it fits.
func (f *Floor) flood(walls *geometry.Floor, radius float64, from []node) []uint8 {
	const unknown, blocked, tight, roomy = 0, 1, 2, 3 // every way between roomy nodes is clear
	open, room := make([]uint8, f.columns*f.rows), make([]uint8, f.columns*f.rows)
	var queue []node
	fits := func(n node) bool {
		if room[n] == unknown {
			room[n] = blocked
			clearance, _ := walls.Nearest(f.position(n), radius+spacing)
			if clearance > radius+geometry.Rounding {
				room[n], queue = tight, append(queue, n)
			}
			if clearance > math.Hypot(radius, 0.75*spacing) {
				room[n] = roomy
			}
		}
		return room[n] != blocked
	}
	for _, n := range from {
		fits(n)
	}
	for i := 0; i != len(queue); i++ { // it grows
		n := queue[i]
		for way, offset := range f.offsets {
			to := n + offset // the lattice's rim is not free, so this is on it
			if room[to] == blocked || room[n]+room[to] < 2*roomy && !walls.Clear(f.position(n), f.position(to), radius) {
				continue
			}
			if fits(to) {
				open[n] |= 1 << way
			}
		}
	}
	return open
}

func (f *Floor) remove(n node) {
	for way, offset := range f.offsets {
		if f.open[n]&(1<<way) != 0 {
			f.open[n+offset] &^= 1 << (way ^ 1)
		}
	}
	f.open[n] = 0
}

func (f *Floor) position(n node) geometry.Vec {
	return f.origin.Add(geometry.Vec{X: float64(int(n) % f.columns), Y: float64(int(n) / f.columns)}.Scale(spacing))
}

// nearest returns the node that is nearest to a point, or to the lattice's rim if the point is beyond it.
func (f *Floor) nearest(p geometry.Vec) node {
	p = p.Sub(f.origin).Scale(1 / spacing)
	return node(min(max(int(p.Y+0.5), 0), f.rows-1)*f.columns + min(max(int(p.X+0.5), 0), f.columns-1))
}

func (f *Floor) nodesWithin(centre geometry.Vec, radius float64) (nodes []node) {
	box := geometry.Around(geometry.Segment{From: centre, To: centre}, radius)
	first, last := int(f.nearest(box.Min)), int(f.nearest(box.Max))
	for row := first / f.columns; row <= last/f.columns; row++ {
		for column := first % f.columns; column <= last%f.columns; column++ {
			if n := node(row*f.columns + column); f.position(n).Distance(centre) <= radius {
				nodes = append(nodes, n)
			}
		}
	}
	return nodes
}

// anywhere draws a node that the robots do not see, unless those are rare.
func (f *Floor) anywhere(robots []geometry.Vec, random *rand.Rand) (n node) {
	const tries = 200
	for range tries {
		n = f.nodes[random.IntN(len(f.nodes))]
		if !f.Seen(robots, f.position(n)) {
			break
		}
	}
	return n
}
