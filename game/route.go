package game

import (
	"fmt"
	"math/bits"
	"slices"

	"quarry/game/internal/routegraph"
	"quarry/internal/geometry"
)

// routes is the rules of a route game. The geometry and the network are asked
// once, about the places, and a stage is then only a few look-ups.
type routes struct {
	*Arena
	index     routegraph.Index
	at        []Point    // by place
	next      [][]int    // by place and move: where it leads
	class     []int      // by place: what the network makes of it
	offered   []int      // by the network's class: the most moves at a place of that class
	visible   placePairs // from a pursuer's place to the evader's
	caught    placePairs
	classBits int // the width of one of the network's classes in a percept
}

// placePairs is a symmetric relation between places.
type placePairs struct {
	places int
	holds  []bool
}

func (p *placePairs) has(i, j int) bool { return p.holds[i*p.places+j] }

func pairsWhere(places []Point, related func(p, q Point) bool) placePairs {
	n := len(places)
	pairs := placePairs{n, make([]bool, n*n)}
	for i := range n {
		for j := i; j < n; j++ {
			holds := related(places[i], places[j])
			pairs.holds[i*n+j], pairs.holds[j*n+i] = holds, holds
		}
	}
	return pairs
}

func newRoutes(a *Arena) (*routes, error) {
	classes := a.network.Classes()
	if classes > maxRouteClasses {
		return nil, fmt.Errorf("the network has %d classes, and the limit in a route game is %d", classes, maxRouteClasses)
	}
	r := &routes{
		Arena: a, index: routegraph.NewIndex(a.graph), at: a.places(),
		offered: slices.Repeat([]int{1}, classes), classBits: bits.Len(uint(classes - 1)),
	}
	for i, place := range a.graph.Places {
		next := []int{i}
		for _, edge := range place.Edges {
			next = append(next, a.graph.Edges[edge].To)
		}
		class := a.network.Classify(place.At.X, place.At.Y)
		r.next, r.class, r.offered[class] = append(r.next, next), append(r.class, class), max(r.offered[class], len(next))
	}
	r.visible, r.caught = pairsWhere(r.at, r.inSight), pairsWhere(r.at, r.inReach)
	return r, nil
}

func (r *routes) inClearLine(p, q Point, farthest float64) bool {
	return farthest > 0 && p.Distance(q) <= farthest+geometry.Hair && r.floor.Solid.Clear(p, q, 0)
}

func (r *routes) inSight(p, q Point) bool { return r.inClearLine(p, q, r.floor.Grid.Sight) }

func (r *routes) inReach(p, q Point) bool { return p == q || r.inClearLine(p, q, r.capture.Radius) }

func (r *routes) catches(pursuer, evader Point) bool {
	if i, j := r.index.Place(pursuer), r.index.Place(evader); i >= 0 && j >= 0 {
		return r.caught.has(i, j)
	}
	return r.inReach(pursuer, evader)
}

// edge returns the edge that a move takes, or nil if it waits.
func (r *routes) edge(from Point, move int) *Edge {
	if place := r.index.Place(from); place >= 0 && move > 0 && move < len(r.next[place]) {
		return &r.graph.Edges[r.graph.Places[place].Edges[move-1]]
	}
	return nil
}

func (r *routes) moves(_ int, from Point) int {
	if place := r.index.Place(from); place >= 0 {
		return len(r.next[place])
	}
	return 1
}

// mostMoves allows for waiting, and for an edge to every other place.
func (r *routes) mostMoves(int) int { return len(r.at) }

func (r *routes) displacement(robot int, from Point, move int) Point {
	return r.destination(robot, from, move).Sub(from)
}

func (r *routes) destination(_ int, from Point, move int) Point {
	if edge := r.edge(from, move); edge != nil {
		return r.at[edge.To]
	}
	return from
}

func (r *routes) path(_ int, from Point, move int) []Point {
	if edge := r.edge(from, move); edge != nil {
		return slices.Clone(edge.Path)
	}
	return []Point{from}
}

// A placing is each robot's place, by index.
type placing [maxPursuers + 1]int

// placesIn reports false if some robot is at no place.
func (r *routes) placesIn(s State) (places placing, ok bool) {
	for robot := range r.robots {
		if places[robot] = r.index.Place(position(s, robot)); places[robot] < 0 {
			return places, false
		}
	}
	return places, true
}

// after returns the place to which a move leads. A surplus move waits.
func (r *routes) after(place, move int) int {
	if next := r.next[place]; move < len(next) {
		return next[move]
	}
	return place
}

func (r *routes) step(s State, pursuerAction, evaderAction int) (reward float64, next []Outcome) {
	from, ok := r.placesIn(s)
	if !ok {
		return 0, nil
	}
	var legs legs
	evader, headOn := r.Pursuers(), 0
	goal := r.after(from[evader], evaderAction)
	legs[evader] = [2]Point{r.at[from[evader]], r.at[goal]}
	for pursuer, place := range from[:evader] {
		if r.caught.has(place, from[evader]) {
			reward = r.capture.Reward
			if r.capture.EndsGame {
				return reward, nil
			}
		}
		moves := r.offered[r.class[place]]
		to := r.after(place, pursuerAction%moves)
		pursuerAction /= moves
		legs[pursuer] = [2]Point{r.at[place], r.at[to]}
		if place == goal && to == from[evader] {
			headOn |= 1 << pursuer
		}
	}
	return reward, r.outcomes(&legs, headOn)
}
