package controller

import (
	"container/heap"
	"slices"

	"quarry/strategy/internal/vector"
)

// A trimmer cuts the nodes down to the size of a plan. The searches leave many that differ little, and many that
// play will hardly reach. It keeps first the nodes whose loss would cost most, and lets those stand in for the rest.
type trimmer struct {
	*backup
	posts      map[*team]*post
	candidates map[*node]*candidate
	queue      queue
	kept       []*candidate
	size       int
	spread     field
}

// A post is a team, as the plan has it.
type post struct {
	*stock
	kept    []*candidate // of the pool
	values  []float64    // exact, where the evader is caught or seen
	changed int          // when any of the team's values last did
}

// A candidate is a node that play may reach.
type candidate struct {
	*node
	post *post
	// How much its value may count at the start, at most: by place, or for a sighting in the one number.
	reach field
	// The part of that which has been passed on, to the nodes that follow it or to one that stands in for it.
	passed     field
	queuedAt   float32 // the loss with which it is in the queue, or 0
	isKept     bool
	isReplaced bool // its stand-in is final
	standIn    *candidate

	// Of one that is kept:
	steps     []step
	values    []float64
	evaluated int
}

// A step is a choice, among the nodes that are kept.
type step struct {
	move   *move
	to     *post
	next   *candidate
	chance float64
}

type queued struct {
	*candidate
	loss float32
}

type queue []queued

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].loss > q[j].loss }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(queued)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

func newTrimmer(b *board) *trimmer {
	return &trimmer{backup: newBackup(b), posts: map[*team]*post{}, candidates: map[*node]*candidate{}, spread: b.newField()}
}

// postOf fixes a team's stock, as the searches may go on.
func (t *trimmer) postOf(at *team) *post {
	if t.posts[at] == nil {
		t.posts[at] = &post{stock: at.stock.Load()}
	}
	return t.posts[at]
}

func (t *trimmer) candidate(n *node) *candidate {
	c := t.candidates[n]
	if c == nil {
		width := 1
		if n.place < 0 {
			width = len(n.worth)
		}
		both := make(field, 2*width)
		c = &candidate{node: n, post: t.postOf(n.team), reach: both[:width], passed: both[width:]}
		t.candidates[n] = c
	}
	return c
}

// arrive adds weights, at a team's places, to the reach of a node of its pool and of its sightings.
func (t *trimmer) arrive(at *team, next *node, factor float32, weights field) {
	for _, n := range t.postOf(at).sightings {
		if weight := factor * weights[n.place]; weight > 0 {
			c := t.candidate(n)
			c.reach[0] += weight
			t.enqueue(c)
		}
	}
	if next != nil && slices.ContainsFunc(at.hidden, func(place int32) bool { return weights[place] > 0 }) {
		t.addReach(t.candidate(next), factor, weights)
	}
}

func (t *trimmer) addReach(c *candidate, factor float32, weights field) {
	for _, place := range c.team.hidden {
		c.reach[place] += factor * weights[place]
	}
	t.enqueue(c)
}

// enqueue has a node looked at again, if its reach has doubled at some place. All of that might be lost.
func (t *trimmer) enqueue(c *candidate) {
	loss := float32(0)
	for place, weight := range c.reach {
		if weight > 2*c.passed[place] {
			loss += weight
		}
	}
	if loss /= t.sizeOf(c); loss > 2*c.queuedAt {
		c.queuedAt = loss
		heap.Push(&t.queue, queued{c, loss})
	}
}

// sizeOf is about what a node adds to a plan, in numbers.
func (t *trimmer) sizeOf(c *candidate) float32 {
	const record = 20
	if c.place >= 0 {
		return record
	}
	return float32(record + len(c.team.hidden))
}

// trim keeps nodes up to a size, and then gives each its steps.
func (t *trimmer) trim(size int) {
	const leastLoss = 1e-9 // of the prize, for each number
	for len(t.queue) > 0 && t.size < size && t.queue[0].loss > leastLoss {
		c := heap.Pop(&t.queue).(queued).candidate
		if c.queuedAt = 0; !c.isKept {
			loss := t.lossWithout(c) / t.sizeOf(c)
			if len(t.queue) > 0 && loss < t.queue[0].loss/2 || loss <= leastLoss {
				heap.Push(&t.queue, queued{c, loss})
				t.lend(c)
				continue
			}
			t.keep(c)
		}
		t.passOn(c)
	}
	for _, c := range t.kept {
		c.steps = t.stepsOf(c)
	}
	// Most nodes name only older ones.
	slices.SortFunc(t.kept, func(a, b *candidate) int { return int(a.born - b.born) })
}

// lossWithout finds a node's best stand-in, and returns how much that lacks. A small lack mostly falls
// where the evader has a better move anyway, while it is sure to make for a deep hole. So depth counts twice.
func (t *trimmer) lossWithout(c *candidate) (least float32) {
	if c.place >= 0 {
		return c.reach[0] * c.post.worth[c.place]
	}
	const leastHole = 0.02
	c.standIn, least = nil, (1+leastHole)*t.dot(c.reach, c.worth)
	for _, other := range slices.Backward(c.post.kept) {
		loss := float32(0)
		for place, weight := range c.reach {
			if lack := c.worth[place] - other.worth[place]; lack > 0 {
				if loss += weight * lack * (leastHole + lack/c.worth[place]); loss >= least {
					break
				}
			}
		}
		if loss < least {
			c.standIn, least = other, loss
		}
	}
	return least
}

func (t *trimmer) keep(c *candidate) {
	const sizePerState = 2
	if len(c.post.kept) == 0 && c.place < 0 {
		t.size += sizePerState * len(c.team.hidden)
	}
	c.isKept, c.standIn = true, c
	clear(c.passed)
	t.kept, t.size = append(t.kept, c), t.size+int(t.sizeOf(c))
	if c.place < 0 {
		c.post.kept = append(c.post.kept, c)
	}
}

// lend hands a node's new reach to its stand-in, whose own successors must then serve it too.
func (t *trimmer) lend(c *candidate) {
	if c.standIn != nil {
		for place, weight := range c.reach {
			t.spread[place], c.passed[place] = weight-c.passed[place], weight
		}
		t.addReach(c.standIn, 1, t.spread)
	}
}

// passOn hands a node's new reach to those that follow. The evader may take any edge, so each carries all of it.
func (t *trimmer) passOn(c *candidate) {
	if slices.Equal(c.reach, c.passed) {
		return
	}
	clear(t.spread)
	for i, weight := range c.reach {
		if weight -= c.passed[i]; weight > 0 {
			for _, e := range t.edgesFrom(max(c.place, int32(i))) {
				t.spread[e.to] = max(t.spread[e.to], weight)
			}
		}
	}
	copy(c.passed, c.reach)
	for _, choice := range c.choices {
		t.arrive(choice.move.to, choice.next, float32(t.discount)*choice.chance, t.spread)
	}
}

// stepsOf also rounds the chances to few digits, which pack well.
func (t *trimmer) stepsOf(c *candidate) (steps []step) {
	const quantum = 0x1p-15
	var chances []float64
	for _, choice := range c.choices {
		s := step{move: choice.move, to: t.postOf(choice.move.to)}
		if next := t.candidates[choice.next]; next != nil {
			s.next = t.standInFor(next)
		}
		i := slices.IndexFunc(steps, func(other step) bool { return other == s })
		if i < 0 {
			i, steps, chances = len(steps), append(steps, s), append(chances, 0)
		}
		chances[i] += float64(choice.chance)
	}
	vector.Normalise(chances)
	vector.RoundChances(chances, quantum)
	for i := range steps {
		steps[i].chance = chances[i]
	}
	return steps
}

// standInFor returns a kept node itself, and for any other the best of those that were kept, or nil.
func (t *trimmer) standInFor(c *candidate) *candidate {
	if !c.isKept && !c.isReplaced {
		t.lossWithout(c)
		c.isReplaced = true
	}
	return c.standIn
}
