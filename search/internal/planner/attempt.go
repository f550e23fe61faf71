package planner

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"quarry/internal/tiles"
)

// A style is the taste by which one attempt chooses its drives. No one taste suits every floor, so each is drawn by lot.
type style struct {
	thrift   float64 // what a drive's score is multiplied by for each robot that it ties up
	narrow   float64 // and if it ends where others cannot pass
	finish   float64 // square metres that it is worth to finish a shadow, or to relieve a guard
	least    float64 // square metres below which a gain is not worth a drive
	risk     float64 // square metres that may be lost on the way
	overhead float64 // metres that any drive is taken to cost
	horizon  float64 // metres to look on, past the first drive that gains
	haste    float64 // how much it counts that a robot has been waiting
	nearness float64 // square metres by which a shadow counts as larger for each metre to the nearest robot
	tension  float64 // how much it counts against a drive, for each metre, that it lengthens the edge of the unseen floor
	stubborn int     // how many of the smallest shadows it works hard on. If they are few, it tries no others
	shuffles int     // how often it moves a robot at random, when no drive gains, before it gives up
	zoned    bool    // it works outwards from one spot: see [zone]
	whim     float64 // how far scores are shaken
}

func drawStyle(dice *rand.Rand) style {
	between := func(low, high float64) float64 { return low * math.Pow(high/low, dice.Float64()) }
	return style{
		thrift: between(0.03, 0.8), narrow: between(0.2, 1), finish: between(2, 12), least: between(0.3, 2), risk: between(10, 60),
		overhead: between(1, 6), horizon: between(1.5, 5), haste: 0.8 * dice.Float64(), nearness: between(0.02, 2), whim: between(0.1, 0.6),
		tension: between(0.03, 1), stubborn: 1 + dice.IntN(8), shuffles: 3 + dice.IntN(14),
	}
}

// An attempt adds drives, each the best that it sees, until no floor is unseen or no drive gains any.
type attempt struct {
	*scout
	dice *rand.Rand
}

// carryOn extends a sweep that has got to now. It gives up once hopeless says so.
func (a *attempt) carryOn(ctx context.Context, drives []drive, now *standing, hopeless func(*standing) bool) []drive {
	a.restore(now)
	idle := a.survey(a.dice.Perm(len(a.posts)))
	defer copy(a.valued.Words, a.open.Words)
	var z *zone
	if a.style.zoned {
		z = a.drawZone(now)
	}
	for least, shuffles := math.MaxInt, 0; now.cells > 0 && ctx.Err() == nil && !hopeless(now); {
		if a.unseenValue() == 0 {
			z, least = z.advance(a), math.MaxInt
		}
		if a.unseenValue() < least {
			least, shuffles = a.unseenValue(), 0
		}
		next, ok := a.nextDrive(ctx, now, idle)
		for ; !ok && shuffles < a.style.shuffles && ctx.Err() == nil; shuffles++ {
			next, ok = a.shuffle(now, idle)
		}
		if !ok {
			break
		}
		idle = a.survey(a.dice.Perm(len(a.posts)))
		next.after.guards = len(a.posts) - len(idle)
		for _, piece := range next.after.unseen {
			next.after.rim += a.rim(a.unseen, piece.Tile)
		}
		drives, now = append(drives, next), next.after
	}
	return drives
}

// nextDrive works on the smallest shadow that can be shrunk, since that frees guards soonest.
func (a *attempt) nextDrive(ctx context.Context, now *standing, idle []int) (drive, bool) {
	const mostTries = 3
	shadows := a.shadows()
	for _, effort := range [...]int{80, 600} {
		for rank, shadow := range shadows {
			if a.roams && rank >= a.style.stubborn && (effort > 100 || a.style.stubborn < 3) {
				break
			}
			clear(a.banned)
			for try := 0; try < mostTries && ctx.Err() == nil; try++ {
				best := a.against(shadow, idle, effort)
				if best.score == 0 {
					break
				}
				if a.act(best, now) {
					return drive{best.robot, best.edges, a.save()}, true
				}
			}
			if len(idle) > 0 && effort < 100 {
				break
			}
		}
	}
	return drive{}, false
}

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

// act drives a choice. If it gains too little, as a robot hid something on the way, it is undone and its worst leg is banned.
func (a *attempt) act(c choice, now *standing) (gains bool) {
	left := a.unseenValue()
	first, worst, worstLeg := left, 0, c.edges[len(c.edges)-1].Leg
	for _, edge := range c.edges {
		a.take(c.robot, edge)
		if len(a.busy) > 2 {
			before := left
			if left = a.unseenValue(); left-before > worst {
				worst, worstLeg = left-before, edge.Leg
			}
		}
	}
	if first-left > c.gain/3 {
		return true
	}
	a.banned[worstLeg] = true
	a.restore(now)
	return false
}

func (a *attempt) against(shadow tiles.Patch, idle []int, effort int) (best choice) {
	a.aim(shadow)
	whole := shadow.Count()
	consider := func(robots []int) {
		c := a.explore(robots, effort, func(g *growth) float64 { return a.score(g, whole) })
		if c.score *= 1 - a.style.whim*a.dice.Float64(); c.score > best.score {
			best = c
		}
	}
	for robot, held := range a.held {
		if len(held) > 0 && a.distance(shadow, robot) < 1.5*a.search.Sight {
			consider([]int{robot})
		}
	}
	if len(idle) > 0 {
		consider(idle)
	}
	return best
}

// shadows returns the parts of the unseen floor, in the order in which to try them.
func (a *attempt) shadows() []tiles.Patch {
	type ranked struct {
		shadow tiles.Patch
		size   float64
	}
	var all []ranked
	for tile, word := range a.unseen.Words {
		a.spare.Words[tile] = word & a.valued.Words[tile]
	}
	defer clear(a.spare.Words)
	for _, shadow := range a.flooder.Parts(a.spare) {
		nearest := math.Inf(1)
		for robot := range a.posts {
			nearest = min(nearest, a.distance(shadow, robot)-a.headStart(robot))
		}
		all = append(all, ranked{shadow, a.area(shadow.Count())*(1+a.style.whim*a.dice.Float64()) + a.style.nearness*nearest})
	}
	slices.SortFunc(all, func(x, y ranked) int { return cmp.Compare(x.size, y.size) })
	shadows := make([]tiles.Patch, len(all))
	for i, r := range all {
		shadows[i] = r.shadow
	}
	return shadows
}

// distance is roughly how far a robot is from a shadow, as the crow flies.
func (a *attempt) distance(shadow tiles.Patch, robot int) float64 {
	from, least := a.grid.CellAt(a.posts[robot].To), math.MaxInt
	for _, piece := range shadow {
		to := a.open.Corner(piece.Tile).Sub(from)
		least = min(least, (to.X+tiles.Side/2)*(to.X+tiles.Side/2)+(to.Y+tiles.Side/2)*(to.Y+tiles.Side/2))
	}
	return math.Sqrt(float64(least)) * a.grid.Side
}
