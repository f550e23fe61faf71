package roadmap

import (
	"math"
	"slices"

	"quarry/cmd/quarry/internal/survey/internal/raster"
	"quarry/internal/geometry"
)

// A room must have a place in its heart.
type room struct {
	heart  []int // those of its cells that the robot can get to
	middle int
}

// reachRooms takes the farthest room first, so that the spur to it runs down the corridors, and the others join that.
func (n *network) reachRooms() {
	n.findRooms()
	waiting := make([]int, len(n.rooms))
	for i := range waiting {
		waiting[i] = i
	}
	for len(waiting) > 0 {
		next := raster.Best(waiting, func(i int) float64 { return float64(n.routes[n.rooms[i].middle].cost) })
		waiting = slices.DeleteFunc(waiting, func(i int) bool { return i == next })
		r := n.rooms[next]
		crossing := slices.DeleteFunc(slices.Clone(r.heart), func(cell int) bool { return !n.holds(cell) })
		if len(crossing) == 0 {
			n.reach(r.middle, mark{})
		} else {
			n.reach(raster.Best(crossing, func(cell int) float64 { return n.roominess(cell) - 0.2*n.Distance(cell, r.middle) }), mark{})
		}
	}
}

func (n *network) findRooms() {
	narrowest := max(0.9, 2*n.radius+0.3)
	// The floor as it would be with no small obstacles.
	open := raster.Flood(n.floor.Cells[:1], n.Sides(), make([]bool, len(n.has)), func(cell int) bool { return float64(n.openness[cell]) > n.radius })
	n.roomOf = make([]int32, len(n.has))
	for _, found := range n.Rooms(open, n.openness, narrowest) {
		heart := slices.DeleteFunc(found.Heart, func(cell int) bool { return !n.has[cell] })
		if len(heart) == 0 {
			continue
		}
		centre := n.Middle(heart)
		middle := raster.Best(heart, func(cell int) float64 {
			return 2*n.roominess(cell) + min(float64(n.openness[cell])/(0.45*found.Width), 1) - 0.05*n.Distance(cell, centre)
		})
		if n.room(middle) < 2*spare {
			continue
		}
		n.rooms = append(n.rooms, room{heart, middle})
		for _, cell := range heart {
			n.roomOf[cell] = int32(len(n.rooms))
		}
	}
}

// reachDeadEnds adds a spur into each aisle, corridor's end and wing that lies deep beyond the network.
func (n *network) reachDeadEnds() {
	least := float32(max(n.grain.deadEnd, n.apart()))
	shallow := func(cell int) bool { return n.routes[cell].depth <= least || n.room(cell) < 2*spare }
	for deep := slices.DeleteFunc(slices.Clone(n.floor.Cells), shallow); len(deep) > 0; deep = slices.DeleteFunc(deep, shallow) {
		tip := raster.Best(deep, func(cell int) float64 { return float64(n.routes[cell].depth) })
		// The tip is in a corner, so the place stands back from it.
		back := slices.DeleteFunc(n.home(tip), func(cell int) bool { return n.routes[cell].depth < n.routes[tip].depth-0.5*least })
		n.reach(raster.Best(back, func(cell int) float64 { return n.roominess(cell) - 0.2*n.Distance(cell, tip) }), mark{purpose: deadEnd})
		deep = slices.DeleteFunc(deep, func(cell int) bool { return cell == tip })
	}
}

// reachDocks takes the docks that are farthest from the network first, so that a row of them shares one spur.
func (n *network) reachDocks(docks []geometry.Vec) {
	at := map[int]geometry.Vec{}
	var cells []int
	for _, p := range docks {
		cell := raster.Best(n.Near(p, 3*n.Pitch), func(cell int) float64 {
			_, taken := at[cell]
			if taken || !n.has[cell] {
				return math.Inf(-1)
			}
			if n.clearanceOf(p, n.Centre(cell)) <= n.radius {
				return -1 - p.Distance(n.Centre(cell))
			}
			return -p.Distance(n.Centre(cell))
		})
		if cell >= 0 {
			at[cell], cells = p, append(cells, cell)
		}
	}
	slices.SortStableFunc(cells, func(a, b int) int { return int(n.routes[b].cost - n.routes[a].cost) })
	for _, cell := range cells {
		n.reach(cell, mark{dock, at[cell]})
	}
}
