package stagelp

import (
	"math"
	"slices"

	"quarry/strategy/internal/lp"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// Lower finds the pursuer's best stage strategy against the lower bound:
// the paper's stage LP, with alphas priced in as they prove useful.
//
// An action enters as one column that holds a first choice of alpha for each
// branch. A later alpha enters as a swap for that first choice. Every state has
// a variable for what it earns beyond the promise, and a row for each of its cases.
type Lower struct {
	Precision
	Problem lp.Problem
	ranking space.Ranking[*space.Alpha]

	stage     *space.Stage
	rowOf     []int // by case; -1 if the LP leaves its state out
	chanceRow int
	actions   []lowerAction
	swaps     []swap

	// Assume, unless nil, weighs each case by how often the evader is expected to play it.
	Assume, assumed []float64
	// The payoffs of the columns by case, kept when rows may be added later.
	keepsPayoffs bool
	payoffs      []columnPayoff

	// Joint is the evader's answer to the latest solution: the weight of each case.
	Joint []float64

	Payoff, next, mixed []float64
	entries             []lp.Entry
	offers              []offer
	work                int64
}

type columnPayoff struct {
	column int
	byCase []float64
}

type lowerAction struct {
	column  int // -1 until the action enters
	choices []firstChoice
}

type firstChoice struct {
	alpha *space.Alpha // nil stands for the least return
	row   int          // that keeps the swaps within the action's chance; -1 until there is one
}

type swap struct {
	column, action, branch int
	alpha                  *space.Alpha
}

type offer struct {
	branch int
	space.Scored[*space.Alpha]
	overFirst float64
}

// Solve returns the alpha that does best at belief. The columns of seed, if any, enter at once.
func (l *Lower) Solve(g *space.Stage, belief []float64, seed *space.Alpha) (*space.Alpha, error) {
	l.begin(g, belief, nil, seed)
	return l.Optimise()
}

// Optimise goes on from the latest solution, with any alphas that have been found since.
func (l *Lower) Optimise() (*space.Alpha, error) {
	for rounds := 1; ; rounds++ {
		if err := l.Problem.Solve(); err != nil {
			return nil, err
		}
		for c, row := range l.rowOf {
			l.Joint[c] = l.assumed[c]
			if row >= 0 {
				l.Joint[c] += l.Problem.Dual(row)
			}
		}
		if rounds == maxPricingRounds || !l.price(l.Problem.Dual(l.chanceRow)*l.Unit) {
			return l.result()
		}
	}
}

// begin builds the rows of the states that belief weighs, and a first basis. The
// objective is what those states earn at worst, plus what the cases earn under l.Assume.
func (l *Lower) begin(g *space.Stage, belief, promise []float64, seed *space.Alpha) {
	l.Problem.Reset()
	l.stage, l.swaps, l.payoffs, l.keepsPayoffs = g, l.swaps[:0], l.payoffs[:0], promise != nil
	l.rowOf, l.Joint = vector.Zeroed(l.rowOf, len(g.Cases)), vector.Zeroed(l.Joint, len(g.Cases))
	l.assumed = vector.Zeroed(l.assumed, len(g.Cases))
	copy(l.assumed, l.Assume)
	l.actions = slices.Grow(l.actions[:0], len(g.Actions))[:len(g.Actions)]
	for a := range l.actions {
		l.actions[a].column, l.actions[a].choices = -1, l.actions[a].choices[:0]
	}
	l.chanceRow = l.Problem.AddRow(-1, nil)
	for c, at := range g.Cases {
		l.rowOf[c] = -1
		weight, cases := belief[at.State], g.First[at.State+1]-g.First[at.State]
		if weight <= NegligibleWeight {
			continue
		}
		if l.Joint[c] = weight / float64(cases); cases == 1 && promise == nil {
			l.assumed[c] += weight // an evader with no choice needs no row
		} else {
			l.rowOf[c] = l.Problem.AddRow(l.promiseBound(promise, at.State), nil)
		}
	}
	l.price(math.Inf(-1))
	l.addStates(belief)
	if seed != nil {
		l.addWitness(seed)
	}
}

func (l *Lower) promiseBound(promise []float64, state int32) float64 {
	if promise == nil || promise[state] <= 0 {
		return 0
	}
	return promise[state]/l.Unit - PromiseSlack
}

// addStates gives each state its variable, and starts from the best pure action.
func (l *Lower) addStates(belief []float64) {
	best, most := 0, math.Inf(-1)
	for a := range l.actions {
		if value := vector.Dot(l.Joint, l.firstPayoff(a)); value > most {
			best, most = a, value
		}
	}
	l.Problem.Suggest(l.chanceRow, l.actions[best].column)
	payoff := l.firstPayoff(best)
	for s, weight := range belief {
		if first := int(l.stage.First[s]); weight > NegligibleWeight && l.rowOf[first] >= 0 {
			l.entries = l.entries[:0]
			worst := first
			for c := first; c < int(l.stage.First[s+1]); c++ {
				l.entries = append(l.entries, lp.Entry{Index: l.rowOf[c], Value: -1})
				if payoff[c] < payoff[worst] {
					worst = c
				}
			}
			l.Problem.Suggest(l.rowOf[worst], l.Problem.AddColumn(-weight, l.entries))
		}
	}
}

// addWitness enters the columns of a solution that is known to be feasible.
func (l *Lower) addWitness(seed *space.Alpha) {
	for _, next := range seed.Next {
		a := l.stage.ActionOf[l.stage.Block.Links[next.Link].Action]
		k := slices.IndexFunc(l.stage.Actions[a].Branches, func(b space.Branch) bool { return b.Link == next.Link })
		if k >= 0 && next.Entry != l.actions[a].choices[k].alpha {
			l.addSwap(a, k, next.Entry)
		}
	}
}

// price enters the columns that beat the present value, and reports whether there were any.
func (l *Lower) price(present float64) (entered bool) {
	for a := range l.actions {
		action, inLP := &l.stage.Actions[a], &l.actions[a]
		value := vector.Dot(l.Joint, action.Gains)
		l.offers = l.offers[:0]
		for k := range action.Branches {
			l.work += int64(3 * len(action.Branches[k].Edges))
			l.next = action.Branches[k].Push(l.Joint, l.next)
			first, count := 0.0, 1
			if inLP.column >= 0 {
				count = alphasPerRound
				if held := inLP.choices[k].alpha; held != nil {
					first = vector.Dot(l.next, held.Values)
				}
			}
			for rank, found := range l.ranking.Top(&action.Branches[k].Target.Alphas, l.next, -1, count) {
				if rank == 0 {
					value += l.stage.Discount * found.Score
				}
				l.offers = append(l.offers, offer{k, found, l.stage.Discount * (found.Score - first)})
			}
		}
		switch {
		case value <= present+l.Slack:
		case inLP.column < 0:
			l.addAction(a)
			entered = true
		default:
			entered = l.addOffers(a) || entered
		}
	}
	return entered
}

func (l *Lower) addAction(a int) {
	inLP := &l.actions[a]
	for range l.stage.Actions[a].Branches {
		inLP.choices = append(inLP.choices, firstChoice{row: -1})
	}
	for _, o := range l.offers {
		inLP.choices[o.branch].alpha = o.Entry
	}
	inLP.column = l.addColumn(l.firstPayoff(a), l.chanceRow)
}

func (l *Lower) addOffers(a int) (entered bool) {
	choices := l.actions[a].choices
	// A row that this round adds has no price yet.
	l.mixed = vector.Zeroed(l.mixed, len(choices))
	for k, choice := range choices {
		if choice.row >= 0 {
			l.mixed[k] = l.Problem.Dual(choice.row) * l.Unit
		}
	}
	for _, o := range l.offers {
		if o.overFirst > l.mixed[o.branch]+l.Slack/float64(len(choices)) {
			l.addSwap(a, o.branch, o.Entry)
			entered = true
		}
	}
	return entered
}

func (l *Lower) firstPayoff(a int) []float64 {
	action := &l.stage.Actions[a]
	l.Payoff = append(l.Payoff[:0], action.Gains...)
	for k, choice := range l.actions[a].choices {
		if choice.alpha != nil {
			action.Branches[k].Pull(l.Payoff, l.stage.Discount, choice.alpha.Values)
		}
	}
	return l.Payoff
}

func (l *Lower) addSwap(a, k int, to *space.Alpha) {
	choice, b := &l.actions[a].choices[k], &l.stage.Actions[a].Branches[k]
	if choice.row < 0 {
		choice.row = l.Problem.AddRow(0, []lp.Entry{{Index: l.actions[a].column, Value: 1}})
	}
	l.next = append(l.next[:0], to.Values...)
	if choice.alpha != nil {
		vector.AddScaled(l.next, -1, choice.alpha.Values)
	}
	l.Payoff = vector.Zeroed(l.Payoff, len(l.rowOf))
	b.Pull(l.Payoff, l.stage.Discount, l.next)
	l.swaps = append(l.swaps, swap{l.addColumn(l.Payoff, choice.row), a, k, to})
}

func (l *Lower) addColumn(payoff []float64, limitRow int) int {
	l.entries = append(l.entries[:0], lp.Entry{Index: limitRow, Value: -1})
	perUnit := 1 / l.Unit
	for c, row := range l.rowOf {
		if row >= 0 && payoff[c] != 0 {
			l.entries = append(l.entries, lp.Entry{Index: row, Value: payoff[c] * perUnit})
		}
	}
	column := l.Problem.AddColumn(-vector.Dot(l.assumed, payoff)*perUnit, l.entries)
	if l.keepsPayoffs {
		l.payoffs = append(l.payoffs, columnPayoff{column, slices.Clone(payoff)})
	}
	return column
}

// Work returns about how many nanoseconds the LP has cost so far.
func (l *Lower) Work() int64 { return l.Problem.Work() + l.ranking.Work + l.work }
