package strategy

import (
	"math"
	"math/rand/v2"
	"slices"
)

// This many levels of a trial keep their LPs, so that the way back starts from the optimum of the way down.
const keptLevels = 48

// An explorer runs the trials of one thread.
type explorer struct {
	*search
	levels  [keptLevels]level
	valuer  beliefLP
	ranking ranking[*alpha]
	random  *rand.Rand

	mission
	gained bool // in this trial
}

// A mission says how one trial is to go.
type mission struct {
	aim       float64 // the gap to reach at the root
	precision precision
	// A wandering trial draws its branches at random, in proportion to their excess.
	wandering bool
	// A careful trial is textbook HSVI on CLP. It is for when quicker ones have gained nothing.
	careful bool
}

// A level holds the LPs of one visit.
type level struct {
	owner *visit
	lower lowerLP
	upper upperLP
}

// A visit is a belief on the path of a trial, and the best entries found for it.
type visit struct {
	*level
	stage  *stage
	belief []float64
	alpha  *alpha
	point  *point
}

func newExplorer(s *search, thread int) *explorer {
	e := &explorer{search: s, random: rand.New(rand.NewPCG(uint64(thread), 0))}
	e.valuer.precision = precision{s.unit, finestSlack * s.unit}
	for i := range e.levels {
		e.levels[i].lower.problem.Stop, e.levels[i].upper.problem.Stop = s.watch.stopped, s.watch.stopped
	}
	return e
}

// trial descends from a root, updating both bounds on the way down and back. It reports whether either gained.
func (e *explorer) trial(r *root, m mission) (gained bool, err error) {
	belief := slices.Clone(r.belief)
	normalise(belief)
	e.mission, e.gained = m, false
	upper, _ := e.valuer.solve(r.block, belief, 0, nil, nil, 0)
	err = e.explore(child{block: r.block, belief: belief, upper: upper}, m.aim, 0)
	return e.gained, err
}

func (e *explorer) explore(at child, allowance float64, depth int) error {
	g, err := e.stageOf(at.block)
	if err != nil {
		return err
	}
	v := &visit{level: &e.levels[depth%keptLevels], stage: g, belief: at.belief}
	if !e.update(v) {
		return nil
	}
	// A gain smaller than the LPs' slack is not worth storing, unless it is the one that the trial is for.
	worthwhile := e.precision.slack
	if depth == 0 {
		worthwhile = e.valuer.slack
	}
	e.keepAlpha(v, worthwhile)
	if v.point.value()-dot(v.belief, v.alpha.values) > allowance {
		if next, nextAllowance := e.choose(v, allowance); next != nil {
			if err := e.explore(*next, nextAllowance, depth+1); err != nil {
				return err
			}
			if e.update(v) {
				e.keepAlpha(v, worthwhile)
			}
		}
	}
	if v.point.value() < at.upper-worthwhile {
		e.gained = true
		e.watch.reserved.Add(e.symmetries.laterBytes(len(v.point.replies) + len(v.point.next)))
		for _, p := range distinctImages(e.symmetries, v.point) {
			p.block.points.add(p)
		}
	}
	return nil
}

// update solves both LPs of a visit. It reports false, and changes nothing, if one fails.
func (e *explorer) update(v *visit) bool {
	var a *alpha
	var p *point
	var err error
	if v.owner == v {
		if a, err = v.lower.optimise(); err == nil {
			p, err = v.upper.optimise()
		}
	} else {
		v.owner, v.lower.problem.OnlyCLP, v.upper.problem.OnlyCLP = v, e.careful, e.careful
		v.lower.precision, v.upper.precision, v.upper.check.precision = e.precision, e.precision, e.precision
		if a, err = v.lower.solve(v.stage, v.belief, v.alpha); err == nil {
			p, err = v.upper.solve(v.stage, v.belief, a, v.point)
		}
	}
	if err == nil {
		v.alpha, v.point = a, p
	}
	return err == nil
}

func (e *explorer) keepAlpha(v *visit, worthwhile float64) {
	if value, best := e.lowerAt(v.stage.block, v.belief); best == nil || dot(v.belief, v.alpha.values) > value+worthwhile {
		e.gained = true
		e.watch.reserved.Add(e.symmetries.laterBytes(len(v.alpha.moves) + len(v.alpha.next)))
		for _, a := range distinctImages(e.symmetries, v.alpha) {
			a.block.alphas.add(a)
		}
	}
}

func (e *explorer) lowerAt(b *block, belief []float64) (float64, *alpha) {
	for _, best := range e.ranking.top(&b.alphas, belief, math.Inf(-1), 1) {
		return best.score, best.entry
	}
	return 0, nil
}
