package intruder

import (
	"iter"
	"slices"
)

// Lengths on the lattice are whole numbers of ticks. A slant is rounded up, so that nobody outruns their speed.
const straight, slant = 12, 17

func ticks(metres float64) int32 { return int32(metres/spacing*straight + 1e-6) }

// routes finds shortest ways on a floor, and keeps its memory from one search to the next.
type routes struct {
	floor   *Floor
	visits  []visit
	round   int32
	buckets [slant + 1][]node // by distance, round and round
}

type visit struct {
	round, distance int32
	from            node // itself, at a source
}

func newRoutes(f *Floor) *routes { return &routes{floor: f, visits: make([]visit, len(f.open))} }

// spread yields the nodes within a distance of the sources, the nearest first. It enters only those that may be entered.
func (r *routes) spread(sources []node, farthest int32, mayEnter func(from, to node) bool) iter.Seq[node] {
	return func(yield func(node) bool) {
		r.round++
		for i := range r.buckets {
			r.buckets[i] = r.buckets[i][:0]
		}
		for _, n := range sources {
			r.offer(n, n, 0)
		}
		for distance, idle := int32(0), 0; distance <= farthest && idle <= slant; distance, idle = distance+1, idle+1 {
			bucket := &r.buckets[distance%(slant+1)]
			for _, n := range *bucket {
				if r.visits[n].distance != distance {
					continue
				}
				if idle = 0; !yield(n) {
					return
				}
				r.leave(n, farthest, mayEnter)
			}
			*bucket = (*bucket)[:0]
		}
	}
}

func (r *routes) leave(n node, farthest int32, mayEnter func(from, to node) bool) {
	for way, offset := range r.floor.offsets {
		to, distance := n+offset, r.visits[n].distance+straight
		if way >= 4 {
			distance += slant - straight
		}
		if r.floor.open[n]&(1<<way) == 0 || distance > farthest {
			continue
		}
		shorter := r.visits[to].round != r.round || distance < r.visits[to].distance
		if shorter && (mayEnter == nil || mayEnter(n, to)) {
			r.offer(n, to, distance)
		}
	}
}

func (r *routes) offer(from, to node, distance int32) {
	r.visits[to] = visit{r.round, distance, from}
	bucket := &r.buckets[distance%(slant+1)]
	*bucket = append(*bucket, to)
}

// to returns the way, with both ends, to a node that the last spread yielded.
func (r *routes) to(n node) []node {
	route := []node{n}
	for r.visits[n].from != n {
		n = r.visits[n].from
		route = append(route, n)
	}
	slices.Reverse(route)
	return route
}
