package planner

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"quarry/internal/tiles"
)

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
