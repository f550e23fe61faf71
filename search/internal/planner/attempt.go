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
	whim     float64 // how far scores are shaken
}

func drawStyle(dice *rand.Rand) style {
	between := func(low, high float64) float64 { return low * math.Pow(high/low, dice.Float64()) }
	return style{
		thrift: between(0.03, 0.8), narrow: between(0.2, 1), finish: between(2, 12), least: between(0.3, 2), risk: between(10, 60),
		overhead: between(1, 6), horizon: between(1.5, 5), haste: 0.8 * dice.Float64(), nearness: between(0.02, 2), whim: between(0.1, 0.6),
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
	for now.cells > 0 && ctx.Err() == nil && !hopeless(now) {
		next, ok := a.nextDrive(ctx, now)
		if !ok {
			break
		}
		drives, now = append(drives, next), next.after
	}
	return drives
}

// nextDrive makes the best drive that really gains. One that does not, as a robot hid something on the way, has its worst leg banned.
func (a *attempt) nextDrive(ctx context.Context, now *standing) (drive, bool) {
	const mostTries = 12
	clear(a.banned)
	for range mostTries {
		best := a.choose(ctx)
		if best.score == 0 {
			break
		}
		left, worst, worstLeg := now.cells, 0, best.edges[len(best.edges)-1].Leg
		for _, edge := range best.edges {
			a.take(best.robot, edge)
			if len(a.busy) > 2 {
				before := left
				if left = a.unseen.Count(); left-before > worst {
					worst, worstLeg = left-before, edge.Leg
				}
			}
		}
		if now.cells-left > best.gain/3 {
			return drive{best.robot, best.edges, a.save()}, true
		}
		a.banned[worstLeg] = true
		a.restore(now)
	}
	return drive{}, false
}

// choose works on the smallest shadow that can be shrunk, since that frees guards soonest.
func (a *attempt) choose(ctx context.Context) (best choice) {
	idle := a.survey(a.dice.Perm(len(a.posts)))
	shadows := a.shadows()
	for _, effort := range [...]int{80, 1200} {
		for _, shadow := range shadows {
			if best = a.against(shadow, idle, effort); best.score > 0 || ctx.Err() != nil {
				return best
			}
			if len(idle) > 0 && effort < 100 {
				break
			}
		}
	}
	return best
}

func (a *attempt) against(shadow tiles.Patch, idle []int, effort int) (best choice) {
	a.focus.Unite(shadow)
	defer a.focus.Subtract(shadow)
	whole := shadow.Count()
	consider := func(robots []int) {
		c := a.explore(robots, whole, effort)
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
	for _, shadow := range a.flooder.Parts(a.unseen) {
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
