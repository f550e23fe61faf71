package planner

import (
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/tiles"
	"quarry/search/internal/roadmap"
)

// A drive is one robot's way along the roadmap, and how things stand after it.
type drive struct {
	robot int
	edges []roadmap.Edge
	after *standing
}

// A standing is where a sweep has got to. It never changes.
type standing struct {
	at      []int32 // each robot's node
	unseen  tiles.Patch
	cells   int // of unseen
	guards  int // how many robots hold the intruder back
	rim     int // at how many cells
	metres  float64
	clocks  []float64 // when each robot is through with its drives, by a rough reckoning of who waits for whom
	settled []float32 // for each tile, when the last robot is through with it
}

func (s *standing) seconds() float64 { return slices.Max(s.clocks) }

// A team acts out drives as the proof will, one at a time, with robots that hide what is behind them.
type team struct {
	*Planner
	roams bool          // the intruder may move
	views []tiles.Patch // from each node: what is watched, or what is lit if the intruder stays put

	at        []int32
	posts     []geometry.Segment // where each robot is, or drives
	whole     []tiles.Patch      // what each would see from there alone
	sees      []tiles.Patch
	unseen    tiles.Set
	unwatched tiles.Set
	metres    float64
	clocks    []float64
	settled   []float32

	flooder tiles.Flooder
	lost    tiles.Patch
	awaited []int32 // the tiles that the present leg waits for
	busy    []int32 // those that it keeps from others
}

func (p *Planner) newTeam(robots int, roams bool) *team {
	t := &team{Planner: p, roams: roams, views: p.lit, unseen: p.open.NewSet(), unwatched: p.open.NewSet()}
	if roams {
		t.views = p.watched
	}
	t.posts, t.whole, t.sees = make([]geometry.Segment, robots), make([]tiles.Patch, robots), make([]tiles.Patch, robots)
	return t
}

// start returns how things stand after the first scan.
func (t *team) start() *standing {
	s := &standing{unseen: t.open.Patch(), clocks: make([]float64, len(t.posts)), settled: make([]float32, len(t.open.Words))}
	for robot := range t.posts {
		s.at = append(s.at, int32(robot))
	}
	t.restore(s)
	if t.from != nil {
		t.resume(*t.from)
	}
	return t.save()
}

func (t *team) save() *standing {
	unseen := t.unseen.Patch()
	return &standing{slices.Clone(t.at), unseen, unseen.Count(), len(t.at), 0, t.metres, slices.Clone(t.clocks), slices.Clone(t.settled)}
}

func (t *team) restore(s *standing) {
	t.at, t.clocks, t.settled = append(t.at[:0], s.at...), append(t.clocks[:0], s.clocks...), append(t.settled[:0], s.settled...)
	t.metres = s.metres
	clear(t.unseen.Words)
	t.unseen.Unite(s.unseen)
	copy(t.unwatched.Words, t.open.Words)
	for robot, node := range t.at {
		t.posts[robot], t.whole[robot] = t.place(node), t.views[node]
	}
	for robot := range t.at {
		t.shade(robot)
		t.unwatched.Subtract(t.sees[robot])
		t.unseen.Subtract(t.sees[robot])
	}
}

// shade works out what a robot sees past the others.
func (t *team) shade(robot int) {
	t.sees[robot] = append(t.sees[robot][:0], t.whole[robot]...)
	for other, post := range t.posts {
		if other != robot && t.optics.InRange(t.posts[robot], post) {
			t.optics.Hide(t.sees[robot], t.roams, t.posts[robot], post)
		}
	}
}

// take drives a robot along an edge.
func (t *team) take(robot int, edge roadmap.Edge) {
	var during tiles.Patch
	if t.roams {
		during = t.along(t.at[robot], edge)
	}
	t.move(robot, t.roads.Nodes[edge.To].At, during, t.views[edge.To])
	t.at[robot] = edge.To
}

// move drives a robot along a leg, with one view on the way and another at its end.
func (t *team) move(robot int, to geometry.Vec, during, after tiles.Patch) {
	leg := geometry.Segment{From: t.posts[robot].To, To: to}
	t.busy, t.awaited = append(t.busy[:0], t.tileAt(leg.From), t.tileAt(to)), t.awaited[:0]
	if t.roams {
		t.look(robot, leg, during)
	}
	t.look(robot, geometry.Segment{From: to, To: to}, after)
	begins := t.clocks[robot]
	for _, tile := range append(t.awaited, t.busy...) {
		begins = max(begins, float64(t.settled[tile]))
	}
	t.metres += leg.Length()
	t.clocks[robot] = begins + leg.Length()/t.search.Robots[robot].Speed
	for _, tile := range t.busy {
		t.settled[tile] = float32(t.clocks[robot])
	}
}

func (t *team) tileAt(p geometry.Vec) int32 {
	cell := t.grid.CellAt(p)
	return t.open.Tile(cell.X/tiles.Side, cell.Y/tiles.Side)
}

// look puts a robot on a post, clears what is newly seen, and lets the intruder spread into what is no longer watched.
func (t *team) look(mover int, post geometry.Segment, view tiles.Patch) {
	last := t.posts[mover]
	t.posts[mover], t.whole[mover], t.lost = post, view, t.lost[:0]
	for robot, other := range t.posts {
		if t.optics.InRange(other, last) || t.optics.InRange(other, post) {
			t.lost = append(t.lost, t.sees[robot]...)
			t.shade(robot)
		}
	}
	t.unwatched.Unite(t.lost)
	for _, sees := range t.sees {
		for _, piece := range sees {
			t.unwatched.Words[piece.Tile] &^= piece.Bits
			if t.unseen.Words[piece.Tile]&piece.Bits != 0 {
				t.unseen.Words[piece.Tile] &^= piece.Bits
				t.busy = append(t.busy, piece.Tile)
			}
		}
	}
	if !t.roams {
		return
	}
	t.lost = within(t.lost, t.unwatched)
	for i, piece := range t.lost {
		t.awaited = append(t.awaited, piece.Tile)
		t.lost[i].Bits &= t.unseen.Beside(piece.Tile)
	}
	t.flooder.Flood(t.unseen, t.unwatched, t.lost, math.MaxInt)
	for _, piece := range t.flooder.Added {
		t.busy = append(t.busy, piece.Tile)
	}
}

// blocks reports whether a robot that stands somewhere is in the way of a leg.
func (p *Planner) blocks(stands geometry.Vec, leg geometry.Segment) bool {
	return leg.DistanceTo(stands) <= 2*p.roads.Girth && !roadmap.Leaves(leg, stands)
}
