package planner

import (
	"image"
	"math"
	"math/bits"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/tiles"
	"quarry/search/internal/roadmap"
)

// A scout looks for one good drive, while all other robots stand still. It grows a tree of shortest ways
// from where some robots stand, and carries the unseen floor along each branch as its difference from the root's.
// For speed it lets the driver see through the others: [team] has the last word.
type scout struct {
	*team
	root, free, focus, spare tiles.Set     // free is what the robots that stand still do not watch
	valued                   tiles.Set     // the floor whose gain and loss count
	extent                   geometry.Rect // of the focus
	style                    style

	held    []tiles.Patch // for each robot, the cells at which it holds the intruder back; none if it is idle
	banned  map[int32]bool
	inWay   []uint16 // for each node, the robots that stand near it
	reached []bool
	labels  []label
	queue   queue
	pieces  tiles.Patch // backs the labels' patches
	noted   []bool      // for each tile, whether it is in changed
	changed []int32
}

// A label is the end of a branch.
type label struct {
	edge          roadmap.Edge
	parent        int32
	robot         int
	length, cost  float64
	difference    tiles.Patch
	front         tiles.Patch // the cells at which the driver alone holds the intruder back
	gain, onFocus int         // cells cleared: in all, less those lost; and of the focus
}

// A choice is a drive that looks good.
type choice struct {
	robot int
	edges []roadmap.Edge
	score float64
	gain  int
}

func newScout(t *team) *scout {
	nodes := len(t.roads.Nodes)
	return &scout{
		team: t, valued: t.open.Clone(), root: t.open.NewSet(), free: t.open.NewSet(), focus: t.open.NewSet(), spare: t.open.NewSet(),
		held: make([]tiles.Patch, len(t.posts)), banned: map[int32]bool{},
		inWay: make([]uint16, nodes), reached: make([]bool, nodes), noted: make([]bool, len(t.open.Words)),
	}
}

// explore returns the best drive by one of some robots against the focus, by some score.
// Effort is how many legs it may try on which the unseen floor changes.
func (s *scout) explore(robots []int, effort int, scoreOf func(*growth) float64) (best choice) {
	s.release(robots)
	clear(s.reached)
	s.labels, s.queue, s.pieces = s.labels[:0], s.queue[:0], s.pieces[:0]
	for _, robot := range robots {
		first := label{edge: roadmap.Edge{To: s.at[robot]}, parent: -1, robot: robot, cost: -s.headStart(robot)}
		if s.roams {
			first.front = s.frontOf(s.sees[robot], nil)
		}
		s.labels = append(s.labels, first)
		s.queue.push(branch{first.cost + s.remaining(s.at[robot]), int32(len(s.labels) - 1), -1})
	}
	winner, horizon := int32(-1), math.Inf(1)
	for len(s.queue) > 0 && effort > 0 {
		next := s.queue.pop()
		if next.key > horizon {
			break
		}
		index := next.label
		if next.edge >= 0 {
			edge := s.roads.Nodes[s.labels[index].edge.To].Edges[next.edge]
			if s.reached[edge.To] {
				continue
			}
			grown, worked, ok := s.extend(index, edge)
			if worked {
				effort--
			}
			if !ok {
				continue
			}
			index, s.labels = int32(len(s.labels)), append(s.labels, grown.label)
			if score := scoreOf(&grown); score > best.score {
				best.score, winner, horizon = score, index, min(horizon, next.key+s.style.horizon)
			}
		}
		s.branchFrom(index)
	}
	if winner >= 0 {
		best.robot, best.edges, best.gain = s.labels[winner].robot, s.wayTo(winner), s.labels[winner].gain
	}
	return best
}

func (s *scout) wayTo(index int32) (edges []roadmap.Edge) {
	for ; s.labels[index].parent >= 0; index = s.labels[index].parent {
		edges = append(edges, s.labels[index].edge)
	}
	slices.Reverse(edges)
	return edges
}

// headStart is how many metres a robot may drive for nothing, since it has been waiting for the others.
func (s *scout) headStart(robot int) float64 {
	const most = 15
	return s.style.haste * min((slices.Max(s.clocks)-s.clocks[robot])*s.search.Robots[robot].Speed, most)
}

func (s *scout) branchFrom(index int32) {
	const metresToALostSquareMetre = 0.3
	l := &s.labels[index]
	from := l.edge.To
	s.reached[from] = true
	for i, edge := range s.roads.Nodes[from].Edges {
		if s.reached[edge.To] || s.blocked(l.robot, from, edge.To) || len(s.banned) > 0 && s.banned[edge.Leg] {
			continue
		}
		s.queue.push(branch{l.cost + s.price(edge) + s.remaining(edge.To) + metresToALostSquareMetre*s.area(max(-l.gain, 0)), index, int32(i)})
	}
}

// remaining is how far a node is, at the least, from having the focus in range.
func (s *scout) remaining(node int32) float64 {
	at := s.roads.Nodes[node].At
	x, y := max(s.extent.Min.X-at.X, at.X-s.extent.Max.X, 0), max(s.extent.Min.Y-at.Y, at.Y-s.extent.Max.Y, 0)
	return max(math.Sqrt(x*x+y*y)-s.search.Sight, 0)
}

// aim makes a shadow the focus.
func (s *scout) aim(shadow tiles.Patch) {
	clear(s.focus.Words)
	s.focus.Unite(shadow)
	var cells image.Rectangle
	for _, piece := range shadow {
		corner := s.open.Corner(piece.Tile)
		cells = cells.Union(image.Rectangle{Min: corner, Max: corner.Add(image.Pt(tiles.Side, tiles.Side))})
	}
	s.extent = geometry.Rect{Min: s.grid.Centre(cells.Min), Max: s.grid.Centre(cells.Max)}
}

// price is an edge's length, and more where it leads close to a wall.
func (p *Planner) price(edge roadmap.Edge) float64 {
	const snug = 0.1
	return edge.Length * (1 + 2*max(1-p.roads.Nodes[edge.To].Spare/snug, 0))
}

func (s *scout) blocked(driver int, from, to int32) bool {
	for robots := s.inWay[from] &^ (1 << driver); robots != 0; robots &= robots - 1 {
		if s.blocks(s.posts[bits.TrailingZeros16(robots)].To, s.leg(from, to)) {
			return true
		}
	}
	return false
}
