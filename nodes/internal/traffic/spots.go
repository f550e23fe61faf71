package traffic

import (
	"math"
	"slices"

	"quarry/internal/geometry"
)

// Spots chooses where each body will stand: at its goal if there is room, else
// as near as there is. Those that are placed have the first choice, and then the earlier.
func (p *Planner) Spots(bodies []Body) []geometry.Vec { return p.spots(bodies, inOrder(len(bodies))) }

func inOrder(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

func (p *Planner) spots(bodies []Body, order []int) []geometry.Vec {
	spots, chosen := make([]geometry.Vec, len(bodies)), make([]bool, len(bodies))
	for i, b := range bodies {
		spots[i], chosen[i] = b.At, b.Fixed
	}
	placed := slices.DeleteFunc(slices.Clone(order), func(i int) bool { return !bodies[i].Placed })
	for _, i := range append(placed, order...) {
		if chosen[i] {
			continue
		}
		var taken []keepOut
		for j := range bodies {
			if chosen[j] {
				taken = append(taken, keepOut{spots[j], standingApart(&bodies[i], &bodies[j])})
			}
		}
		spots[i], chosen[i] = p.spotFor(&bodies[i], taken), true
	}
	return spots
}

// spotFor weighs the distance from the goal against that from the walls, and prefers the side from which the body comes.
func (p *Planner) spotFor(b *Body, taken []keepOut) geometry.Vec {
	const cramping, side, staying = 3, 0.3, 0.06
	if !inAny(taken, b.Goal) && p.room.Fits(b.Goal, b.wall(roomyWallGap)) {
		return b.Goal
	}
	from, wanted := b.At, b.wall(roomyWallGap+near)
	if guide := p.guide(b); len(guide) > 1 {
		from = guide.At(guide.Length() - b.stray())
	}
	best, least := b.Goal, math.Inf(1)
	consider := func(at geometry.Vec, clearance, distance float64) {
		score := distance + cramping*max(wanted-clearance, 0) + side*(at.Distance(from)-b.Goal.Distance(from))
		if score < least && clearance >= b.wall(leastWallGap) && !inAny(taken, at) {
			best, least = at, score
		}
	}
	if clearance, _ := p.room.Nearest(b.At, wanted); p.room.Keeps(geometry.Segment{From: b.At, To: b.Goal}, 0) && b.At.Distance(b.Goal) < b.stray() {
		consider(b.At, clearance, b.At.Distance(b.Goal)-staying)
	}
	fit, _ := p.room.Nearest(b.Goal, b.Radius)
	farthest := b.stray() * float64(1+len(taken))
	p.lattice.measureUpTo(wanted)
	p.lattice.explore(&limits{wall: 0.9 * fit}, b.Goal, nil, func(n *node) bool {
		consider(n.at, n.clearance, n.cost)
		return n.cost < farthest && (1-side)*n.cost < least
	})
	return best
}
