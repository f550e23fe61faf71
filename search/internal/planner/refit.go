package planner

import (
	"math"
	"slices"

	"quarry/internal/tiles"
	"quarry/search/internal/roadmap"
)

// refit returns a guess like an old one that has other drives, or begins elsewhere, or nil if that would miss somebody.
func (g *guesser) refit(old *guess, from *standing, drives []drive) *guess {
	drives, open := g.reroute(from.at, drives)
	if !open {
		return nil
	}
	trunk := &guess{from: from, drives: g.retake(from, drives)}
	if trunk.end().cells == 0 {
		return g.close(trunk)
	}
	if len(old.next) == 0 {
		return nil
	}
	var next []*guess
	for i, share := range g.share(old.next) {
		if len(share) == 0 {
			continue
		}
		follower := g.retarget(old.next[i], trunk.end().with(share))
		if follower == nil {
			return nil
		}
		next = append(next, follower)
	}
	return g.fork(trunk, next...)
}

// retarget is refit with the same drives.
func (g *guesser) retarget(old *guess, from *standing) *guess {
	if slices.Equal(from.at, old.from.at) && g.shared(from.unseen, old.from.unseen) == from.cells {
		return old
	}
	return g.refit(old, from, old.drives)
}

func (g *guesser) shared(a, b tiles.Patch) int {
	g.spare.Unite(a)
	defer g.spare.Subtract(a)
	return g.spare.Shared(b)
}

// share gives each of the present shadows to the guess that had most of it, or else had the nearest floor.
func (g *guesser) share(guesses []*guess) []tiles.Patch {
	shares := make([]tiles.Patch, len(guesses))
	for _, shadow := range g.flooder.Parts(g.unseen) {
		heir, claim := 0, math.Inf(-1)
		for i, other := range guesses {
			own := float64(g.shared(shadow, other.from.unseen)) + 1/(1+g.middle(shadow).Distance(g.middle(other.from.unseen)))
			if own > claim {
				heir, claim = i, own
			}
		}
		shares[heir] = append(shares[heir], shadow...)
	}
	return shares
}

// reroute joins drives up again, each to the same goal. A drive keeps its way if it can.
func (g *guesser) reroute(from []int32, drives []drive) (joined []drive, open bool) {
	at := slices.Clone(from)
	for _, d := range drives {
		goal := d.edges[len(d.edges)-1].To
		if !g.follows(at, d) {
			if d.edges, open = g.way(at, d.robot, goal); !open {
				return nil, false
			}
		}
		if len(d.edges) > 0 {
			joined, at[d.robot] = append(joined, d), goal
		}
	}
	return joined, true
}

// follows reports whether a drive's edges lead on from where its robot stands, and past the others.
func (p *Planner) follows(at []int32, d drive) bool {
	node := at[d.robot]
	for _, edge := range d.edges {
		if !slices.Contains(p.roads.Nodes[node].Edges, edge) {
			return false
		}
		for other, stands := range at {
			if other != d.robot && p.blocks(p.roads.Nodes[stands].At, p.leg(node, edge.To)) {
				return false
			}
		}
		node = edge.To
	}
	return true
}

// tidy leaves out each of a guess's own drives that it can do without, and tries some other small changes to them.
func (g *guesser) tidy(best *guess, changes int) *guess {
	try := func(drives []drive) {
		drives, open := g.reroute(best.from.at, drives)
		if !open || g.secondsOf(drives) >= g.secondsOf(best.drives) {
			return
		}
		if rival := g.refit(best, best.from, drives); rival != nil && rival.cost < best.cost {
			best = rival
		}
	}
	for i := len(best.drives) - 1; i >= 0; i = min(i, len(best.drives)) - 1 {
		try(slices.Delete(slices.Clone(best.drives), i, i+1))
	}
	for ; changes > 0 && len(best.drives) > 0; changes-- {
		try(g.change(slices.Clone(best.drives)))
	}
	return best
}

// change cuts one of some drives short, sends it elsewhere, or joins it to its robot's next.
func (g *guesser) change(drives []drive) []drive {
	i := g.dice.IntN(len(drives))
	d := &drives[i]
	switch g.dice.IntN(5) {
	case 0:
		later := slices.IndexFunc(drives[i+1:], func(other drive) bool { return other.robot == d.robot })
		if later >= 0 {
			*d = drives[i+1+later]
			return slices.Delete(drives, i+1+later, i+2+later)
		}
		fallthrough
	case 1, 2:
		d.edges = d.edges[:max(len(d.edges)-1-g.dice.IntN(1+len(d.edges)/3), 1)]
	default:
		d.edges = []roadmap.Edge{{To: g.near(d.edges[len(d.edges)-1].To)}}
	}
	return drives
}

// near returns a node that is a few legs from another.
func (g *guesser) near(node int32) int32 {
	for range 1 << g.dice.IntN(4) {
		if edges := g.roads.Nodes[node].Edges; len(edges) > 0 {
			node = edges[g.dice.IntN(len(edges))].To
		}
	}
	return node
}

// postpone moves the last drive before a fork into one of the guesses that follow, in case the other can do without it.
func (g *guesser) postpone(old *guess) *guess {
	last, heir := len(old.drives)-1, g.dice.IntN(len(old.next))
	changed := &guess{next: slices.Clone(old.next)}
	follower := *old.next[heir]
	follower.drives, changed.next[heir] = slices.Concat(old.drives[last:], follower.drives), &follower
	if rival := g.refit(changed, old.from, old.drives[:last]); rival != nil && rival.cost < old.cost {
		return rival
	}
	return nil
}

// rebase moves one robot's place at the base: to the goal of its first drive on some way, or a little. It returns the root for that base, or nil.
func (g *guesser) rebase(root *guess) *guess {
	robot := g.dice.IntN(len(g.base))
	g.base = slices.Clone(g.base)
	g.base[robot] = g.near(g.base[robot])
	for at := root; g.dice.IntN(4) > 0; at = at.next[g.dice.IntN(len(at.next))] {
		if first := slices.IndexFunc(at.drives, func(d drive) bool { return d.robot == robot }); first >= 0 {
			edges := at.drives[first].edges
			g.base[robot] = edges[min(g.dice.IntN(2*len(edges)), len(edges)-1)].To
			break
		}
		if len(at.next) == 0 {
			break
		}
	}
	if g.crowds(g.base, robot, g.base[robot]) {
		return nil
	}
	if root = g.retarget(root, g.stationAt(g.base)); root == nil {
		return nil
	}
	return g.reclose(root)
}

// reclose gives each end of a guess its way back to the present base, or returns nil.
func (g *guesser) reclose(old *guess) *guess {
	if len(old.next) == 0 {
		return g.close(old)
	}
	next := make([]*guess, len(old.next))
	for i := range next {
		if next[i] = g.reclose(old.next[i]); next[i] == nil {
			return nil
		}
	}
	return g.fork(old, next...)
}
