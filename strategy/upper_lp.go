package strategy

import (
	"slices"

	"quarry/strategy/internal/lp"
)

// An upperLP finds the evader's best stage strategy against the upper bound.
//
// It has a column for each case and one for the value. An action of the pursuer
// enters only once it beats that value, and brings a row for itself and a cover
// for each of its branches.
type upperLP struct {
	coverLP
	check beliefLP // values the actions that have not entered

	stage       *stage
	belief      []float64
	valueColumn int
	columnOf    []int // by case; -1 if the LP leaves its state out
	actions     []upperAction

	// joint is the latest solution: the weight of each case.
	joint []float64

	next, payoff []float64
	rows         [][]lp.Entry
	spare        []share[*point]
}

type upperAction struct {
	row    int // -1 until the action enters
	covers []cover
	// The covers that were last found for the action, and what it earns with them.
	shares []share[*point]
	value  float64
}

// solve returns the best point at belief. The actions of guess enter at once.
func (u *upperLP) solve(g *stage, belief []float64, guess *alpha, seed *point) (*point, error) {
	u.begin(g, belief)
	for s, weight := range belief {
		if weight > negligibleWeight {
			u.entries = u.entries[:0]
			for c := g.first[s]; c < g.first[s+1]; c++ {
				u.entries = append(u.entries, lp.Entry{Index: u.columnOf[c], Value: 1})
			}
			u.problem.Suggest(u.problem.AddRow(weight, u.entries), u.columnOf[g.first[s]])
		}
	}
	u.addGuesses(guess, seed)
	return u.optimise()
}

func (u *upperLP) begin(g *stage, belief []float64) {
	u.problem.Reset()
	u.stage, u.belief = g, belief
	u.valueColumn = u.problem.AddColumn(1, nil)
	u.columnOf, u.joint = zeroed(u.columnOf, len(g.cases)), zeroed(u.joint, len(g.cases))
	for c, at := range g.cases {
		if u.columnOf[c] = -1; belief[at.state] > negligibleWeight {
			u.columnOf[c] = u.problem.AddColumn(0, nil)
		}
	}
	u.actions = slices.Grow(u.actions[:0], len(g.actions))[:len(g.actions)]
	for a := range u.actions {
		u.actions[a].row, u.actions[a].shares = -1, u.actions[a].shares[:0]
	}
}

func (u *upperLP) addGuesses(guess *alpha, seed *point) {
	g := u.stage
	if seed != nil {
		for _, next := range seed.next {
			action := &u.actions[g.actionOf[g.block.links[next.link].action]]
			action.shares = append(action.shares, next)
		}
	}
	if guess != nil {
		for _, m := range guess.moves {
			u.addAction(g.actionOf[m.action])
		}
	}
}

// optimise goes on from the latest solution, with any points that have been found since.
func (u *upperLP) optimise() (*point, error) {
	for rounds := 1; ; rounds++ {
		if err := u.problem.Solve(); err != nil {
			return nil, err
		}
		if rounds < maxPricingRounds && u.pricePoints() {
			continue
		}
		u.readJoint()
		if !u.priceActions() {
			return u.result()
		}
	}
}

func (u *upperLP) addAction(a int) {
	action, inLP := &u.stage.actions[a], &u.actions[a]
	inLP.covers = slices.Grow(inLP.covers[:0], len(action.branches))[:len(action.branches)]
	u.payoff = append(u.payoff[:0], action.gains...)
	for k, b := range action.branches {
		c := &inLP.covers[k]
		c.reset(b.target, u.stage.discount)
		u.rows = slices.Grow(u.rows[:0], len(c.rowOf))[:len(c.rowOf)]
		for s := range u.rows {
			u.rows[s] = u.rows[s][:0]
		}
		for _, e := range b.edges {
			if column := u.columnOf[e.from]; column >= 0 {
				u.payoff[e.from] += u.stage.discount * e.probability * b.target.states[e.to].corner
				if row := u.rows[e.to]; len(row) > 0 && row[len(row)-1].Index == column {
					row[len(row)-1].Value += e.probability
				} else {
					u.rows[e.to] = append(row, lp.Entry{Index: column, Value: e.probability})
				}
			}
		}
		for s, entries := range u.rows {
			if len(entries) > 0 {
				c.rowOf[s] = u.problem.AddRow(0, entries)
			}
		}
	}
	u.entries = append(u.entries[:0], lp.Entry{Index: u.valueColumn, Value: 1})
	for c, column := range u.columnOf {
		if column >= 0 {
			u.entries = append(u.entries, lp.Entry{Index: column, Value: -u.payoff[c] / u.unit})
		}
	}
	inLP.row = u.problem.AddRow(0, u.entries)
	for k, b := range action.branches {
		inLP.covers[k].costRow = inLP.row
		for _, s := range sharesAlong(inLP.shares, b.link) {
			u.addPoint(&inLP.covers[k], s.entry)
		}
	}
}

// sharesAlong returns the shares of one link, which stand together.
func sharesAlong[E entry](shares []share[E], link int32) []share[E] {
	first := 0
	for first < len(shares) && shares[first].link != link {
		first++
	}
	end := first
	for end < len(shares) && shares[end].link == link {
		end++
	}
	return shares[first:end]
}

// chance is how often the pursuer plays an action in its answer to the latest solution.
func (u *upperLP) chance(a int) float64 {
	if u.actions[a].row < 0 {
		return 0
	}
	return u.problem.Dual(u.actions[a].row)
}

func (u *upperLP) pricePoints() (entered bool) {
	for a := range u.actions {
		if chance := u.chance(a); chance > negligibleWeight {
			for k := range u.actions[a].covers {
				entered = u.price(&u.actions[a].covers[k], chance) || entered
			}
		}
	}
	return entered
}

// readJoint makes the solution an exact strategy: each state's cases sum to its weight.
func (u *upperLP) readJoint() {
	g := u.stage
	for c, column := range u.columnOf {
		if u.joint[c] = 0; column >= 0 && u.problem.Value(column) > negligibleChance {
			u.joint[c] = u.problem.Value(column)
		}
	}
	for s, weight := range u.belief {
		cases := u.joint[g.first[s]:g.first[s+1]]
		if normalise(cases) == 0 {
			for action, c := range g.caseOf[s] {
				u.joint[c] += g.block.states[s].dodgeWeight(action, len(g.caseOf[s]))
			}
		}
		for i := range cases {
			cases[i] *= weight
		}
	}
}

// priceActions values the actions that have not entered. If any beats the LP's
// value, it enters those that do so by at least half as much as the best, and reports true.
func (u *upperLP) priceActions() bool {
	present := u.problem.Value(u.valueColumn) * u.unit
	best, most := -1, present+u.slack
	for a := range u.actions {
		action, inLP := &u.stage.actions[a], &u.actions[a]
		if inLP.row >= 0 {
			continue
		}
		u.spare = append(u.spare[:0], inLP.shares...)
		inLP.shares, inLP.value = inLP.shares[:0], dot(u.joint, action.gains)
		for k := range action.branches {
			b := &action.branches[k]
			var cost, enough float64
			if k == len(action.branches)-1 {
				enough = (present - inLP.value) / u.stage.discount
			}
			u.next = b.push(u.joint, u.next)
			cost, inLP.shares = u.check.solve(b.target, u.next, enough, sharesAlong(u.spare, b.link), inLP.shares, b.link)
			inLP.value += u.stage.discount * cost
		}
		if inLP.value > most {
			best, most = a, inLP.value
		}
	}
	if best >= 0 {
		for a := range u.actions {
			if inLP := &u.actions[a]; inLP.row < 0 && inLP.value-present >= (most-present)/2 {
				u.addAction(a)
			}
		}
	}
	return best >= 0
}
