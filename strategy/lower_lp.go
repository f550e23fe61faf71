package strategy

import (
	"math"
	"slices"

	"quarry/strategy/internal/lp"
)

// A lowerLP finds the pursuer's best stage strategy against the lower bound:
// the paper's stage LP, with alphas priced in as they prove useful.
//
// An action enters as one column that holds a first choice of alpha for each
// branch. A later alpha enters as a swap for that first choice. Every state has
// a variable for what it earns beyond the promise, and a row for each of its cases.
type lowerLP struct {
	precision
	problem lp.Problem
	ranking ranking[*alpha]

	stage     *stage
	rowOf     []int // by case; -1 if the LP leaves its state out
	chanceRow int
	actions   []lowerAction
	swaps     []swap

	// assume, unless nil, weighs each case by how often the evader is expected to play it.
	assume, assumed []float64
	// The payoffs of the columns by case, kept when rows may be added later.
	keepsPayoffs bool
	payoffs      []columnPayoff

	// joint is the evader's answer to the latest solution: the weight of each case.
	joint []float64

	payoff, next, mixed []float64
	entries             []lp.Entry
	offers              []offer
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
	alpha *alpha // nil stands for the floor
	row   int    // that keeps the swaps within the action's chance; -1 until there is one
}

type swap struct {
	column, action, branch int
	alpha                  *alpha
}

type offer struct {
	branch int
	scored[*alpha]
	overFirst float64
}

// solve returns the alpha that does best at belief. The columns of seed, if any, enter at once.
func (l *lowerLP) solve(g *stage, belief []float64, seed *alpha) (*alpha, error) {
	l.begin(g, belief, nil, seed)
	return l.optimise()
}

func (l *lowerLP) optimise() (*alpha, error) {
	for rounds := 1; ; rounds++ {
		if err := l.problem.Solve(); err != nil {
			return nil, err
		}
		for c, row := range l.rowOf {
			l.joint[c] = l.assumed[c]
			if row >= 0 {
				l.joint[c] += l.problem.Dual(row)
			}
		}
		if rounds == maxPricingRounds || !l.price(l.problem.Dual(l.chanceRow)*l.unit) {
			return l.result()
		}
	}
}

// begin builds the rows of the states that belief weighs, and a first basis. The
// objective is what those states earn at worst, plus what the cases earn under l.assume.
func (l *lowerLP) begin(g *stage, belief, promise []float64, seed *alpha) {
	l.problem.Reset()
	l.stage, l.swaps, l.payoffs, l.keepsPayoffs = g, l.swaps[:0], l.payoffs[:0], promise != nil
	l.rowOf, l.joint = zeroed(l.rowOf, len(g.cases)), zeroed(l.joint, len(g.cases))
	l.assumed = zeroed(l.assumed, len(g.cases))
	copy(l.assumed, l.assume)
	l.actions = slices.Grow(l.actions[:0], len(g.actions))[:len(g.actions)]
	for a := range l.actions {
		l.actions[a].column, l.actions[a].choices = -1, l.actions[a].choices[:0]
	}
	l.chanceRow = l.problem.AddRow(-1, nil)
	for c, at := range g.cases {
		l.rowOf[c] = -1
		if weight := belief[at.state]; weight > negligibleWeight {
			l.rowOf[c] = l.problem.AddRow(l.promiseBound(promise, at.state), nil)
			l.joint[c] = weight / float64(g.first[at.state+1]-g.first[at.state])
		}
	}
	l.price(math.Inf(-1))
	l.addStates(belief)
	if seed != nil {
		l.addWitness(seed)
	}
}

func (l *lowerLP) promiseBound(promise []float64, state int32) float64 {
	if promise == nil || promise[state] <= 0 {
		return 0
	}
	return promise[state]/l.unit - promiseSlack
}

// addStates gives each state its variable, and starts from the best pure action.
func (l *lowerLP) addStates(belief []float64) {
	best, most := 0, math.Inf(-1)
	for a := range l.actions {
		if value := dot(l.joint, l.firstPayoff(a)); value > most {
			best, most = a, value
		}
	}
	l.problem.Suggest(l.chanceRow, l.actions[best].column)
	payoff := l.firstPayoff(best)
	for s, weight := range belief {
		if first := int(l.stage.first[s]); weight > negligibleWeight {
			l.entries = l.entries[:0]
			worst := first
			for c := first; c < int(l.stage.first[s+1]); c++ {
				l.entries = append(l.entries, lp.Entry{Index: l.rowOf[c], Value: -1})
				if payoff[c] < payoff[worst] {
					worst = c
				}
			}
			l.problem.Suggest(l.rowOf[worst], l.problem.AddColumn(-weight, l.entries))
		}
	}
}

// addWitness enters the columns of a solution that is known to be feasible.
func (l *lowerLP) addWitness(seed *alpha) {
	for _, next := range seed.next {
		a := l.stage.actionOf[l.stage.block.links[next.link].action]
		k := slices.IndexFunc(l.stage.actions[a].branches, func(b branch) bool { return b.link == next.link })
		if k >= 0 && next.entry != l.actions[a].choices[k].alpha {
			l.addSwap(a, k, next.entry)
		}
	}
}

// price enters the columns that beat the present value, and reports whether there were any.
func (l *lowerLP) price(present float64) (entered bool) {
	for a := range l.actions {
		action, inLP := &l.stage.actions[a], &l.actions[a]
		value := dot(l.joint, action.gains)
		l.offers = l.offers[:0]
		for k := range action.branches {
			l.next = action.branches[k].push(l.joint, l.next)
			first, count := 0.0, 1
			if inLP.column >= 0 {
				count = alphasPerRound
				if held := inLP.choices[k].alpha; held != nil {
					first = dot(l.next, held.values)
				}
			}
			for rank, found := range l.ranking.top(&action.branches[k].target.alphas, l.next, -1, count) {
				if rank == 0 {
					value += l.stage.discount * found.score
				}
				l.offers = append(l.offers, offer{k, found, l.stage.discount * (found.score - first)})
			}
		}
		switch {
		case value <= present+l.slack:
		case inLP.column < 0:
			l.addAction(a)
			entered = true
		default:
			entered = l.addOffers(a) || entered
		}
	}
	return entered
}

func (l *lowerLP) addAction(a int) {
	inLP := &l.actions[a]
	for range l.stage.actions[a].branches {
		inLP.choices = append(inLP.choices, firstChoice{row: -1})
	}
	for _, o := range l.offers {
		inLP.choices[o.branch].alpha = o.entry
	}
	inLP.column = l.addColumn(l.firstPayoff(a), l.chanceRow)
}

func (l *lowerLP) addOffers(a int) (entered bool) {
	choices := l.actions[a].choices
	// A row that this round adds has no price yet.
	l.mixed = zeroed(l.mixed, len(choices))
	for k, choice := range choices {
		if choice.row >= 0 {
			l.mixed[k] = l.problem.Dual(choice.row) * l.unit
		}
	}
	for _, o := range l.offers {
		if o.overFirst > l.mixed[o.branch]+l.slack/float64(len(choices)) {
			l.addSwap(a, o.branch, o.entry)
			entered = true
		}
	}
	return entered
}

func (l *lowerLP) firstPayoff(a int) []float64 {
	action := &l.stage.actions[a]
	l.payoff = append(l.payoff[:0], action.gains...)
	for k, choice := range l.actions[a].choices {
		if choice.alpha != nil {
			action.branches[k].pull(l.payoff, l.stage.discount, choice.alpha.values)
		}
	}
	return l.payoff
}

func (l *lowerLP) addSwap(a, k int, to *alpha) {
	choice, b := &l.actions[a].choices[k], &l.stage.actions[a].branches[k]
	if choice.row < 0 {
		choice.row = l.problem.AddRow(0, []lp.Entry{{Index: l.actions[a].column, Value: 1}})
	}
	l.next = append(l.next[:0], to.values...)
	if choice.alpha != nil {
		addScaled(l.next, -1, choice.alpha.values)
	}
	l.payoff = zeroed(l.payoff, len(l.rowOf))
	b.pull(l.payoff, l.stage.discount, l.next)
	l.swaps = append(l.swaps, swap{l.addColumn(l.payoff, choice.row), a, k, to})
}

func (l *lowerLP) addColumn(payoff []float64, limitRow int) int {
	l.entries = append(l.entries[:0], lp.Entry{Index: limitRow, Value: -1})
	perUnit := 1 / l.unit
	for c, row := range l.rowOf {
		if row >= 0 && payoff[c] != 0 {
			l.entries = append(l.entries, lp.Entry{Index: row, Value: payoff[c] * perUnit})
		}
	}
	column := l.problem.AddColumn(-dot(l.assume, payoff)*perUnit, l.entries)
	if l.keepsPayoffs {
		l.payoffs = append(l.payoffs, columnPayoff{column, slices.Clone(payoff)})
	}
	return column
}
