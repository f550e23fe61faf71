package coordinator

import (
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/nodes/internal/fleet"
)

// An easer bends a way that is too tight for a robot's driver. A plan keeps only the robot's tolerance from walls and
// other robots, and a localiser's jump can use that up. What the detour hides, the lasers will tell.
type easer struct {
	floor  *geometry.Floor
	robot  *fleet.Robot
	others []*fleet.Robot
}

// spare returns how much more room there is at a point than the driver insists on, and which way there is more.
func (e easer) spare(p geometry.Vec) (spare float64, away geometry.Vec) {
	const enough = 0.5
	rim := e.robot.Radius + e.robot.PoseError.Metres
	distance, nearest := e.floor.Nearest(p, rim+enough)
	spare = distance - rim
	for _, other := range e.others {
		const leastGap = 0.05 // on each side
		gap := p.Distance(other.At()) - e.robot.Radius - other.Radius - max(e.robot.PoseError.Metres, leastGap) - max(other.PoseError.Metres, leastGap)
		if other != e.robot && gap < spare {
			spare, nearest = gap, other.At()
		}
	}
	return spare, geometry.Polar(1, p.Sub(nearest).Angle())
}

// moved returns a point that has some room to spare, or in a narrow place as much as there is.
func (e easer) moved(p geometry.Vec, wanted float64) geometry.Vec {
	const stride, strides = 0.02, 7
	for range strides {
		spare, away := e.spare(p)
		next := p.Add(away.Scale(stride))
		if more, _ := e.spare(next); spare >= wanted || more <= spare {
			break
		}
		p = next
	}
	return p
}

// ease keeps a way's first point. Its last moves no more than it must, since the robot may stand guard there.
func (e easer) ease(way geometry.Path) geometry.Path {
	const passing, standing, splits = 0.09, 0.035, 2
	eased := geometry.Path{way[0]}
	if spare, _ := e.spare(way[0]); spare < standing/2 { // the driver lets it only back straight out
		eased = slices.Compact(append(eased, e.moved(way[0], passing)))
	}
	for i, p := range way[1:] {
		wanted := passing
		if i+2 == len(way) {
			wanted = standing
		}
		leg := geometry.Segment{From: eased[len(eased)-1], To: e.moved(p, wanted)}
		eased = slices.Concat(eased, e.bends(leg, passing, splits), geometry.Path{leg.To})
	}
	return eased
}

// bends returns the points to put into a leg, to take it round its tightest places.
func (e easer) bends(leg geometry.Segment, wanted float64, splits int) geometry.Path {
	const step, fromEnds, worthwhile = 0.04, 0.08, 0.015
	least, tightest := math.Inf(1), leg.From
	for along := fromEnds; along <= leg.Length()-fromEnds; along += step {
		p := geometry.Path{leg.From, leg.To}.At(along)
		if spare, _ := e.spare(p); spare < least {
			least, tightest = spare, p
		}
	}
	bend := e.moved(tightest, wanted)
	if splits == 0 || least >= wanted || bend.Distance(tightest) < worthwhile {
		return nil
	}
	before, after := geometry.Segment{From: leg.From, To: bend}, geometry.Segment{From: bend, To: leg.To}
	return slices.Concat(e.bends(before, wanted, splits-1), geometry.Path{bend}, e.bends(after, wanted, splits-1))
}
