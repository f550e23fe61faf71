package planner

import (
	"cmp"
	"math"
	"slices"
)

// shuffle makes a drive for no gain, or a small loss. A robot at a shadow steps aside, since it may be in another's way;
// or an idle one closes up behind it, so that it can go on alone through a gap.
func (a *attempt) shuffle(now *standing, idle []int) (drive, bool) {
	shadows := a.shadows()
	shadow := shadows[a.dice.IntN(a.dice.IntN(len(shadows))+1)]
	nearness := make([]float64, len(a.posts))
	for robot := range nearness {
		nearness[robot] = a.distance(shadow, robot) + a.search.Sight*a.dice.Float64()
	}
	nearest := slices.Index(nearness, slices.Min(nearness))
	a.aim(shadow)
	clear(a.banned)
	var c choice
	if others := slices.DeleteFunc(slices.Clone(idle), func(robot int) bool { return robot == nearest }); len(others) > 0 && a.dice.IntN(2) == 0 {
		c = a.escort(nearest, others)
	} else {
		c = a.explore([]int{nearest}, 80, func(g *growth) float64 {
			return math.Pow(a.dice.Float64(), 2) * min(g.length, 1) * (0.1 + a.roads.Nodes[g.edge.To].Spare) / (1 + 3*a.area(max(-g.gain, 0)))
		})
	}
	if c.score == 0 {
		return drive{}, false
	}
	before := a.unseenValue()
	if !a.follow(drive{robot: c.robot, edges: c.edges}) || a.area(a.unseenValue()-before) > a.style.risk {
		a.restore(now)
		return drive{}, false
	}
	return drive{c.robot, c.edges, a.save()}, true
}

// escort brings the nearest of some robots close to a leader.
func (a *attempt) escort(leader int, others []int) (c choice) {
	at := a.posts[leader].To
	c.robot = slices.MinFunc(others, func(x, y int) int { return cmp.Compare(a.posts[x].To.Distance(at), a.posts[y].To.Distance(at)) })
	places := a.roads.Near(at, 4*a.roads.Girth+a.dice.Float64())
	a.dice.Shuffle(len(places), func(i, j int) { places[i], places[j] = places[j], places[i] })
	for _, node := range places[:min(len(places), 6)] {
		if c.edges, _ = a.route(c.robot, node, math.Inf(1)); len(c.edges) > 0 {
			c.score = 1
			break
		}
	}
	return c
}
