package nav

import (
	"cmp"
	"math"
	"slices"
)

const (
	// Near is how close to its spot a robot must be to stay where it is.
	Near = 0.025
	// spotGap leaves room for a lane although each robot stops only Near its spot.
	spotGap = laneGap + Near + 0.005
)

// Spots chooses where each body will stand: at its goal if there is room, else
// as near as there is. Earlier bodies have the first choice.
func (r *Room) Spots(bodies []Body) []Vec {
	spots := make([]Vec, len(bodies))
	for i, b := range bodies {
		spots[i] = b.At
	}
	for i, b := range bodies {
		if b.Fixed {
			continue
		}
		var taken []keepOut
		for j, other := range bodies {
			if j < i || other.Fixed {
				taken = append(taken, keepOut{spots[j], b.Radius + other.Radius + spotGap})
			}
		}
		spots[i] = r.spotFor(b, taken)
	}
	return spots
}

func (r *Room) spotFor(b Body, taken []keepOut) Vec {
	const step, directions = 0.01, 32
	reach := r.cell + 4*(b.Radius+spotGap)
	if !inAny(taken, b.Goal) && r.fits(b.Goal, b.Radius+wallGaps[1]) {
		return b.Goal
	}
	for _, wallGap := range wallGaps {
		for distance := 0.0; distance < reach; distance += step {
			if distance > b.Radius && !inAny(taken, b.Goal) && wallGap > wallGaps[len(wallGaps)-1] {
				break // a narrow place: better close to its walls than far from the goal
			}
			best, found := Vec{}, false
			for i := range directions {
				p := b.Goal.Add(Polar(distance, 2*math.Pi*float64(i)/directions))
				if (!found || p.Dist(b.At) < best.Dist(b.At)) && !inAny(taken, p) &&
					r.fits(p, b.Radius+wallGap) && r.Clear(Segment{b.Goal, p}, 0) {
					best, found = p, true
				}
			}
			if found {
				return best
			}
		}
	}
	return b.Goal
}

// layBys lists places where a robot might wait, nearest to a point first: the
// middle, sides and corners of each cell.
func (r *Room) layBys(near Vec, radius float64, taken []keepOut) []Vec {
	const most = 60
	wall := radius + wallGaps[1]
	offsets := []float64{0}
	if side := r.cell/2 - wall; side > Near {
		offsets = append(offsets, -side, side)
	}
	var places []Vec
	for _, middle := range r.middles() {
		for _, dx := range offsets {
			for _, dy := range offsets {
				if p := middle.Add(Vec{dx, dy}); !inAny(taken, p) && r.fits(p, wall) {
					places = append(places, p)
				}
			}
		}
	}
	slices.SortStableFunc(places, func(p, q Vec) int { return cmp.Compare(p.Dist(near), q.Dist(near)) })
	return places[:min(len(places), most)]
}
