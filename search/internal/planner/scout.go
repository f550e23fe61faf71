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

// survey takes in how things stand, and returns the idle robots: those that may all leave at once.
func (s *scout) survey(order []int) (idle []int) {
	copy(s.root.Words, s.unseen.Words)
	s.markRobots()
	for _, robot := range order {
		s.release(append(idle, robot))
		if !s.roams || len(s.frontOf(s.sees[robot], nil)) == 0 {
			idle = append(idle, robot)
		}
	}
	for robot := range s.posts {
		s.held[robot] = s.held[robot][:0]
		if !slices.Contains(idle, robot) {
			s.release(append(slices.Clone(idle), robot))
			s.held[robot] = s.frontOf(s.sees[robot], s.held[robot])
		}
	}
	return idle
}

func (s *scout) markRobots() {
	const longestLeg = 1.3
	clear(s.inWay)
	for robot, post := range s.posts {
		for _, node := range s.roads.Near(post.To, 2*s.roads.Girth+longestLeg) {
			s.inWay[node] |= 1 << robot
		}
	}
}

// release sets free to what is not watched once some robots leave.
func (s *scout) release(robots []int) {
	copy(s.free.Words, s.open.Words)
	for robot, sees := range s.sees {
		if !slices.Contains(robots, robot) {
			s.free.Subtract(sees)
		}
	}
}

// frontOf appends the free cells of a view that lie beside unseen ones.
func (s *scout) frontOf(view, front tiles.Patch) tiles.Patch {
	for _, piece := range view {
		if cells := piece.Bits & s.free.Words[piece.Tile] & s.unseen.Beside(piece.Tile); cells != 0 {
			front = append(front, tiles.Piece{Bits: cells, Tile: piece.Tile})
		}
	}
	return front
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

// rim is how many cleared cells of a tile lie beside some unseen floor.
func (s *scout) rim(unseen tiles.Set, tile int32) int {
	return bits.OnesCount64(unseen.Beside(tile) & s.open.Words[tile] &^ unseen.Words[tile])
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

// A growth is a new label, with the change that it makes to the number of guards.
type growth struct {
	label
	guards int
	rim    int // how many cells longer the edge of the unseen floor gets
}

// extend follows an edge from a label. It fails if too much floor is lost on the way.
func (s *scout) extend(parent int32, edge roadmap.Edge) (grown growth, worked, ok bool) {
	from := &s.labels[parent]
	grown.label = label{edge: edge, parent: parent, robot: from.robot, length: from.length + edge.Length, cost: from.cost + s.price(edge)}
	view := s.views[edge.To]
	if len(from.difference) == 0 && len(from.front) == 0 && (s.remaining(edge.To) > 0 || s.focus.Shared(view) == 0) {
		return grown, false, true // on its way, what it sees of other shadows can only help
	}
	defer s.revert()
	for _, piece := range from.difference {
		s.unseen.Words[piece.Tile] ^= piece.Bits
		s.note(piece.Tile)
	}
	if len(from.front) > 0 && !s.leak(from, edge) {
		return grown, true, false
	}
	worked = len(from.front) > 0
	for _, piece := range view {
		if s.unseen.Words[piece.Tile]&piece.Bits != 0 {
			s.unseen.Words[piece.Tile] &^= piece.Bits
			s.note(piece.Tile)
			worked = true
		}
	}
	first := len(s.pieces)
	for _, tile := range s.changed {
		before, now := s.root.Words[tile], s.unseen.Words[tile]
		if before != now {
			s.pieces = append(s.pieces, tiles.Piece{Bits: before ^ now, Tile: tile})
			grown.gain += bits.OnesCount64(before&s.valued.Words[tile]) - bits.OnesCount64(now&s.valued.Words[tile])
			grown.onFocus += bits.OnesCount64(s.focus.Words[tile] &^ now)
		}
	}
	grown.difference = s.pieces[first:]
	if s.roams {
		first = len(s.pieces)
		s.pieces = s.frontOf(view, s.pieces)
		grown.front = s.pieces[first:]
		if grown.gain > 0 {
			grown.guards = s.guardsMade(&grown.label, view)
			for _, piece := range grown.difference {
				grown.rim += s.rim(s.unseen, piece.Tile) - s.rim(s.root, piece.Tile)
			}
		}
	}
	return grown, worked, true
}

// leak spreads the intruder past a label's front, into what the driver does not watch along an edge.
func (s *scout) leak(from *label, edge roadmap.Edge) (bearable bool) {
	during := s.along(from.edge.To, edge)
	for _, piece := range during {
		s.spare.Words[piece.Tile] = s.free.Words[piece.Tile]
		s.free.Words[piece.Tile] &^= piece.Bits
	}
	limit := from.gain + int(s.style.risk/s.area(1))
	lost := s.flooder.Flood(s.unseen, s.free, from.front, limit)
	for _, piece := range during {
		s.free.Words[piece.Tile], s.spare.Words[piece.Tile] = s.spare.Words[piece.Tile], 0
	}
	for _, piece := range s.flooder.Added {
		s.note(piece.Tile)
	}
	return lost <= limit
}

// guardsMade is how many more robots must stand guard after a drive than before it.
func (s *scout) guardsMade(l *label, view tiles.Patch) (more int) {
	s.spare.Unite(view)
	relieves := false
	for robot, held := range s.held {
		if len(held) == 0 {
			continue
		}
		var needed, covered bool
		for _, piece := range held {
			cells := piece.Bits & s.unseen.Beside(piece.Tile)
			needed, covered = needed || cells&^s.spare.Words[piece.Tile] != 0, covered || cells != 0
		}
		if robot == l.robot || !needed {
			more--
			relieves = relieves || robot != l.robot && covered
		}
	}
	s.spare.Subtract(view)
	if relieves || len(l.front) > 0 {
		more++
	}
	return more
}

// unseenValue counts the unseen cells that are valued.
func (s *scout) unseenValue() (cells int) {
	for tile, word := range s.unseen.Words {
		cells += bits.OnesCount64(word & s.valued.Words[tile])
	}
	return cells
}

func (s *scout) note(tile int32) {
	if !s.noted[tile] {
		s.noted[tile], s.changed = true, append(s.changed, tile)
	}
}

func (s *scout) revert() {
	for _, tile := range s.changed {
		s.unseen.Words[tile], s.noted[tile] = s.root.Words[tile], false
	}
	s.changed = s.changed[:0]
}

// score is the floor that a drive clears for each metre, and less if it ties up a robot or ends where others cannot pass.
func (s *scout) score(g *growth, whole int) float64 {
	gain := s.area(min(g.gain, g.onFocus))
	if gain <= 0 || g.onFocus < whole && g.guards >= 0 && gain < min(s.area(whole)/4, s.style.least) {
		return 0
	}
	if g.onFocus == whole {
		gain += s.style.finish
	}
	if g.guards < 0 {
		gain += s.style.finish
	}
	score := gain / (max(g.cost, g.length*(1-s.style.haste)) + s.style.overhead)
	score *= math.Exp(-s.style.tension * float64(g.rim) * s.grid.Side)
	if g.guards != 0 {
		score *= math.Pow(s.style.thrift, float64(g.guards))
	}
	if s.roams && s.roads.Nodes[g.edge.To].Spare < 0.24 {
		score *= s.style.narrow
	}
	return score
}
