package strategy

import "quarry/strategy/internal/lp"

// A cover is the part of an LP that values one belief by the upper bound: the
// cheapest points and corners that together hold at least its weight at every state.
//
// Corners are the starting point. Each state has a row for the weight left to
// its corner. A point's column saves on the corners that it replaces, and a
// state's overflow column pays back the saving on weight that is not there.
type cover struct {
	block    *block
	rowOf    []int // by state; -1 where the belief can have no weight
	overflow []bool
	// The cost goes, times factor, to this row's entries or, if it is -1, to the objective.
	costRow int
	factor  float64
	columns []coverColumn
}

type coverColumn struct {
	column int
	point  *point
}

// coverLP is an LP that holds covers.
type coverLP struct {
	precision
	problem lp.Problem
	ranking ranking[*point]
	entries []lp.Entry
	prices  []float64
}

func (c *cover) reset(b *block, factor float64) {
	c.block, c.costRow, c.factor, c.columns = b, -1, factor, c.columns[:0]
	c.rowOf, c.overflow = zeroed(c.rowOf, len(b.states)), zeroed(c.overflow, len(b.states))
	for s := range c.rowOf {
		c.rowOf[s] = -1
	}
}

func (l *coverLP) addCosted(c *cover, cost float64) int {
	if cost *= c.factor / l.unit; c.costRow >= 0 {
		l.entries, cost = append(l.entries, lp.Entry{Index: c.costRow, Value: -cost}), 0
	}
	return l.problem.AddColumn(cost, l.entries)
}

func (l *coverLP) addPoint(c *cover, p *point) {
	l.entries = l.entries[:0]
	cost := p.value()
	for s, weight := range p.belief() {
		if row := c.rowOf[s]; row >= 0 && weight > 0 {
			l.entries = append(l.entries, lp.Entry{Index: row, Value: -weight})
			cost -= weight * c.block.states[s].corner
		}
	}
	c.columns = append(c.columns, coverColumn{l.addCosted(c, cost), p})
}

// statePrices returns what the solution charges for weight at each state, given the price of the cover's cost.
func (l *coverLP) statePrices(c *cover, costPrice float64, prices []float64) []float64 {
	prices = zeroed(prices, len(c.rowOf)+1)[:len(c.rowOf)]
	scale := l.unit / (costPrice * c.factor)
	for s, row := range c.rowOf {
		if row >= 0 {
			prices[s] = c.block.states[s].corner - scale*l.problem.Dual(row)
		}
	}
	return prices
}

// price enters the columns that make a cover cheaper, and reports whether there were any.
func (l *coverLP) price(c *cover, costPrice float64) (entered bool) {
	l.prices = l.statePrices(c, costPrice, l.prices)
	threshold := max(l.slack, 4*lp.Tolerance*l.unit/(costPrice*c.factor))
	kept := c.columns[:0]
	for _, held := range c.columns {
		if !l.problem.Shelve(held.column, shelveMargin*costPrice) {
			kept = append(kept, held)
		}
	}
	c.columns = kept
	for s, price := range l.prices {
		if price < 0 {
			l.prices[s] = 0
		}
		if price < -threshold && !c.overflow[s] {
			c.overflow[s], entered = true, true
			l.entries = append(l.entries[:0], lp.Entry{Index: c.rowOf[s], Value: 1})
			l.addCosted(c, c.block.states[s].corner)
		}
	}
	for _, found := range l.ranking.top(&c.block.points, append(l.prices, -1), threshold, pointsPerRound) {
		l.addPoint(c, found.entry)
		entered = true
	}
	return entered
}

func (l *coverLP) appendShares(shares []share[*point], c *cover, link int32, scale float64) []share[*point] {
	for _, held := range c.columns {
		if weight := l.problem.Value(held.column); weight > negligibleChance {
			shares = append(shares, share[*point]{held.point, weight * scale, link})
		}
	}
	return shares
}

// coverCost is the exact cost of covering belief with shares, and with corners for what they leave. It overwrites belief.
func coverCost(b *block, belief []float64, shares []share[*point]) (cost float64) {
	for _, s := range shares {
		addScaled(belief, -s.weight, s.entry.vector)
		cost += s.weight * s.entry.value()
	}
	for s, left := range belief {
		if left > 0 {
			cost += left * b.states[s].corner
		}
	}
	return cost
}

// A beliefLP values one belief by the upper bound.
type beliefLP struct {
	coverLP
	cover cover
	left  []float64
}

// solve appends to shares the cheapest cover of belief, or the first that it
// finds to cost at most enough, and returns its cost. If the LP fails, the corners serve.
func (l *beliefLP) solve(b *block, belief []float64, enough float64, seeds, shares []share[*point], link int32) (float64, []share[*point]) {
	mass, corners := total(belief), 0.0
	for s, weight := range belief {
		corners += weight * b.states[s].corner
	}
	if corners <= enough || mass == 0 || len(b.points.all()) == 0 {
		return corners, shares
	}
	l.problem.Reset()
	l.cover.reset(b, 1)
	for s, weight := range belief {
		if weight > negligibleWeight*mass {
			l.cover.rowOf[s] = l.problem.AddRow(-weight/mass, nil)
		}
	}
	for _, seed := range seeds {
		l.addPoint(&l.cover, seed.entry)
	}
	for round := 1; ; round++ {
		if l.problem.Solve() != nil {
			return corners, shares
		}
		if round == maxPricingRounds || corners+l.problem.Objective()*l.unit*mass <= enough || !l.price(&l.cover, 1) {
			break
		}
	}
	first := len(shares)
	shares = l.appendShares(shares, &l.cover, link, mass)
	l.left = append(l.left[:0], belief...)
	if cost := coverCost(b, l.left, shares[first:]); cost < corners {
		return cost, shares
	}
	return corners, shares[:first]
}
