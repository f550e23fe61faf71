package strategy

import (
	"math/rand/v2"
)

// An explorer runs the trials of one thread.
type explorer struct {
	*search
	lower   lowerLP
	upper   upperLP
	valuer  beliefLP
	ranking ranking[*alpha]
	random  *rand.Rand

	careful, gained bool
}

func newExplorer(s *search, thread int) *explorer {
	e := &explorer{search: s, random: rand.New(rand.NewPCG(uint64(thread), 0))}
	e.lower.precision, e.upper.precision, e.upper.check.precision, e.valuer.precision = s.precision, s.precision, s.precision, s.precision
	return e
}

func (e *explorer) lowerAt(b *block, belief []float64) (float64, *alpha) {
	for _, best := range e.ranking.top(&b.alphas, belief, -1, 1) {
		return best.score, best.entry
	}
	return 0, nil
}

func (e *explorer) upperAt(b *block, belief []float64) float64 {
	value, _ := e.valuer.solve(b, belief, 0, nil, nil, 0)
	return value
}

type visit struct {
	stage  *stage
	belief []float64
	alpha  *alpha
	point  *point
}

func (e *explorer) trial(b *block, belief []float64, gap float64, careful bool) (bool, error) {
	e.careful, e.gained = careful, false
	var path []visit
	for allowance := e.epsilon; b != nil && !e.watch.stopped(); {
		g, err := e.stageOf(b)
		if err != nil {
			return false, err
		}
		v := visit{stage: g, belief: belief}
		if !e.update(&v) || v.point.value()-dot(belief, v.alpha.values) <= allowance {
			break
		}
		path = append(path, v)
		allowance *= 1 + 0.95*(1/e.discount-1)
		b, belief = e.choose(g, allowance)
	}
	for i := len(path) - 1; i >= 0 && !e.watch.stopped(); i-- {
		e.update(&path[i])
	}
	return e.gained, nil
}

func (e *explorer) update(v *visit) bool {
	b := v.stage.block
	a, err := e.lower.solve(v.stage, v.belief, v.alpha)
	if err != nil {
		return false
	}
	if value, best := e.lowerAt(b, v.belief); best == nil || dot(v.belief, a.values) > value+e.slack {
		b.alphas.add(a)
		e.gained = true
	}
	p, err := e.upper.solve(v.stage, v.belief, a, v.point)
	if err != nil {
		return false
	}
	if p.value() < e.upperAt(b, v.belief)-e.slack {
		b.points.add(p)
		e.gained = true
	}
	v.alpha, v.point = a, p
	return true
}

func (e *explorer) choose(g *stage, allowance float64) (target *block, belief []float64) {
	most := 0.0
	for a, action := range g.actions {
		chance := e.upper.chance(a)
		for k := 0; chance > negligibleWeight && k < len(action.branches); k++ {
			b := &action.branches[k]
			next := b.push(e.lower.joint, nil)
			if mass := normalise(next); mass > negligibleWeight {
				lower, _ := e.lowerAt(b.target, next)
				if excess := chance * mass * (e.upperAt(b.target, next) - lower - allowance); excess > most {
					most, target, belief = excess, b.target, next
				}
			}
		}
	}
	return target, belief
}
