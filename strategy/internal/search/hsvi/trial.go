package hsvi

import (
	"math/rand/v2"
	"slices"

	"quarry/strategy/internal/space"
	"quarry/strategy/internal/stagelp"
	"quarry/strategy/internal/vector"
)

// This many levels of a trial keep their LPs, so that the way back starts from the optimum of the way down.
const keptLevels = 48

// A searcher runs the trials of one thread.
type searcher struct {
	*Search
	levels  [keptLevels]level
	rooms   [keptLevels]space.Room
	valuer  stagelp.Coverer
	ranking space.Ranking[*space.Alpha]
	random  *rand.Rand

	settings
	gained bool // in this trial
}

// settings says how one trial is to go.
type settings struct {
	aim       float64 // the gap to reach at the root
	precision stagelp.Precision
	// A wandering trial draws its branches at random, in proportion to their excess.
	wandering bool
	// A careful trial is textbook HSVI on CLP. It is for when quicker ones have gained nothing.
	careful bool
}

// A level holds the LPs of one visit.
type level struct {
	owner *visit
	lower stagelp.Lower
	upper stagelp.Upper
}

// A visit is a belief on the path of a trial, and the best entries found for it.
type visit struct {
	*level
	stage  *space.Stage
	belief []float64
	alpha  *space.Alpha
	point  *space.Point
}

// trial descends from a root, updating both bounds on the way down and back. It reports whether either gained.
func (e *searcher) trial(r space.Root, m settings) (gained bool, err error) {
	belief := slices.Clone(r.Belief)
	vector.Normalise(belief)
	e.settings, e.gained = m, false
	upper, _ := e.valuer.Solve(r.Block, belief, 0, nil, nil, 0)
	err = e.explore(child{block: r.Block, belief: belief, upper: upper}, m.aim, 0)
	return e.gained, err
}

func (e *searcher) explore(at child, allowance float64, depth int) error {
	var room *space.Room
	if depth < keptLevels {
		room = &e.rooms[depth]
	}
	g, err := e.space.StageOf(at.block, room)
	if err != nil {
		return err
	}
	v := &visit{level: &e.levels[depth%keptLevels], stage: g, belief: at.belief}
	if !e.update(v) {
		return nil
	}
	// A gain smaller than the LPs' slack is not worth storing, unless it is the one that the trial is for.
	worthwhile := e.precision.Slack
	if depth == 0 {
		worthwhile = e.valuer.Slack
	}
	e.keepAlpha(v, worthwhile)
	if v.point.Value()-vector.Dot(v.belief, v.alpha.Values) > allowance {
		if next, nextAllowance := e.choose(v, allowance); next != nil {
			if err := e.explore(*next, nextAllowance, depth+1); err != nil {
				return err
			}
			if e.update(v) {
				e.keepAlpha(v, worthwhile)
			}
		}
	}
	if v.point.Value() < at.upper-worthwhile {
		e.gained = true
		e.symmetries.AddPoint(v.point)
	}
	return nil
}

// update solves both LPs of a visit. It reports false, and changes nothing, if one fails.
func (e *searcher) update(v *visit) bool {
	var a *space.Alpha
	var p *space.Point
	var err error
	if v.owner == v {
		if a, err = v.lower.Optimise(); err == nil {
			p, err = v.upper.Optimise()
		}
	} else {
		v.owner = v
		v.lower.Precision, v.upper.Precision, v.upper.Check.Precision = e.precision, e.precision, e.precision
		if a, err = v.lower.Solve(v.stage, v.belief, v.alpha); err == nil {
			p, err = v.upper.Solve(v.stage, v.belief, a, v.point)
		}
	}
	if err == nil {
		v.alpha, v.point = a, p
	}
	return err == nil
}

func (e *searcher) keepAlpha(v *visit, worthwhile float64) {
	if best := e.ranking.Best(&v.stage.Block.Alphas, v.belief); best.Entry == nil || vector.Dot(v.belief, v.alpha.Values) > best.Score+worthwhile {
		e.gained = true
		e.symmetries.AddAlpha(v.alpha)
	}
}
