package planner

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"quarry/internal/tiles"
)

// mass is the number of a shadow's cells, of which those on hard floor count for more.
func (g *guesser) mass(shadow tiles.Patch) (mass float64) {
	for _, piece := range shadow {
		mass += float64(bits.OnesCount64(piece.Bits)) * (1 + g.hardness[piece.Tile])
	}
	return mass
}

// harden notes that a shadow defeated the team. It is easier to cut such floor up first than to corner somebody on it last.
func (g *guesser) harden(shadow tiles.Patch) {
	const share, kept = 0.1, 0.95
	for tile := range g.hardness {
		g.hardness[tile] *= kept
	}
	more := share * float64(g.open.Count()) / float64(shadow.Count())
	for _, piece := range shadow {
		g.hardness[piece.Tile] += more
	}
}

// bulk measures how hard the unseen floor is to search a shadow at a time. It lies between the largest's mass and that of all.
func (g *guesser) bulk() (bulk, largest float64) {
	for _, shadow := range g.flooder.Parts(g.unseen) {
		mass := g.mass(shadow)
		bulk, largest = bulk+mass*mass, max(largest, mass)
	}
	return math.Sqrt(bulk), largest
}

// cut looks for a drive that cuts the unseen floor into smaller shadows, though it may lose more floor than it clears.
// The bulk must end below a limit. If the team is to roam, any such drive will do.
func (g *guesser) cut(now *standing, limit float64, roam bool) (drive, bool) {
	const effort, samples, mostTries = 400, 60, 4
	g.restore(now)
	clear(g.banned)
	robots := g.dice.Perm(len(g.posts))
	g.survey(robots)
	g.aim(now.unseen)
	risk := g.style.risk
	defer func() { g.style.risk = risk }()
	g.style.risk = g.area(now.cells) * 0.3 * math.Pow(30, g.dice.Float64())
	var choices []choice
	for _, robot := range robots {
		g.explore([]int{robot}, effort, func(*growth) float64 { return 0 })
		for i := 1; i < len(g.labels); i++ {
			l := &g.labels[i]
			if len(l.difference) == 0 && !roam || g.dice.IntN(len(g.labels)) >= samples {
				continue
			}
			score := (limit - g.bulkAt(l)) * (1 - g.style.whim*g.dice.Float64())
			if roam {
				score *= min(l.length, 3) * g.dice.Float64()
			} else {
				score /= l.length + 4*g.style.overhead
			}
			if score > 0 {
				choices = append(choices, choice{robot: robot, edges: g.wayTo(int32(i)), score: score})
			}
		}
		if roam && len(choices) > 0 {
			break
		}
	}
	slices.SortFunc(choices, func(x, y choice) int { return cmp.Compare(y.score, x.score) })
	for _, c := range choices[:min(len(choices), mostTries)] {
		d := g.retake(now, []drive{{robot: c.robot, edges: c.edges}})[0]
		if bulk, _ := g.bulk(); bulk < limit {
			return d, true
		}
	}
	g.restore(now)
	return drive{}, false
}

func (g *guesser) bulkAt(l *label) float64 {
	defer g.revert()
	for _, piece := range l.difference {
		g.unseen.Words[piece.Tile] ^= piece.Bits
		g.note(piece.Tile)
	}
	bulk, _ := g.bulk()
	return bulk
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
func (g *guesser) drawBase() []int32 {
	const passes, room = 2, 0.1
	tries := 4 << g.dice.IntN(7)
	base := make([]int32, len(g.posts))
	for robot := range base {
		base[robot] = int32(robot)
	}
	for turn := range passes * len(base) {
		robot, least := turn%len(base), math.Inf(1)
		for try := range tries + 1 {
			node := int32(g.dice.IntN(len(g.roads.Nodes)))
			if try == 0 && turn >= len(base) {
				node = base[robot]
			}
			if g.crowds(base, robot, node) || g.roads.Nodes[node].Spare < room*g.dice.Float64() {
				continue
			}
			copy(g.unseen.Words, g.open.Words)
			for other, stands := range base {
				if other == robot {
					stands = node
				}
				g.unseen.Subtract(g.views[stands])
			}
			if bulk, _ := g.bulk(); bulk < least {
				least, base[robot] = bulk, node
			}
		}
	}
	return base
}

// crowds reports whether a node is no place for a robot at a base: a start, to which no leg leads, or too near another robot.
func (p *Planner) crowds(base []int32, robot int, node int32) bool {
	for other, stands := range base {
		if other != robot && p.roads.Nodes[stands].At.Distance(p.roads.Nodes[node].At) < 3*p.roads.Girth {
			return true
		}
	}
	return int(node) < len(p.search.Robots)
}
