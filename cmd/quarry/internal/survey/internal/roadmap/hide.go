package roadmap

import (
	"cmp"
	"math"
	"slices"
)

// hideInRooms moves the place of each room that has only one edge to where no other place has it in view,
// if there is such a spot. Otherwise the game would clear the room by a glance through its door.
func (g *graph) hideInRooms() {
	var passers []int
	var ends []*place
	for _, p := range g.places {
		if len(p.edges) == 1 && p.purpose == passage && g.isLastInRoom(p) {
			ends = append(ends, p)
		} else {
			passers = append(passers, p.cell)
		}
	}
	if ends == nil {
		return
	}
	seen := g.floor.Sight.Seen(passers, math.Inf(1))
	for _, p := range ends {
		if !seen[p.cell] {
			continue
		}
		if spot := g.hidingSpot(p, seen); spot >= 0 {
			g.moveEnd(p, spot)
		}
	}
}

// hidingSpot returns a near and roomy cell of a place's room that is not seen and has room for two robots, or -1.
func (g *graph) hidingSpot(p *place, seen []bool) int {
	const margin = 0.1 // metres within the hidden floor
	reach := 2.2 * float64(g.openness[p.cell])
	spots := slices.DeleteFunc(g.Near(g.at(p), reach), func(cell int) bool {
		return !g.has[cell] || seen[cell] || float64(g.Clearance[cell]) < g.passing()
	})
	cost := func(cell int) float64 { return g.Distance(cell, p.cell) - 4*g.roominess(cell) }
	slices.SortStableFunc(spots, func(a, b int) int { return cmp.Compare(cost(a), cost(b)) })
	for _, spot := range spots {
		if slices.ContainsFunc(g.Near(g.Centre(spot), margin), func(cell int) bool { return seen[cell] }) {
			continue
		}
		// A line through a door is narrower than at its ends.
		line, open := g.along(p.cell, spot)
		inAnother := g.roomOf[spot] != 0 && g.roomOf[spot] != g.roomOf[p.cell]
		if open && !inAnother && line.clearance+g.Pitch >= float64(min(g.Clearance[spot], g.Clearance[p.cell])) {
			return spot
		}
	}
	return -1
}

// moveEnd moves a place that has one edge to a cell in the same room, if the edge then keeps away from the others.
func (g *graph) moveEnd(p *place, cell int) {
	old, moved := p.edges[0], &place{cell: cell, hidesIn: g.roomOf[p.cell]}
	trail := old.trailFrom(old.otherEnd(p))
	turn := slices.IndexFunc(trail, func(from int) bool {
		line, open := g.along(from, cell)
		return open && line.clearance >= g.passing()-g.Pitch
	})
	if turn < 0 {
		return
	}
	e := g.rerouted(old.otherEnd(p), moved, joined(trail[:turn+1], g.cellsAlong([]int{trail[turn], cell})))
	if e.Path.Length() >= g.apart() && g.keepApart([]*edge{e}, []*edge{old}) {
		g.removePlace(p)
		g.places = append(g.places, moved)
		g.add(e)
	}
}
