package stagelp

import (
	"slices"

	"quarry/strategy/internal/lp"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// Upper finds the evader's best stage strategy against the upper bound.
//
// It has a column for each case and one for the value. An action of the pursuer
// enters only once it beats that value, and brings a row for itself and a cover
// for each of its branches.
type Upper struct {
	coverLP
	Check Coverer // values the actions that have not entered

	stage       *space.Stage
	belief      []float64
	valueColumn int
	columnOf    []int // by case; -1 if the LP leaves its state out
	actions     []upperAction

	// Joint is the latest solution: the weight of each case.
	Joint []float64

	next, payoff []float64
	rows         [][]lp.Entry
	spare        []space.Share[*space.Point]
}

type upperAction struct {
	row    int // -1 until the action enters
	covers []cover
	// The covers that were last found for the action, and what it earns with them.
	shares []space.Share[*space.Point]
	value  float64
}

// Solve returns the best point at belief. The actions of guess enter at once.
func (u *Upper) Solve(g *space.Stage, belief []float64, guess *space.Alpha, seed *space.Point) (*space.Point, error) {
	u.begin(g, belief)
	for s, weight := range belief {
		if weight > NegligibleWeight {
			u.entries = u.entries[:0]
			for c := g.First[s]; c < g.First[s+1]; c++ {
				u.entries = append(u.entries, lp.Entry{Index: u.columnOf[c], Value: 1})
			}
			u.Problem.Suggest(u.Problem.AddRow(weight, u.entries), u.columnOf[g.First[s]])
		}
	}
	u.addGuesses(guess, seed)
	return u.Optimise()
}

func (u *Upper) begin(g *space.Stage, belief []float64) {
	u.Problem.Reset()
	u.stage, u.belief = g, belief
	u.valueColumn = u.Problem.AddColumn(1, nil)
	u.columnOf, u.Joint = vector.Zeroed(u.columnOf, len(g.Cases)), vector.Zeroed(u.Joint, len(g.Cases))
	for c, at := range g.Cases {
		if u.columnOf[c] = -1; belief[at.State] > NegligibleWeight {
			u.columnOf[c] = u.Problem.AddColumn(0, nil)
		}
	}
	u.actions = slices.Grow(u.actions[:0], len(g.Actions))[:len(g.Actions)]
	for a := range u.actions {
		u.actions[a].row, u.actions[a].shares = -1, u.actions[a].shares[:0]
	}
}

func (u *Upper) addGuesses(guess *space.Alpha, seed *space.Point) {
	g := u.stage
	if seed != nil {
		for _, next := range seed.Next {
			action := &u.actions[g.ActionOf[g.Block.Links[next.Link].Action]]
			action.shares = append(action.shares, next)
		}
	}
	if guess != nil {
		for _, m := range guess.Moves {
			u.addAction(g.ActionOf[m.Action])
		}
	}
}

// Optimise goes on from the latest solution, with any points that have been found since.
func (u *Upper) Optimise() (*space.Point, error) {
	for rounds := 1; ; rounds++ {
		if err := u.Problem.Solve(); err != nil {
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

func (u *Upper) addAction(a int) {
	action, inLP := &u.stage.Actions[a], &u.actions[a]
	inLP.covers = slices.Grow(inLP.covers[:0], len(action.Branches))[:len(action.Branches)]
	u.payoff = append(u.payoff[:0], action.Gains...)
	for k, b := range action.Branches {
		c := &inLP.covers[k]
		c.reset(b.Target, u.stage.Discount)
		u.rows = slices.Grow(u.rows[:0], len(c.rowOf))[:len(c.rowOf)]
		for s := range u.rows {
			u.rows[s] = u.rows[s][:0]
		}
		for _, e := range b.Edges {
			if column := u.columnOf[e.From]; column >= 0 {
				u.payoff[e.From] += u.stage.Discount * e.Probability * b.Target.States[e.To].Corner
				if row := u.rows[e.To]; len(row) > 0 && row[len(row)-1].Index == column {
					row[len(row)-1].Value += e.Probability
				} else {
					u.rows[e.To] = append(row, lp.Entry{Index: column, Value: e.Probability})
				}
			}
		}
		for s, entries := range u.rows {
			if len(entries) > 0 {
				c.rowOf[s] = u.Problem.AddRow(0, entries)
			}
		}
	}
	u.entries = append(u.entries[:0], lp.Entry{Index: u.valueColumn, Value: 1})
	for c, column := range u.columnOf {
		if column >= 0 {
			u.entries = append(u.entries, lp.Entry{Index: column, Value: -u.payoff[c] / u.Unit})
		}
	}
	inLP.row = u.Problem.AddRow(0, u.entries)
	for k, b := range action.Branches {
		inLP.covers[k].costRow = inLP.row
		for _, s := range space.SharesAlong(inLP.shares, b.Link) {
			u.addPoint(&inLP.covers[k], s.Entry)
		}
	}
}

// Chance is how often the pursuer plays an action in its answer to the latest solution.
func (u *Upper) Chance(a int) float64 {
	if u.actions[a].row < 0 {
		return 0
	}
	return u.Problem.Dual(u.actions[a].row)
}

func (u *Upper) pricePoints() (entered bool) {
	for a := range u.actions {
		if chance := u.Chance(a); chance > NegligibleWeight {
			for k := range u.actions[a].covers {
				entered = u.price(&u.actions[a].covers[k], chance) || entered
			}
		}
	}
	return entered
}

// readJoint makes the solution an exact strategy: each state's cases sum to its weight.
func (u *Upper) readJoint() {
	g := u.stage
	for c, column := range u.columnOf {
		if u.Joint[c] = 0; column >= 0 && u.Problem.Value(column) > negligibleChance {
			u.Joint[c] = u.Problem.Value(column)
		}
	}
	for s, weight := range u.belief {
		cases := u.Joint[g.First[s]:g.First[s+1]]
		if vector.Normalise(cases) == 0 {
			for action, c := range g.CaseOf[s] {
				u.Joint[c] += g.Block.States[s].CornerChance(action, len(g.CaseOf[s]))
			}
		}
		for i := range cases {
			cases[i] *= weight
		}
	}
}

// priceActions values the actions that have not entered. If any beats the LP's
// value, it enters those that do so by at least half as much as the best, and reports true.
func (u *Upper) priceActions() bool {
	present := u.Problem.Value(u.valueColumn) * u.Unit
	best, most := -1, present+u.Slack
	for a := range u.actions {
		action, inLP := &u.stage.Actions[a], &u.actions[a]
		if inLP.row >= 0 {
			continue
		}
		u.spare = append(u.spare[:0], inLP.shares...)
		inLP.shares, inLP.value = inLP.shares[:0], vector.Dot(u.Joint, action.Gains)
		for k := range action.Branches {
			b := &action.Branches[k]
			var cost, enough float64
			if k == len(action.Branches)-1 {
				enough = (present - inLP.value) / u.stage.Discount
			}
			u.next = b.Push(u.Joint, u.next)
			cost, inLP.shares = u.Check.Solve(b.Target, u.next, enough, space.SharesAlong(u.spare, b.Link), inLP.shares, b.Link)
			inLP.value += u.stage.Discount * cost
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
