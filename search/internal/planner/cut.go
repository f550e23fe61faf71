package planner

import (
	"cmp"
	"context"
	"math"
	"slices"

	"quarry/internal/tiles"
)

// bulk measures how hard a set of shadows is to search one at a time. It lies between the largest and the sum, in cells.
func (t *team) bulk(unseen tiles.Set) float64 {
	squares := 0.0
	for _, part := range t.flooder.Parts(unseen) {
		cells := float64(part.Count())
		squares += cells * cells
	}
	return math.Sqrt(squares)
}

// cut looks for a drive that cuts the unseen floor into smaller shadows, though it may lose more floor than it clears.
// It settles for one that leaves the bulk at some multiple of what it was.
func (a *attempt) cut(ctx context.Context, now *standing, multiple float64) (drive, bool) {
	const effort, samples, mostTries = 500, 120, 6
	a.restore(now)
	clear(a.banned)
	a.survey(a.dice.Perm(len(a.posts)))
	a.aim(now.unseen)
	risk := a.style.risk
	defer func() { a.style.risk = risk }()
	a.style.risk = a.area(a.open.Count())
	bulk := a.bulk(a.unseen)
	var choices []choice
	for robot := range a.posts {
		a.explore([]int{robot}, effort, func(*growth) float64 { return 0 })
		for i := 1; i < len(a.labels) && ctx.Err() == nil; i++ {
			if l := &a.labels[i]; len(l.difference) > 0 && a.dice.IntN(len(a.labels)) < samples {
				gain := multiple*bulk - a.bulkAt(l)
				score := gain / (l.length + 4*a.style.overhead) * (1 - a.style.whim*a.dice.Float64())
				if score > 0 {
					choices = append(choices, choice{robot: robot, edges: a.wayTo(int32(i)), score: score})
				}
			}
		}
	}
	slices.SortFunc(choices, func(x, y choice) int { return cmp.Compare(y.score, x.score) })
	for _, c := range choices[:min(len(choices), mostTries)] {
		if d := a.retake(now, []drive{{robot: c.robot, edges: c.edges}})[0]; a.bulk(a.unseen) < multiple*bulk {
			return d, true
		}
	}
	a.restore(now)
	return drive{}, false
}

func (s *scout) bulkAt(l *label) float64 {
	defer s.revert()
	for _, piece := range l.difference {
		s.unseen.Words[piece.Tile] ^= piece.Bits
		s.note(piece.Tile)
	}
	return s.bulk(s.unseen)
}

// retake returns the same drives as they turn out from another standing.
func (t *team) retake(from *standing, drives []drive) (taken []drive) {
	t.restore(from)
	for _, d := range drives {
		for _, edge := range d.edges {
			t.take(d.robot, edge)
		}
		taken = append(taken, drive{robot: d.robot, edges: d.edges, after: t.save()})
	}
	return taken
}

// with returns the standing with other floor unseen.
func (s *standing) with(unseen tiles.Patch) *standing {
	other := *s
	other.unseen, other.cells = unseen, unseen.Count()
	return &other
}

// stationAt returns how things stand if the team is on some nodes and knows nothing.
func (t *team) stationAt(nodes []int32) *standing {
	s := *t.start()
	s.at, s.unseen = nodes, t.open.Patch()
	t.restore(&s)
	return t.save()
}

// drawBase picks a node for each robot, for what they cut off together. The more it tries, the less it leaves to chance.
func (a *attempt) drawBase() []int32 {
	const passes, room = 2, 0.1
	tries := 1 << a.dice.IntN(7)
	base := make([]int32, len(a.posts))
	for robot := range base {
		base[robot] = int32(robot)
	}
	for turn := range passes * len(base) {
		robot, least := turn%len(base), math.Inf(1)
		for try := range tries + 1 {
			node := int32(a.dice.IntN(len(a.roads.Nodes)))
			if try == 0 && turn >= len(base) {
				node = base[robot]
			}
			crowds := func(other int32) bool {
				return other != base[robot] && a.roads.Nodes[other].At.Distance(a.roads.Nodes[node].At) < 4*a.roads.Girth
			}
			if int(node) < len(a.search.Robots) || a.roads.Nodes[node].Spare < room*a.dice.Float64() || slices.ContainsFunc(base, crowds) {
				continue
			}
			copy(a.unseen.Words, a.open.Words)
			for other, stands := range base {
				if other == robot {
					stands = node
				}
				a.unseen.Subtract(a.views[stands])
			}
			if bulk := a.bulk(a.unseen); bulk < least {
				least, base[robot] = bulk, node
			}
		}
	}
	return base
}
