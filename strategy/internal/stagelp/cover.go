package stagelp

import (
	"quarry/strategy/internal/lp"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// A cover is the part of an LP that values one belief by the upper bound: the
// cheapest points and corners that together hold at least its weight at every state.
//
// Corners are the starting point. Each state has a row for the weight left to
// its corner. A point's column saves on the corners that it replaces, and a
// state's overflow column pays back the saving on weight that is not there.
type cover struct {
	block    *space.Block
	rowOf    []int // by state; -1 where the belief can have no weight
	overflow []bool
	// The cost goes, times factor, to this row's entries or, if it is -1, to the objective.
	costRow int
	factor  float64
	columns []coverColumn
}

type coverColumn struct {
	column int
	point  *space.Point
}

// coverLP is an LP that holds covers.
type coverLP struct {
	Precision
	Problem lp.Problem
	ranking space.Ranking[*space.Point]
	entries []lp.Entry
	prices  []float64
}

func (c *cover) reset(b *space.Block, factor float64) {
	c.block, c.costRow, c.factor, c.columns = b, -1, factor, c.columns[:0]
	c.rowOf, c.overflow = vector.Zeroed(c.rowOf, len(b.States)), vector.Zeroed(c.overflow, len(b.States))
	for s := range c.rowOf {
		c.rowOf[s] = -1
	}
}

func (l *coverLP) addCosted(c *cover, cost float64) int {
	if cost *= c.factor / l.Unit; c.costRow >= 0 {
		l.entries, cost = append(l.entries, lp.Entry{Index: c.costRow, Value: -cost}), 0
	}
	return l.Problem.AddColumn(cost, l.entries)
}

func (l *coverLP) addPoint(c *cover, p *space.Point) {
	l.entries = l.entries[:0]
	cost := p.Value()
	for s, weight := range p.Belief() {
		if row := c.rowOf[s]; row >= 0 && weight > 0 {
			l.entries = append(l.entries, lp.Entry{Index: row, Value: -weight})
			cost -= weight * c.block.States[s].Corner
		}
	}
	c.columns = append(c.columns, coverColumn{l.addCosted(c, cost), p})
}

// statePrices returns what the solution charges for weight at each state, given the price of the cover's cost.
func (l *coverLP) statePrices(c *cover, costPrice float64, prices []float64) []float64 {
	prices = vector.Zeroed(prices, len(c.rowOf)+1)[:len(c.rowOf)]
	scale := l.Unit / (costPrice * c.factor)
	for s, row := range c.rowOf {
		if row >= 0 {
			prices[s] = c.block.States[s].Corner - scale*l.Problem.Dual(row)
		}
	}
	return prices
}

// price enters the columns that make a cover cheaper, and reports whether there were any.
func (l *coverLP) price(c *cover, costPrice float64) (entered bool) {
	l.prices = l.statePrices(c, costPrice, l.prices)
	threshold := max(l.Slack, 4*lp.Tolerance*l.Unit/(costPrice*c.factor))
	kept := c.columns[:0]
	for _, held := range c.columns {
		if !l.Problem.Shelve(held.column, shelveMargin*costPrice) {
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
			l.addCosted(c, c.block.States[s].Corner)
		}
	}
	for _, found := range l.ranking.Top(&c.block.Points, append(l.prices, -1), threshold, pointsPerRound) {
		l.addPoint(c, found.Entry)
		entered = true
	}
	return entered
}

func (l *coverLP) appendShares(shares []space.Share[*space.Point], c *cover, link int32, scale float64) []space.Share[*space.Point] {
	for _, held := range c.columns {
		if weight := l.Problem.Value(held.column); weight > negligibleChance {
			shares = append(shares, space.Share[*space.Point]{Entry: held.point, Weight: weight * scale, Link: link})
		}
	}
	return shares
}

// A Coverer values one belief by the upper bound.
type Coverer struct {
	coverLP
	cover cover
	left  []float64
}

// Solve appends to shares the cheapest cover of belief, or the first that it
// finds to cost at most enough, and returns its cost. If the LP fails, the corners serve.
func (l *Coverer) Solve(b *space.Block, belief []float64, enough float64, seeds, shares []space.Share[*space.Point], link int32) (float64, []space.Share[*space.Point]) {
	mass, corners := vector.Sum(belief), b.CornerValue(belief)
	if corners <= enough || mass == 0 || len(b.Points.All()) == 0 {
		return corners, shares
	}
	l.Problem.Reset()
	l.cover.reset(b, 1)
	for s, weight := range belief {
		if weight > NegligibleWeight*mass {
			l.cover.rowOf[s] = l.Problem.AddRow(-weight/mass, nil)
		}
	}
	for _, seed := range seeds {
		l.addPoint(&l.cover, seed.Entry)
	}
	for round := 1; ; round++ {
		if l.Problem.Solve() != nil {
			return corners, shares
		}
		if round == maxPricingRounds || corners+l.Problem.Objective()*l.Unit*mass <= enough || !l.price(&l.cover, 1) {
			break
		}
	}
	first := len(shares)
	shares = l.appendShares(shares, &l.cover, link, mass)
	l.left = append(l.left[:0], belief...)
	if cost := space.CoverCost(b, l.left, shares[first:]); cost < corners {
		return cost, shares
	}
	return corners, shares[:first]
}

// Work returns about how many nanoseconds the LP has cost so far.
func (l *coverLP) Work() int64 { return l.Problem.Work() + l.ranking.Work }
