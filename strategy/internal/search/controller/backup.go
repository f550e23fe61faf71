package controller

import (
	"math"

	"quarry/strategy/internal/lp"
	"quarry/strategy/internal/search/lanes"
	"quarry/strategy/internal/vector"
)

const (
	slack = 3e-4 // of the prize: a smaller gain is not worth a column, or a node
	// A backup that is cut short only gains less, and the next at that belief goes on from its answer.
	mostRounds, columnsPerRound, mostReplies = 6, 3, 60
	leastChance                              = 0.004 // a lighter choice costs a plan more than it earns
)

// A backup solves one stage against the nodes that are known, as a double oracle. Its LP has a column for each move
// and next node that has proved useful, and a row for each pure reply of the evader that has. So it stays tiny,
// however wide the belief and however many the joint moves.
type backup struct {
	*board
	problem lp.Problem
	fields  vector.Arena[float32]
	indices vector.Arena[int32]
	entries []lp.Entry
	sum     lanes.Row
	work    int64 // about in nanoseconds

	moves   []move
	belief  field
	support []int32
	columns []column
	replies []reply

	// The best mixture so far, and what it earns before the discount.
	chances []float32
	value   float32
	// The evader's answer: its weight on each edge, and on each place that it comes to.
	traffic []float32
	flow    field
	// By move: its best node against that answer, and what it earns.
	offers []offer

	mixed field     // what a mixture earns at each place that the evader comes to
	bonus []float32 // by edge: what it earns beyond that, by meeting the evader on the way
	trial []float32
}

type column struct {
	choice
	worth field
}

// A reply is an edge for each place of the belief, and the flow that results.
type reply struct {
	edges []int32 // by place; -1 outside the belief
	flow  field
}

type offer struct {
	next  *node
	value float32
}

func newBackup(b *board) *backup {
	return &backup{board: b, traffic: make([]float32, len(b.edges)), bonus: make([]float32, len(b.edges)), flow: b.newField(), mixed: b.newField()}
}

func (b *backup) dot(x, y field) float32 {
	s := &b.sum
	lanes.Dot(s, x.rows(), y.rows())
	return (s[0] + s[1]) + (s[2] + s[3]) + ((s[4] + s[5]) + (s[6] + s[7]))
}

func (b *backup) addScaled(sum field, factor float32, x field) {
	b.sum = lanes.All(factor)
	lanes.AddScaled(sum.rows(), x.rows(), &b.sum)
}

// solve finds a mixture that is within slack of the best, and at least as good as that of seed.
func (b *backup) solve(t *team, belief field, seed []choice) {
	b.begin(t, belief)
	for _, c := range seed {
		b.addColumn(c.move, c.next)
		b.trial = append(b.trial, c.chance)
	}
	if len(seed) == 0 {
		b.addColumn(&b.moves[0], nil)
		b.trial = append(b.trial, 1)
	}
	b.answer()
	for round := 0; ; round++ {
		ceiling, solved := b.settle()
		if b.readFlow(); !b.price(ceiling+slack) || !solved || round == mostRounds {
			return
		}
	}
}

func (b *backup) begin(t *team, belief field) {
	b.fields.Reset()
	b.indices.Reset()
	b.problem.Reset()
	b.problem.AddColumn(-1, nil) // the value
	b.problem.AddRow(-1, nil)    // the chances sum to at most 1
	b.moves, b.belief, b.value = t.moves(), belief, -1
	b.support, b.columns, b.replies, b.trial = b.support[:0], b.columns[:0], b.replies[:0], b.trial[:0]
	for place, weight := range belief {
		if weight > 0 {
			b.support = append(b.support, int32(place))
		}
	}
}

// settle adds replies until the LP's mixture stands up to the best one, and returns the LP's value.
func (b *backup) settle() (ceiling float32, solved bool) {
	for len(b.replies) < mostReplies && b.problem.Solve() == nil {
		if ceiling = float32(b.problem.Value(0)); ceiling <= b.value+slack {
			return ceiling, true
		}
		b.trial = b.trial[:0]
		for j := range b.columns {
			b.trial = append(b.trial, float32(b.problem.Value(1+j)))
		}
		b.answer()
	}
	return ceiling, false
}

// answer adds the evader's best reply to the mixture in b.trial.
func (b *backup) answer() {
	b.mix(b.trial)
	r, value := reply{b.indices.Take(b.places), b.fields.Take(len(b.flow))}, float32(0)
	clear(r.flow)
	for _, place := range b.support {
		best, least := b.bestEdge(place)
		r.edges[place] = best
		r.flow[b.edges[best].to] += b.belief[place]
		value += b.belief[place] * least
	}
	if value > b.value {
		b.value, b.chances = value, append(b.chances[:0], b.trial...)
	}
	b.entries = append(b.entries[:0], lp.Entry{Index: 0, Value: -1})
	for j := range b.columns {
		b.entries = append(b.entries, lp.Entry{Index: 1 + j, Value: b.payoff(&r, &b.columns[j])})
	}
	b.problem.AddRow(0, b.entries)
	b.replies, b.work = append(b.replies, r), b.work+int64(500+12*len(b.support))
}

func (b *backup) mix(chances []float32) {
	clear(b.mixed)
	clear(b.bonus)
	for j, chance := range chances {
		if c := &b.columns[j]; chance > 0 {
			b.addScaled(b.mixed, chance, c.worth)
			for _, e := range c.move.blocked {
				b.bonus[e] += chance * (1 - c.worth[b.edges[e].to])
			}
		}
	}
}

func (b *backup) bestEdge(place int32) (best int32, least float32) {
	least = math.MaxFloat32
	for e := b.firstEdge[place]; e < b.firstEdge[place+1]; e++ {
		if value := b.mixed[b.edges[e].to] + b.bonus[e]; value < least {
			best, least = e, value
		}
	}
	return best, least
}

func (b *backup) payoff(r *reply, c *column) float64 {
	value := b.dot(r.flow, c.worth)
	for _, e := range c.move.blocked {
		if at := b.edges[e]; r.edges[at.from] == e {
			value += b.belief[at.from] * (1 - c.worth[at.to])
		}
	}
	return float64(value)
}

func (b *backup) addColumn(m *move, next *node) {
	c := column{choice{move: m, next: next}, b.fields.Take(len(b.flow))}
	if copy(c.worth, m.to.stock.Load().worth); next != nil {
		b.addScaled(c.worth, 1, next.worth)
	}
	b.entries = append(b.entries[:0], lp.Entry{Index: 0, Value: -1})
	for i := range b.replies {
		b.entries = append(b.entries, lp.Entry{Index: 1 + i, Value: b.payoff(&b.replies[i], &c)})
	}
	b.problem.AddColumn(0, b.entries)
	b.columns = append(b.columns, c)
}

// readFlow mixes the replies by the LP's prices.
func (b *backup) readFlow() {
	clear(b.traffic)
	clear(b.flow)
	for i, r := range b.replies {
		if weight := float32(b.problem.Dual(1 + i)); weight > 0 {
			b.addScaled(b.flow, weight, r.flow)
			for _, place := range b.support {
				b.traffic[r.edges[place]] += weight * b.belief[place]
			}
		}
	}
}

// price values every move against the flow, enters the best few that earn more than enough, and reports whether there were any.
func (b *backup) price(enough float32) (entered bool) {
	b.offers = b.offers[:0]
	for i := range b.moves {
		m := &b.moves[i]
		known := m.to.stock.Load()
		next, value := b.best(known.pool, b.flow)
		value += b.dot(b.flow, known.worth)
		for _, e := range m.blocked {
			worth := known.worth[b.edges[e].to]
			if next != nil {
				worth += next.worth[b.edges[e].to]
			}
			value += b.traffic[e] * (1 - worth)
		}
		b.offers = append(b.offers, offer{next, value})
	}
	for limit, round := float32(math.MaxFloat32), 0; round < columnsPerRound; round++ {
		best, most := -1, enough
		for i, o := range b.offers {
			if o.value > most && o.value < limit {
				best, most = i, o.value
			}
		}
		if best < 0 {
			break
		}
		b.addColumn(&b.moves[best], b.offers[best].next)
		entered, limit = true, most
	}
	return entered
}

// best returns the node of a team's pool that earns most against weights, or nil if the pool is empty.
func (b *backup) best(pool []pooled, weights field) (best *node, most float32) {
	// A narrow belief needs only a few numbers of each node.
	const mostSparse = 8
	var room [mostSparse + 1]int32
	held := room[:0]
	for place := 0; len(pool) > mostSparse && place < len(weights) && len(held) <= mostSparse; place++ {
		if weights[place] > 0 {
			held = append(held, int32(place))
		}
	}
	sparse := len(held) > 0 && len(held) <= mostSparse
	most = -1
	for i := len(pool) - 1; i >= 0; i-- {
		var value float32
		if worth := pool[i].worth; sparse {
			for _, place := range held {
				value += weights[place] * worth[place]
			}
		} else {
			value = b.dot(weights, worth)
		}
		if value > most {
			best, most = pool[i].node, value
		}
	}
	b.work += int64((len(pool) + 2) * (10 + len(weights)/6))
	return best, max(most, 0)
}

// choices returns the best mixture, without its lightest parts, and leaves what it earns in b.mixed and b.bonus.
func (b *backup) choices() (choices []choice) {
	var sum float32
	for j, chance := range b.chances {
		if chance < leastChance {
			b.chances[j] = 0
		}
		sum += b.chances[j]
	}
	if sum == 0 {
		b.chances[0], sum = 1, 1
	}
	for j := range b.chances {
		if b.chances[j] /= sum; b.chances[j] > 0 {
			choices = append(choices, choice{b.columns[j].move, b.columns[j].next, b.chances[j]})
		}
	}
	b.mix(b.chances)
	return choices
}

// earned returns what the mixture that was last mixed earns from a place.
func (b *backup) earned(place int32) float32 {
	_, least := b.bestEdge(place)
	return float32(b.discount) * least
}
