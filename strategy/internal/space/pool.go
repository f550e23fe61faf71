package space

import (
	"math"
	"slices"
	"sync"

	"quarry/strategy/internal/vector"
)

// An Entry is an alpha or a point: a vector that a pool can score.
type Entry interface {
	comparable
	Coordinates() []float64
	Place() *Label
	Home() *Block
}

// A Pool holds a block's alphas or its points. It keeps each coordinate of all
// its entries side by side, so that scoring them touches only the coordinates
// that have weight. It lays them out so only once it is first scored. It is safe for concurrent use.
type Pool[E Entry] struct {
	mutex     sync.RWMutex
	entries   []E
	table     []float64
	stride    int
	additions int
}

// Add puts an entry in the pool. It must not change from then on.
func (p *Pool[E]) Add(e E) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.entries = append(p.entries, e)
	p.additions++
	if len(p.entries) <= p.stride {
		p.write(len(p.entries) - 1)
	} else if p.stride > 0 {
		p.grow()
	}
}

func (p *Pool[E]) write(i int) {
	for k, x := range p.entries[i].Coordinates() {
		p.table[k*p.stride+i] = x
	}
}

func (p *Pool[E]) grow() {
	n := len(p.entries)
	p.stride = vector.Pad(n+n/3) | vector.Lanes
	p.table = make([]float64, p.stride*len(p.entries[0].Coordinates()))
	for i := range p.entries {
		p.write(i)
	}
}

// lockToScore takes the lock for reading, with the entries laid out.
func (p *Pool[E]) lockToScore() {
	for p.mutex.RLock(); p.stride == 0 && len(p.entries) > 0; p.mutex.RLock() {
		p.mutex.RUnlock()
		p.mutex.Lock()
		if p.stride == 0 && len(p.entries) > 0 {
			p.grow()
		}
		p.mutex.Unlock()
	}
}

// Remove takes out the entries that are unwanted. Those that rest on them still hold.
func (p *Pool[E]) Remove(unwanted func(E) bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.entries = slices.DeleteFunc(slices.Clone(p.entries), unwanted) // readers may still hold the old list
	for i := 0; p.stride > 0 && i < len(p.entries); i++ {
		p.write(i)
	}
}

// Additions returns how many entries have ever been added.
func (p *Pool[E]) Additions() int {
	p.mutex.RLock()
	defer p.mutex.RUnlock()
	return p.additions
}

// All returns the entries. The caller must not change the slice.
func (p *Pool[E]) All() []E {
	p.mutex.RLock()
	defer p.mutex.RUnlock()
	return p.entries
}

// A Scored is an entry, and its product with some weights.
type Scored[E Entry] struct {
	Entry E
	Score float64
}

// A Ranking is the working memory for finding the best entries of pools.
type Ranking[E Entry] struct {
	terms  []vector.Term
	scores []float64
	best   []Scored[E]
	// Work is about how many nanoseconds the ranking has cost so far.
	Work int64
}

// Top returns, best first, up to count entries whose product with weights
// exceeds threshold. The result holds until the next call.
func (r *Ranking[E]) Top(p *Pool[E], weights []float64, threshold float64, count int) []Scored[E] {
	entries := r.score(p, weights)
	best := r.best[:0]
	// New entries tend to be the best, so starting with them raises the threshold soonest.
	for i := len(entries) - 1; i >= 0; i-- {
		score := r.scores[i]
		if score <= threshold {
			continue
		}
		if len(best) < count {
			best = append(best, Scored[E]{})
		}
		at := len(best) - 1
		for ; at > 0 && best[at-1].Score < score; at-- {
			best[at] = best[at-1]
		}
		best[at] = Scored[E]{entries[i], score}
		if len(best) == count {
			threshold = best[count-1].Score
		}
	}
	r.best = best
	return best
}

func (r *Ranking[E]) score(p *Pool[E], weights []float64) []E {
	p.lockToScore()
	defer p.mutex.RUnlock()
	entries := p.entries
	r.terms = r.terms[:0]
	for k, weight := range weights {
		if weight != 0 {
			r.terms = append(r.terms, vector.Term{Offset: k * p.stride, Factor: weight})
		}
	}
	r.scores = vector.Zeroed(r.scores, vector.Pad(len(entries)))
	vector.Combine(r.scores, p.table, r.terms)
	r.Work += int64(len(entries)*(len(r.terms)+6)/6 + 4*len(weights) + 50)
	return entries
}

// Best returns the entry whose product with weights is greatest, and that product. An empty pool gives nil and 0.
func (r *Ranking[E]) Best(p *Pool[E], weights []float64) Scored[E] {
	if top := r.Top(p, weights, math.Inf(-1), 1); len(top) > 0 {
		return top[0]
	}
	return Scored[E]{}
}
