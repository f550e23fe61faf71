// Package proof checks a plan with plain arithmetic, against transitions and
// percepts that it gets from the game itself. It shares no code with the search
// or the LP solvers, and trusts nothing in the plan.
//
// With values measured from the least return of any play, it checks that
//
//   - a settled state earns just its corner under every pair of actions;
//   - a corner is at least what its strategy concedes, followed by corners;
//   - an alpha is at most what its moves earn, followed by its alphas;
//   - a point's value is at least what its replies concede, followed by its covers.
//
// By induction on the number of stages, alphas are then lower bounds and points
// are upper bounds. docs/concepts/method.md gives the argument, rounding error included.
package proof

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"quarry/game"
	"quarry/strategy/internal/planfile"
)

// A Result is what a plan proves: the game's value, in exact arithmetic, lies from Lower to Upper.
type Result struct {
	Lower, Upper float64
	// Narrow says that those are wider than the plan's entries give by no more than an LP can resolve.
	Narrow bool
	States *planfile.Directory
}

// claims is the plan and its game, laid out for the checks. They only read it.
type claims struct {
	plan   *planfile.Plan
	model  game.Model
	states *planfile.Directory

	discount, minReturn     float64
	leastReward, mostReward float64
	span                    float64 // from minReturn to the most that any play returns

	corners []corner
	blocks  []block
	alphas  [][]float64
	points  []point
	// The most replies in one point. Its belief is their sum, so they count among the terms of every cover.
	mostReplies int
}

// A checker is one thread's checks.
type checker struct {
	*claims
	mostTerms int // in any of them
	steps     steps
}

func (c *checker) tolerance(terms int) float64 {
	c.mostTerms = max(c.mostTerms, terms)
	return toleranceFor(terms)
}

// ErrUnproved marks every error of [Check].
var ErrUnproved = errors.New("the plan does not prove its bounds")

// Check returns the bounds that a plan proves on the value of m, or the first flaw in it.
func Check(plan *planfile.Plan, m game.Model) (Result, error) {
	proved, err := check(plan, m)
	if err != nil {
		return Result{}, fmt.Errorf("%w: %w", ErrUnproved, err)
	}
	return proved, nil
}

func check(plan *planfile.Plan, m game.Model) (_ Result, err error) {
	defer reportPanic(&err)
	c := &checker{claims: &claims{plan: plan, model: m}}
	for _, prepare := range []func() error{c.findRange, c.findStates, c.findEntries} {
		if err := prepare(); err != nil {
			return Result{}, err
		}
	}
	if err := c.checkEach(len(c.corners), (*checker).checkCorner); err != nil {
		return Result{}, err
	}
	if err := c.checkEach(len(c.blocks), (*checker).checkBlock); err != nil {
		return Result{}, err
	}
	lower, upper, err := c.boundsAtStart()
	if err != nil {
		return Result{}, err
	}
	tolerance := toleranceFor(c.mostTerms)
	if claimed, forgiven := plan.Manifest, 4*tolerance*c.span; !(claimed.Lower <= lower+forgiven && claimed.Upper >= upper-forgiven) {
		return Result{}, fmt.Errorf("the plan claims [%v, %v], but its entries give [%v, %v]", claimed.Lower, claimed.Upper, lower, upper)
	}
	widening, limited := margin(tolerance, c.discount, c.span)
	if !limited {
		return Result{}, fmt.Errorf("at a discount of %v, rounding error has no limit", c.discount)
	}
	if lower -= widening; c.leastReward >= 0 {
		lower = max(lower, 0)
	}
	return Result{lower, upper + widening, widening <= negligibleWidening*c.span, c.states}, nil
}

// A model of the user's own may panic.
func reportPanic(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("checking it failed: %v", cause)
	}
}

// checkEach runs a check on each of count items, on every processor, and returns the flaw of the earliest.
func (c *checker) checkEach(count int, check func(*checker, int) error) error {
	const batch = 16
	type finding struct {
		item, mostTerms int
		flaw            error
	}
	findings := make([]finding, runtime.GOMAXPROCS(0))
	var taken atomic.Int64
	var running sync.WaitGroup
	for i := range findings {
		running.Go(func() {
			own, item := &checker{claims: c.claims}, 0
			var flaw error
			defer func() { findings[i] = finding{item, own.mostTerms, flaw} }()
			defer reportPanic(&flaw)
			for item < count && flaw == nil {
				end := int(taken.Add(batch))
				for item = end - batch; item < min(end, count); item++ {
					if flaw = check(own, item); flaw != nil {
						taken.Store(int64(count))
						break
					}
				}
			}
		})
	}
	running.Wait()
	slices.SortFunc(findings, func(a, b finding) int { return a.item - b.item })
	for _, f := range findings {
		if c.mostTerms = max(c.mostTerms, f.mostTerms); f.flaw != nil {
			return f.flaw
		}
	}
	return nil
}

func (c *claims) findRange() error {
	c.discount = c.model.Discount()
	c.leastReward, c.mostReward = c.model.RewardRange()
	c.minReturn = math.Min(c.leastReward, 0) / (1 - c.discount)
	ceiling := math.Max(c.mostReward, 0) / (1 - c.discount)
	if capped, ok := c.model.(game.Capped); ok {
		ceiling = math.Min(ceiling, math.Max(capped.ReturnCeiling(), 0))
	}
	c.span = ceiling - c.minReturn
	if !(c.discount > 0 && c.discount < 1 && c.span < greatestSpan) {
		return fmt.Errorf("the game's return has no bound, at a discount of %v", c.discount)
	}
	if !(math.Abs(c.plan.Manifest.MinReturn-c.minReturn) <= leastTolerance*c.span) {
		return fmt.Errorf("the plan measures values from %v, but the game's least return is %v", c.plan.Manifest.MinReturn, c.minReturn)
	}
	return nil
}

// boundsAtStart values the first belief by the plan's roots, one for each agent state.
func (c *checker) boundsAtStart() (lower, upper float64, err error) {
	rootOf := map[game.AgentState]int{}
	beliefs, start := make([][]float64, len(c.plan.Roots)), c.model.Start()
	terms := len(start) + c.mostReplies
	for i, r := range c.plan.Roots {
		b := &c.blocks[r.Block]
		rootOf[c.corners[b.States[0]].agent], beliefs[i] = i, make([]float64, len(b.States))
		terms += len(b.States) + len(r.Cover) + 1
	}
	c.tolerance(terms)
	mass := 0.0
	for _, particle := range start {
		if !(particle.Weight >= 0) {
			return 0, 0, fmt.Errorf("the game starts in %v with probability %v", particle.State, particle.Weight)
		}
		mass += particle.Weight
		s := c.states.Number(particle.State)
		if i, rooted := rootOf[game.AgentStateOf(c.model, particle.State)]; rooted && particle.Weight >= leastProbability {
			if place, held := c.blocks[c.plan.Roots[i].Block].placeOf(s); held {
				beliefs[i][place] += particle.Weight
				continue
			}
		}
		lower += particle.Weight * c.least(s)
		upper += particle.Weight * c.most(s)
	}
	if !(math.Abs(mass-1) <= min(leastTolerance*float64(len(start)), 1e-3)) {
		return 0, 0, fmt.Errorf("the probabilities of the game's first states sum to %v", mass)
	}
	c.tolerance(int(math.Abs(mass-1) / roundoff)) // the search takes the mass for 1
	for i, r := range c.plan.Roots {
		for place := 0; r.Alpha >= 0 && place < len(beliefs[i]); place++ {
			lower += beliefs[i][place] * c.alphas[r.Alpha][place]
		}
		upper += c.coverCost(&c.blocks[r.Block], beliefs[i], r.Cover)
	}
	return c.minReturn + lower, c.minReturn + upper, nil
}
