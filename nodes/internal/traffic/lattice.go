package traffic

import (
	"container/heap"
	"math"
	"slices"

	"quarry/internal/geometry"
)

const (
	spacing  = 0.05 // between the lattice's points
	tileSide = 16   // points
	// mostExplored bounds the time of one search, and mostTiles the memory kept between plans.
	mostExplored = 300_000
	mostTiles    = 1200
)

// A lattice is points all over the floor, made as searches come to them.
type lattice struct {
	room    *geometry.Floor
	reach   float64 // clearances are measured up to here
	tiles   map[cell]*tile
	last    *tile
	current uint32 // numbers the searches
	visits  int    // in all of them
}

type cell struct{ x, y int32 }

type tile struct {
	corner cell
	nodes  [tileSide * tileSide]node
}

type node struct {
	cell
	at        geometry.Vec
	clearance float64
	measured  bool

	// These belong to the search of that number.
	search  uint32
	settled bool
	toll    float64 // the cost of a metre here; infinite where the search may not go
	cost    float64
	before  *node
}

func newLattice(room *geometry.Floor) *lattice { return &lattice{room: room, tiles: map[cell]*tile{}} }

func (l *lattice) trim() {
	if len(l.tiles) > mostTiles {
		l.forget()
	}
}

// measureUpTo makes sure that clearances up to a given one are exact.
func (l *lattice) measureUpTo(clearance float64) {
	if clearance+spacing > l.reach {
		l.reach = max(1.5*(clearance+spacing), 0.45)
		l.forget()
	}
}

func (l *lattice) forget() { l.tiles, l.last = map[cell]*tile{}, nil }

func (l *lattice) node(c cell) *node {
	corner := cell{c.x &^ (tileSide - 1), c.y &^ (tileSide - 1)}
	if l.last == nil || l.last.corner != corner {
		if l.last = l.tiles[corner]; l.last == nil {
			l.last = &tile{corner: corner}
			l.tiles[corner] = l.last
		}
	}
	n := &l.last.nodes[(c.y-corner.y)*tileSide+c.x-corner.x]
	if !n.measured {
		n.cell, n.measured = c, true
		n.at, n.clearance = l.centred(geometry.Vec{X: float64(c.x) * spacing, Y: float64(c.y) * spacing})
	}
	return n
}

// centred moves a point to the middle between two walls, if that is close by, so that no door falls between the points.
func (l *lattice) centred(p geometry.Vec) (geometry.Vec, float64) {
	const probe = 0.7 * spacing
	clearance, wall := l.room.Nearest(p, l.reach)
	if clearance < spacing || clearance >= l.reach-probe {
		return p, clearance
	}
	away := p.Sub(wall).Scale(1 / clearance)
	beyond, _ := l.room.Nearest(p.Add(away.Scale(probe)), l.reach)
	if shift := (beyond + probe - clearance) / 2; shift < 0.9*probe {
		middle := p.Add(away.Scale(shift))
		if better, _ := l.room.Nearest(middle, l.reach); better > clearance {
			return middle, better
		}
	}
	return p, clearance
}

// A keepOut is a circle that a robot's centre must not enter.
type keepOut struct {
	centre geometry.Vec
	radius float64
}

func inAny(circles []keepOut, p geometry.Vec) bool {
	return slices.ContainsFunc(circles, func(c keepOut) bool { return c.centre.Distance(p) < c.radius-geometry.Rounding })
}

// limits say where a robot may drive, and where it would rather.
type limits struct {
	wall, easy float64 // distances from walls: the least, and the one that costs nothing
	others     []keepOut
	guide      geometry.Path // nil for none
	stray      float64       // how far it may leave the guide
	faithful   bool          // it takes no short cuts
}

// avoids reports whether a leg keeps out of the other robots' circles. It may lead out of one.
func (m *limits) avoids(leg geometry.Segment) bool {
	for _, o := range m.others {
		if d := leg.DistanceTo(o.centre); d < o.radius-geometry.Rounding && d < leg.From.Distance(o.centre)-geometry.Rounding {
			return false
		}
	}
	return true
}

func (m *limits) toll(n *node) float64 {
	const perMetreNearer, offGuide, wellOff = 25, 1.0, 0.3
	toll := 1 + perMetreNearer*max(m.easy-n.clearance, 0)
	if m.guide != nil {
		off := m.guide.DistanceTo(n.at)
		if off > m.stray {
			return math.Inf(1)
		}
		toll += offGuide * min(off/wellOff, 1)
	}
	return toll
}

// passable judges a short step. A robot that is too close to a wall may move away from it, but not along it.
func (l *lattice) passable(m *limits, from, to *node) bool {
	const steep = 0.5
	step := geometry.Segment{From: from.at, To: to.at}
	length, least := step.Length(), min(from.clearance, to.clearance)
	switch {
	case from.clearance < m.wall-geometry.Rounding:
		return from.clearance > 0 && to.clearance >= min(m.wall, from.clearance+steep*length) && m.avoids(step) && l.room.Keeps(step, from.clearance/2)
	case least < m.wall-geometry.Rounding:
		return false
	}
	return m.avoids(step) && (least*least-length*length/4 >= m.wall*m.wall || l.room.Keeps(step, m.wall))
}

// loose returns a node that is no part of the lattice.
func (l *lattice) loose(p geometry.Vec) *node {
	clearance, _ := l.room.Nearest(p, l.reach)
	return &node{cell: cell{int32(math.Round(p.X / spacing)), int32(math.Round(p.Y / spacing))}, at: p, clearance: clearance}
}

// explore visits the points that a robot can reach, until visit returns false. With a
// target it is A*, and without one Dijkstra's search. The first point is the start itself.
func (l *lattice) explore(m *limits, from geometry.Vec, target *geometry.Vec, visit func(*node) bool) {
	l.measureUpTo(max(m.easy, m.wall))
	l.current++
	start := l.loose(from)
	open := &frontier{{start, 0}}
	for explored := 0; open.Len() > 0 && explored < mostExplored; {
		n := open.pop()
		if n.settled {
			continue
		}
		n.settled = true
		l.visits++
		if explored++; !visit(n) {
			return
		}
		span := int32(1)
		if n == start {
			span = 2
		}
		for y := n.y - span; y <= n.y+span; y++ {
			for x := n.x - span; x <= n.x+span; x++ {
				next := l.node(cell{x, y})
				if next.search != l.current {
					next.search, next.settled, next.cost, next.toll = l.current, false, math.Inf(1), m.toll(next)
				}
				if next.settled {
					continue
				}
				if cost := n.cost + next.toll*(n.at.Distance(next.at)+geometry.Rounding); cost < next.cost && l.passable(m, n, next) {
					next.cost, next.before = cost, n
					if target != nil {
						cost += next.at.Distance(*target)
					}
					open.push(entry{next, cost})
				}
			}
		}
	}
}

// find returns a chain of points from one place to another, or nil.
func (l *lattice) find(m *limits, from, to geometry.Vec) (path geometry.Path) {
	var end *node
	l.explore(m, from, &to, func(n *node) bool {
		if n.at.Distance(to) < 1.5*spacing {
			if end == nil {
				end = l.loose(to)
			}
			if l.passable(m, n, end) {
				path = append(n.way(), to)
			}
		}
		return path == nil
	})
	return path
}

// way returns the points by which the latest search came to n.
func (n *node) way() (path geometry.Path) {
	for ; n != nil; n = n.before {
		path = append(path, n.at)
	}
	slices.Reverse(path)
	return path
}

type entry struct {
	node     *node
	estimate float64
}

// A frontier is a heap of entries. Its push and pop allocate nothing, unlike those of container/heap.
type frontier []entry

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].estimate < f[j].estimate }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(e any)        { *f = append(*f, e.(entry)) }

func (f *frontier) Pop() any {
	*f = (*f)[:len(*f)-1]
	return nil
}

func (f *frontier) push(e entry) {
	*f = append(*f, e)
	heap.Fix(f, len(*f)-1)
}

func (f *frontier) pop() *node {
	least := (*f)[0].node
	heap.Pop(f)
	return least
}
