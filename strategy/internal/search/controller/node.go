package controller

import (
	"slices"
	"sync"
	"sync/atomic"
)

const largestPool = 64

// A node is a state of the pursuers' memory. It draws a move, and goes on with the node that it names for that move
// if the evader is then hidden. If it is seen, play goes on with the best node that is known for that sighting.
type node struct {
	team    *team
	place   int32 // at which the evader has just been seen, or -1
	worth   field // as a share of the prize; nil for a sighting, whose worth is in its team's stock
	choices []choice
	born    int64
	used    atomic.Int64 // when a backup last chose it
}

type choice struct {
	move   *move
	next   *node // nil earns nothing from a hidden evader
	chance float32
}

// A stock is what is known of a team at one moment. It never changes.
type stock struct {
	worth     field // at the places where the evader is caught or seen
	sightings []*node
	pool      []pooled // for a hidden evader
}

// A pooled node has its worth beside it, since pricing reads every worth and little else.
type pooled struct {
	*node
	worth field
}

func (s *stock) sighting(place int32) *node {
	for _, n := range s.sightings {
		if n.place == place {
			return n
		}
	}
	return nil
}

// A shelf holds a team's latest stock. Readers need no lock.
type shelf struct {
	writing sync.Mutex
	stock   atomic.Pointer[stock]
}

// offerSighting keeps a node if it is worth more than the one before. So no node that counted on that one loses by it.
func (s *shelf) offerSighting(n *node, worth float32) {
	s.writing.Lock()
	defer s.writing.Unlock()
	old := s.stock.Load()
	if worth <= old.worth[n.place] {
		return
	}
	others := slices.DeleteFunc(slices.Clone(old.sightings), func(other *node) bool { return other.place == n.place })
	better := &stock{slices.Clone(old.worth), append(others, n), old.pool}
	better.worth[n.place] = worth
	s.stock.Store(better)
}

// add puts a node in the pool. In a full one it takes the place of the node that has gone longest unused.
func (s *shelf) add(n *node) {
	s.writing.Lock()
	defer s.writing.Unlock()
	old := s.stock.Load()
	pool := slices.Concat(old.pool, []pooled{{n, n.worth}})
	if len(pool) > largestPool {
		stalest := 0
		for i, other := range old.pool {
			if other.used.Load() < pool[stalest].used.Load() {
				stalest = i
			}
		}
		pool = slices.Delete(pool, stalest, stalest+1)
	}
	s.stock.Store(&stock{old.worth, old.sightings, pool})
}
