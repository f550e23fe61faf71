package survey

import "slices"

// hidden returns those of the cells that no viewpoint has in a clear line.
func (g *grid) hidden(cells, viewpoints []int) []int {
	seen := make([]bool, len(g.solid))
	for _, from := range viewpoints {
		g.look(from, func(cell int) { seen[cell] = true })
	}
	return slices.DeleteFunc(slices.Clone(cells), func(cell int) bool { return seen[cell] })
}

func (f *floor) coverage(hidden []int) float64 {
	return 1 - float64(len(hidden))/float64(len(f.reachable))
}

// cover adds places from which hidden floor is seen, for as long as they show enough of it.
func (l *layout) cover() {
	const (
		enough, leastGain = 0.93, 0.0005 // shares of the floor
		worthwhileGain    = 0.008
	)
	for hidden := l.hidden(l.reachable, l.places); len(hidden) > 0; {
		cell := l.viewpoint(hidden)
		if cell < 0 {
			return
		}
		rest := l.hidden(hidden, []int{cell})
		gain := l.coverage(rest) - l.coverage(hidden)
		if gain < leastGain || gain < worthwhileGain && l.coverage(hidden) >= enough || !l.add(cell) {
			return
		}
		hidden = rest
	}
}

// viewpoint returns a roomy cell, away from the places, that sees much of the
// hidden floor, or -1. A sample of that floor votes for the cells that it sees.
func (l *layout) viewpoint(hidden []int) int {
	const voters = 60
	votes, lastVoter := make([]uint8, len(l.solid)), make([]int32, len(l.solid))
	for i := 0; i < len(hidden); i += len(hidden)/voters + 1 {
		l.look(hidden[i], func(cell int) {
			if lastVoter[cell] != int32(hidden[i]) {
				votes[cell], lastVoter[cell] = votes[cell]+1, int32(hidden[i])
			}
		})
	}
	return l.choose(l.standing, -1, func(cell int) float64 {
		away := l.metres(l.routes[cell].cost)
		return float64(votes[cell]) * l.roominess(cell) * away / (away + l.apart())
	})
}
