package controller

import (
	"container/heap"
	"math"
	"slices"

	"quarry/strategy/internal/vector"
)

// A trimmer cuts the nodes down to the size of a plan. The trials leave many that differ little. It goes through those
// that play reaches, the likeliest first, and keeps one only if none that it has kept can stand in for it.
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
	// The discounted chance of the likeliest way to it, if the evader helps: by place, or for a sighting in the one number.
	reach field
	// Its reach when that was last passed on, to the nodes that follow it or to one that stands in for it.
	passed     field
	queuedAt   float32 // the reach with which it is in the queue, or 0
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
	reach float32
}

type queue []queued

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].reach > q[j].reach }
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

// arrive raises to weights, at a team's places, the reach of a node of its pool and of its sightings.
func (t *trimmer) arrive(at *team, next *node, factor float32, weights field) {
	for _, n := range t.postOf(at).sightings {
		if weight := factor * weights[n.place]; weight > 0 {
			c := t.candidate(n)
			c.reach[0] = max(c.reach[0], weight)
			t.enqueue(c)
		}
	}
	if next != nil && slices.ContainsFunc(at.hidden, func(place int32) bool { return weights[place] > 0 }) {
		t.addReach(t.candidate(next), factor, weights)
	}
}

func (t *trimmer) addReach(c *candidate, factor float32, weights field) {
	for _, place := range c.team.hidden {
		if weight := factor * weights[place]; weight > c.reach[place] {
			c.reach[place] = weight
		}
	}
	t.enqueue(c)
}

// enqueue has a node looked at again, if its reach has grown by much at some place.
func (t *trimmer) enqueue(c *candidate) {
	const much, leastReach = 4, 1e-16
	fresh := float32(0)
	for place, weight := range c.reach {
		if weight > much*c.passed[place] && weight > fresh {
			fresh = weight
		}
	}
	if fresh > max(much*c.queuedAt, leastReach) {
		c.queuedAt = fresh
		heap.Push(&t.queue, queued{c, fresh})
	}
}

// trim keeps nodes, and gives each its steps. It gives up if they come to more than size. A stand-in may lack so much,
// and more where play seldom goes. But it is never all the same to leave a hole: the evader would make for it.
func (t *trimmer) trim(tolerance float32, size int) (fits bool) {
	const seldom = 0.2 // the power of the reach by which the tolerance grows
	const hole = 0.3
	for len(t.queue) > 0 {
		top := heap.Pop(&t.queue).(queued)
		c := top.candidate
		if c.queuedAt != top.reach {
			continue // it was queued again since
		}
		if c.queuedAt = 0; !c.isKept {
			if t.lack(c) <= min(tolerance/float32(math.Pow(float64(slices.Max(c.reach)), seldom)), hole) {
				t.lend(c)
				continue
			}
			if t.keep(c); t.size > size {
				return false
			}
		}
		t.passOn(c)
	}
	for _, c := range t.kept {
		c.steps = t.stepsOf(c)
	}
	// Most nodes name only older ones.
	slices.SortFunc(t.kept, func(a, b *candidate) int { return int(a.born - b.born) })
	return true
}

// lack finds a node's best stand-in, and returns about what share of its worth that lacks. A small lack mostly falls
// where the evader has a better move anyway, while it is sure to make for a deep hole. So depth counts twice.
func (t *trimmer) lack(c *candidate) float32 {
	if c.place >= 0 {
		return 1
	}
	const leastHole = 0.1
	all := (1 + leastHole) * t.dot(c.reach, c.worth)
	if c.standIn = nil; all == 0 {
		return 0
	}
	least := all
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
	return least / all
}

func (t *trimmer) keep(c *candidate) {
	const record, perState = 40, 2 // about how many numbers they add to a plan
	c.isKept, c.standIn = true, c
	clear(c.passed)
	t.kept, t.size = append(t.kept, c), t.size+record
	if c.place >= 0 {
		return
	}
	if len(c.post.kept) == 0 {
		t.size += perState * len(c.team.hidden)
	}
	c.post.kept, t.size = append(c.post.kept, c), t.size+len(c.team.hidden)
}

// lend hands a node's new reach to its stand-in, whose own successors must then serve it too.
func (t *trimmer) lend(c *candidate) {
	if copy(c.passed, c.reach); c.standIn != nil {
		t.addReach(c.standIn, 1, c.reach)
	}
}

// passOn hands a node's new reach to those that follow. The evader may take any edge, so each carries all of it.
func (t *trimmer) passOn(c *candidate) {
	if slices.Equal(c.reach, c.passed) {
		return
	}
	clear(t.spread)
	for i, weight := range c.reach {
		if weight > c.passed[i] {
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
		s := step{move: choice.move, to: t.postOf(choice.move.to), next: t.standInFor(t.candidates[choice.next])}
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
	if c == nil {
		return nil
	}
	if !c.isKept && !c.isReplaced {
		t.lack(c)
		c.isReplaced = true
	}
	return c.standIn
}
