package roadmap

import (
	"math"
	"slices"

	"quarry/cmd/quarry/internal/survey/internal/raster"
)

// reachViewpoints adds places from which hidden floor is seen, until little is hidden. It reports whether it added any.
func (n *network) reachViewpoints(places []int) (added bool) {
	const mostHidden, leastGain = 0.06, 0.002 // shares of the floor
	sight, all := n.floor.Sight, float64(len(n.floor.Cells))
	for hidden := sight.Hidden(n.floor.Cells, places, math.Inf(1)); float64(len(hidden)) > mostHidden*all; {
		cell := n.viewpoint(hidden, places)
		if cell < 0 {
			break
		}
		rest := sight.Hidden(hidden, []int{cell}, math.Inf(1))
		if float64(len(hidden)-len(rest)) < leastGain*all {
			break
		}
		n.reach(cell, mark{purpose: viewpoint})
		hidden, places, added = rest, append(places, cell), true
	}
	return added
}

// viewpoint returns a roomy cell, away from the places, that sees much of the hidden floor, or -1.
// A sample of that floor votes for the cells that it sees. One on the network costs no spur, and so no junction.
func (n *network) viewpoint(hidden, places []int) int {
	const voters, offTheNetwork = 60, 0.6
	votes, lastVoter := make([]uint8, len(n.has)), make([]int32, len(n.has))
	for i := 0; i < len(hidden); i += len(hidden)/voters + 1 {
		n.floor.Sight.Look(hidden[i], math.Inf(1), func(cell int) {
			if lastVoter[cell] != int32(hidden[i]) {
				votes[cell], lastVoter[cell] = votes[cell]+1, int32(hidden[i])
			}
		})
	}
	highest := 0.0
	return raster.Best(n.floor.Cells, func(cell int) float64 {
		score := float64(votes[cell]) * n.roominess(cell)
		if !n.holds(cell) {
			score *= offTheNetwork
		}
		if score <= highest || n.room(cell) < 2*spare || math.IsInf(float64(n.routes[cell].depth), -1) ||
			slices.ContainsFunc(places, func(place int) bool { return n.Distance(place, cell) < 1.5*n.apart() }) {
			return math.Inf(-1)
		}
		highest = score
		return score
	})
}
