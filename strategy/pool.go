package strategy

import (
	"sync"

	"quarry/strategy/internal/vector"
)

// An entry is an alpha or a point: a vector that a pool can score.
type entry interface {
	comparable
	coordinates() []float64
	place() *label
}

// A pool holds a block's alphas or its points. It keeps each coordinate of all
// its entries side by side, so that scoring them touches only the coordinates
// that have weight. It is safe for concurrent use.
type pool[E entry] struct {
	mutex   sync.RWMutex
	entries []E
	table   []float64
	stride  int
}

func (p *pool[E]) add(e E) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.entries = append(p.entries, e)
	if len(p.entries) > p.stride {
		p.grow()
	} else {
		p.write(len(p.entries) - 1)
	}
}

func (p *pool[E]) write(i int) {
	for k, x := range p.entries[i].coordinates() {
		p.table[k*p.stride+i] = x
	}
}

func (p *pool[E]) grow() {
	n := len(p.entries)
	p.stride = vector.Pad(n+n/3) | vector.Lanes
	p.table = make([]float64, p.stride*len(p.entries[0].coordinates()))
	for i := range p.entries {
		p.write(i)
	}
}

// all returns the entries. The caller must not change the slice.
func (p *pool[E]) all() []E {
	p.mutex.RLock()
	defer p.mutex.RUnlock()
	return p.entries
}

type scored[E entry] struct {
	entry E
	score float64
}

// A ranking is the working memory for finding the best entries of pools.
type ranking[E entry] struct {
	terms  []vector.Term
	scores []float64
	best   []scored[E]
}

// top returns, best first, up to count entries whose product with weights
// exceeds threshold. The result holds until the next call.
func (r *ranking[E]) top(p *pool[E], weights []float64, threshold float64, count int) []scored[E] {
	p.mutex.RLock()
	entries := p.entries
	r.terms = r.terms[:0]
	for k, weight := range weights {
		if weight != 0 {
			r.terms = append(r.terms, vector.Term{Offset: k * p.stride, Factor: weight})
		}
	}
	r.scores = zeroed(r.scores, vector.Pad(len(entries)))
	vector.Combine(r.scores, p.table, r.terms)
	p.mutex.RUnlock()

	best := r.best[:0]
	// New entries tend to be the best, so starting with them raises the threshold soonest.
	for i := len(entries) - 1; i >= 0; i-- {
		score := r.scores[i]
		if score <= threshold {
			continue
		}
		if len(best) < count {
			best = append(best, scored[E]{})
		}
		at := len(best) - 1
		for ; at > 0 && best[at-1].score < score; at-- {
			best[at] = best[at-1]
		}
		best[at] = scored[E]{entries[i], score}
		if len(best) == count {
			threshold = best[count-1].score
		}
	}
	r.best = best
	return best
}
