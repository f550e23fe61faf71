// Package hide lowers the upper bound alone, in a plain chase that has corners. It fixes a simple evader, which flees
// by the corners but would rather stay put and out of sight, and searches best first for the pursuers' answer to it.
// That needs no LP, so it looks many stages further ahead than HSVI can.
package hide

import (
	"math"

	"quarry/strategy/internal/factored"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// The tempers are tried in turn, each until its tree stops growing. They are in stages: a share 1 − β of a corner is one.
var tempers = []temper{{6, 1.6}, {6, 1}, {3, 0.6}, {10, 3}, {2, 0.1}}

const (
	mostNodes    = 80_000 // which make some 10 MB of a plan
	bytesPerNode = 4000
)

// A Search grows one tree after another. It is for one thread at a time.
type Search struct {
	game      *factored.Game
	root      space.Root // the one with the most weight, of those at which the evader is hidden
	corners   float64    // the upper bound that they alone give
	mostNodes int

	tried   int // of the tempers
	tree    *tree
	first   *node
	idle    int // trials that have neither added a node nor lowered the first
	latest  *space.Point
	written int     // how many nodes the tree had when it was last written
	saved   float64 // on the root's corners, by the best point that has been written
}

// New returns nil if the evader does not start hidden. The points may take spare bytes, unless that is 0.
func New(g *factored.Game, spare int64) *Search {
	s := &Search{game: g, mostNodes: mostNodes}
	s.corners = g.Bounds(vector.Map(g.Roots, func(r space.Root) space.Root { return space.Root{Block: r.Block, Belief: r.Belief} })).Upper
	for _, r := range g.Roots {
		if len(r.Belief) > 1 && vector.Sum(r.Belief) > vector.Sum(s.root.Belief) {
			s.root = r
		}
	}
	if s.root.Block == nil {
		return nil
	}
	if spare > 0 {
		s.mostNodes = min(mostNodes, int(spare/bytesPerNode))
	}
	return s
}

// Step runs trials for a few milliseconds, and returns the work that it took. Now and then it adds a point to the root's block.
func (s *Search) Step(int, space.Root, float64) (work int64, err error) {
	const workPerStep, workPerPoint, nothingLeft = 3e6, 5000, 1e12
	const mostStages, mostIdle = 60, 2000
	if s.tree == nil && !s.plant() {
		return nothingLeft, nil
	}
	t, before := s.tree, s.tree.work
	for t.work < before+workPerStep && s.idle < mostIdle {
		nodes, value := t.nodes, s.first.value
		t.trial(s.first, mostStages)
		if s.idle++; t.nodes > nodes || s.first.value < value {
			s.idle = 0
		}
	}
	full := t.nodes >= s.mostNodes
	if full || s.idle >= mostIdle || t.nodes >= 3*s.written {
		t.work += workPerPoint * int64(t.nodes)
		err = s.Finish()
	}
	if full {
		s.tried = len(tempers) // another tree as large would gain little more
	}
	if full || s.idle >= mostIdle {
		s.tree, s.first = nil, nil
	}
	return t.work - before, err
}

// plant starts the tree of the next temper, and reports whether there was one.
func (s *Search) plant() bool {
	if s.tried == len(tempers) {
		return false
	}
	g, stages := s.game, tempers[s.tried]
	s.tree = &tree{
		temper: temper{1 - math.Pow(g.Discount, stages.hiding), 1 - math.Pow(g.Discount, stages.staying)},
		game:   g, stations: make([]*station, len(g.Orbits)),
	}
	weights := make([]float64, g.Places)
	for i, state := range s.root.Block.States {
		_, place := g.PartsOf(state)
		weights[place] = math.Floor(s.root.Belief[i]/weightQuantum) * weightQuantum
	}
	orbit, _ := g.PartsOf(s.root.Block.States[0])
	s.first = s.tree.newNode(s.tree.stationOf(orbit), weights)
	s.tried, s.idle, s.written = s.tried+1, 0, 0
	return true
}

// Estimate returns the upper bound that the corners give with the best tree so far.
func (s *Search) Estimate() float64 { return s.corners - s.saving() }

// saving returns by how much the present tree lowers the bound that the root's corners give.
func (s *Search) saving() float64 {
	if s.first == nil {
		return s.saved
	}
	return max(s.first.corner-s.first.value, s.saved)
}

// Finish adds the present tree's point, if it is better than those before.
func (s *Search) Finish() error {
	if s.tree != nil {
		s.written = s.tree.nodes
	}
	if s.saving() <= s.saved {
		return nil
	}
	p, err := s.tree.pointOf(s.first)
	if err != nil {
		return err
	}
	s.root.Block.Points.Remove(func(other *space.Point) bool { return other == s.latest })
	s.root.Block.Points.Add(p)
	s.saved, s.latest = s.saving(), p
	return nil
}
