package hsvi

import (
	"cmp"
	"slices"

	"quarry/strategy/internal/space"
	"quarry/strategy/internal/stagelp"
	"quarry/strategy/internal/vector"
)

const (
	// The allowance grows by this share of the most that it may, so that every trial makes progress.
	allowanceGrowth = 0.95
	// HSVI follows the evader's answer to the lower bound. Beliefs nearer to those
	// that the upper bound already relies on make far more useful points, so
	// the descent first tries a blend with this much of the upper LP's own strategy.
	upperBlend = 0.8
)

// A child is the belief that follows one branch.
type child struct {
	block      *space.Block
	belief     []float64
	chance     float64
	upper, gap float64
}

// choose returns the child to descend into, with its allowance, or nil if none has an excess.
func (e *searcher) choose(v *visit, allowance float64) (*child, float64) {
	allowance *= 1 + allowanceGrowth*(1/e.space.Discount-1)
	blends := []float64{upperBlend, 0}
	if e.careful {
		blends = blends[1:]
	}
	for _, blend := range blends {
		children := e.children(v, blend)
		shared, most := shareAllowance(children, allowance), 0.0
		var best *child
		for i, c := range children {
			excess := c.chance * (c.gap - shared)
			if e.wandering {
				excess /= e.random.ExpFloat64()
			}
			if excess > most {
				most, best = excess, &children[i]
			}
		}
		if best != nil {
			return best, shared
		}
	}
	return nil, 0
}

func (e *searcher) children(v *visit, blend float64) (children []child) {
	joint := make([]float64, len(v.stage.Cases))
	vector.AddScaled(joint, 1-blend, v.lower.Joint)
	vector.AddScaled(joint, blend, v.upper.Joint)
	for a, action := range v.stage.Actions {
		chance := v.upper.Chance(a)
		for k := 0; chance > stagelp.NegligibleWeight && k < len(action.Branches); k++ {
			b := &action.Branches[k]
			next := b.Push(joint, nil)
			if mass := vector.Normalise(next); mass > stagelp.NegligibleWeight {
				lower := e.ranking.Best(&b.Target.Alphas, next).Score
				upper, _ := v.upper.Check.Solve(b.Target, next, 0, space.SharesAlong(v.point.Next, b.Link), nil, 0)
				children = append(children, child{b.Target, next, chance * mass, upper, upper - lower})
			}
		}
	}
	return children
}

// shareAllowance returns the gap that the children may keep, given the mean that
// they must reach. What the narrow ones and the end of the game leave unused goes to the wide ones.
func shareAllowance(children []child, mean float64) (each float64) {
	slices.SortStableFunc(children, func(a, b child) int { return cmp.Compare(a.gap, b.gap) })
	open := 0.0
	for _, c := range children {
		open += c.chance
	}
	for _, c := range children {
		if each = mean / max(open, c.chance); c.gap > each {
			break
		}
		mean, open = mean-c.chance*c.gap, open-c.chance
	}
	return each
}
