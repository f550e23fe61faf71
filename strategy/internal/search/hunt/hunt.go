// Package hunt raises the lower bound alone. Its trials solve only the lower LP, which is far
// cheaper than the upper one at a wide belief, and they go deep enough to find a distant reward.
package hunt

import (
	"math"
	"math/rand/v2"
	"slices"

	"quarry/strategy/internal/budget"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/stagelp"
	"quarry/strategy/internal/symmetry"
	"quarry/strategy/internal/vector"
)

const (
	// A trial goes on until the discount leaves this much, for so many stages at most.
	lastWeight = 0.15
	mostStages = 45
	// It ends sooner where the corners leave less to gain than this share of the game's gap.
	leastGapShare = 0.15
	// A gain below this share of the value, or of what is left to gain, is not worth a column.
	slackShare = 0.0004
	// An alpha serves at other beliefs too if all states count a little in its LP. So much of the uniform belief does.
	smoothing = 0.015
)

// A Search runs trials on several threads at once.
type Search struct {
	space         *space.Space
	symmetries    *symmetry.Group
	budget        *budget.Budget
	unit, epsilon float64
	hunters       []*hunter // by thread
}

// New returns a search that leaves alone a belief whose bounds are well within epsilon.
func New(sp *space.Space, symmetries *symmetry.Group, b *budget.Budget, epsilon float64, threads int) *Search {
	return &Search{sp, symmetries, b, sp.Unit(), epsilon, make([]*hunter, threads)}
}

// A hunter runs the trials of one thread.
type hunter struct {
	*Search
	levels  []level
	ranking space.Ranking[*space.Alpha]
	random  *rand.Rand
	visits  int64

	// Of this trial:
	leastGap float64
	diffuses bool // it smooths wide beliefs themselves, and not only its LPs' objectives
}

// A level keeps its LP, so that the way back starts from the optimum of the way down.
type level struct {
	room  space.Room
	lower stagelp.Lower
}

// Step runs one trial from a root, in a game whose bounds are gap apart, and returns the work that it took.
func (s *Search) Step(thread int, r space.Root, gap float64) (work int64, err error) {
	if s.hunters[thread] == nil {
		stages := min(int(math.Log(lastWeight)/math.Log(s.space.Discount))+2, mostStages)
		s.hunters[thread] = &hunter{Search: s, levels: make([]level, stages), random: rand.New(rand.NewPCG(uint64(thread), 1))}
	}
	h, belief := s.hunters[thread], slices.Clone(r.Belief)
	vector.Normalise(belief)
	before := h.work()
	h.leastGap, h.diffuses = max(s.epsilon/10, leastGapShare*gap), h.random.IntN(2) == 0
	err = h.visit(position{r.Block, belief, -1}, 0)
	return h.work() - before, err
}

func (h *hunter) work() int64 {
	const workPerVisit = 10000
	work := h.ranking.Work + workPerVisit*h.visits
	for i := range h.levels {
		work += h.levels[i].lower.Work()
	}
	return work
}

// A position is a belief on the path of a trial.
type position struct {
	block  *space.Block
	belief []float64
	chased int // the state that the trial takes for the true one, or -1
}

func (h *hunter) visit(at position, depth int) error {
	g, err := h.space.StageOf(at.block, &h.levels[depth].room)
	if err != nil {
		return err
	}
	h.visits++
	lower := &h.levels[depth].lower
	h.smooth(g, at.belief, lower, depth > 0)
	ceiling, known := at.block.CornerValue(at.belief), h.ranking.Best(&at.block.Alphas, at.belief).Score
	lower.Problem.Stop = h.budget.Stopped
	lower.Precision = stagelp.Precision{Unit: h.unit, Slack: max(slackShare*min(known, 4*(ceiling-known)), 100*stagelp.FinestSlack*h.unit)}
	alpha, err := lower.Solve(g, at.belief, nil)
	if err != nil {
		return nil //nolint:nilerr // an LP that fails or is stopped only ends the trial
	}
	value := h.keep(alpha, at.belief, lower.Slack)
	if depth+1 == len(h.levels) || ceiling-value < h.leastGap {
		return nil
	}
	const lostBelow = 1e-3 // of the ceiling: the alphas then show no way to a reward
	if at.chased < 0 && (value < lostBelow*ceiling || h.random.Float64() < chaseChance) {
		at.chased = h.draw(at.belief)
	}
	next, goesOn := h.advance(g, at, alpha, lower)
	if !goesOn {
		return nil
	}
	if err := h.visit(next, depth+1); err != nil {
		return err
	}
	if alpha, err = lower.Optimise(); err == nil {
		h.keep(alpha, at.belief, lower.Slack)
	}
	return nil
}

// smooth makes every state count a little: in the belief, if that may change and few more rows
// come of it, or else in the objective alone. An evader with no choice needs no rows.
func (h *hunter) smooth(g *space.Stage, belief []float64, lower *stagelp.Lower, mayChange bool) {
	held, each := 0, smoothing/float64(len(belief))
	for _, weight := range belief {
		if weight > stagelp.NegligibleWeight {
			held++
		}
	}
	lower.Assume = vector.Zeroed(lower.Assume, len(g.Cases))
	for s := range belief {
		if mayChange && h.diffuses && (2*held > len(belief) || len(g.Cases) == len(belief)) {
			belief[s] += each - smoothing*belief[s]
		} else {
			addCornerStrategy(lower.Assume, g, s, each)
		}
	}
}

// keep adds an alpha to the bound if it gains enough, and returns its value.
func (h *hunter) keep(a *space.Alpha, belief []float64, slack float64) float64 {
	const worthKeeping = 1.5 // times the slack
	// Numbers with few digits pack well in a plan.
	quantum := vector.Quantum(slack / 8)
	for s, value := range a.Values {
		a.Values[s] = math.Floor(value/quantum) * quantum
	}
	value := vector.Dot(belief, a.Values)
	if value > h.ranking.Best(&a.Block.Alphas, belief).Score+worthKeeping*slack {
		a.Expendable = true
		h.symmetries.AddAlpha(a)
	}
	return value
}
