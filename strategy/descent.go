package strategy

import (
	"cmp"
	"slices"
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
	block      *block
	belief     []float64
	chance     float64
	upper, gap float64
}

// choose returns the child to descend into, with its allowance, or nil if none has an excess.
func (e *explorer) choose(v *visit, allowance float64) (*child, float64) {
	allowance *= 1 + allowanceGrowth*(1/e.discount-1)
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

func (e *explorer) children(v *visit, blend float64) (children []child) {
	joint := make([]float64, len(v.stage.cases))
	addScaled(joint, 1-blend, v.lower.joint)
	addScaled(joint, blend, v.upper.joint)
	for a, action := range v.stage.actions {
		chance := v.upper.chance(a)
		for k := 0; chance > negligibleWeight && k < len(action.branches); k++ {
			b := &action.branches[k]
			next := b.push(joint, nil)
			if mass := normalise(next); mass > negligibleWeight {
				lower, _ := e.lowerAt(b.target, next)
				upper, _ := v.upper.check.solve(b.target, next, 0, sharesAlong(v.point.next, b.link), nil, 0)
				children = append(children, child{b.target, next, chance * mass, upper, upper - lower})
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
