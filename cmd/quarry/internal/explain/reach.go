package explain

import (
	"slices"

	"quarry/game"
)

// maxPositions is the most positions that are listed for one robot.
const maxPositions = 2000

// A reach is where one robot can go by itself. Positions are named by index.
type reach struct {
	at     []game.Point
	next   [][]int // where the moves from a position lead, each once
	starts []int   // equally likely
	slips  bool    // whether any move may also leave the robot where it is
}

// reachOf returns nil if the positions are too many to list.
func reachOf(a *game.Arena, robot int, starts []game.Point) *reach {
	slip := a.Robots()[robot].Slip
	r, index := &reach{slips: slip > 0}, map[game.Point]int{}
	number := func(p game.Point) int {
		if _, known := index[p]; !known {
			index[p], r.at = len(r.at), append(r.at, p)
		}
		return index[p]
	}
	for _, p := range starts {
		r.starts = append(r.starts, number(p))
	}
	for len(r.next) < len(r.at) {
		i := len(r.next)
		if len(r.at) > maxPositions {
			return nil
		}
		var next []int
		for move := range a.Moves(robot, r.at[i]) {
			to := i
			if slip < 1 {
				to = number(a.Destination(robot, r.at[i], move))
			}
			if !slices.Contains(next, to) {
				next = append(next, to)
			}
		}
		r.next = append(r.next, next)
	}
	return r
}

// distancesFrom counts moves. What cannot be reached is len(r.at) moves away.
func (r *reach) distancesFrom(positions ...int) []int {
	distances := slices.Repeat([]int{len(r.at)}, len(r.at))
	for _, p := range positions {
		distances[p] = 0
	}
	for queue := slices.Clone(positions); len(queue) > 0; queue = queue[1:] {
		for _, to := range r.next[queue[0]] {
			if distances[to] == len(r.at) {
				distances[to], queue = distances[queue[0]]+1, append(queue, to)
			}
		}
	}
	return distances
}

// A pursuer is a reach, set against the evader's.
type pursuer struct {
	*reach
	catches [][]bool // by its position, and then the evader's
}

func pursuerOf(a *game.Arena, own, evader *reach) pursuer {
	p := pursuer{reach: own}
	state := a.StateOf(make([]game.Point, a.Pursuers()+1))
	stand := func(robot int, at game.Point) { state.Env[2*robot], state.Env[2*robot+1] = at.X, at.Y }
	for _, at := range own.at {
		for robot := range a.Pursuers() { // all catch by one rule
			stand(robot, at)
		}
		catches := make([]bool, len(evader.at))
		for e, at := range evader.at {
			stand(a.Pursuers(), at)
			catches[e] = a.Captured(state)
		}
		p.catches = append(p.catches, catches)
	}
	return p
}

// refuge returns the evader's positions at which no pursuer can ever catch
// it, and among which it can stay.
func refuge(pursuers []pursuer, evader *reach) (positions []int) {
	safe := slices.Repeat([]bool{true}, len(evader.at))
	for _, p := range pursuers {
		for _, catches := range p.catches {
			for e, caught := range catches {
				safe[e] = safe[e] && !caught
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for e, next := range evader.next {
			if safe[e] && !slices.ContainsFunc(next, func(to int) bool { return safe[to] }) {
				safe[e], changed = false, true
			}
		}
	}
	for e := range safe {
		if safe[e] {
			positions = append(positions, e)
		}
	}
	return positions
}

// earliestCapture is a number of moves before which no capture is possible, or -1 if none ever is.
func earliestCapture(pursuers []pursuer, evader *reach) int {
	earliest, evaderMoves := -1, evader.distancesFrom(evader.starts...)
	for _, p := range pursuers {
		for own, moves := range p.distancesFrom(p.starts...) {
			for e, caught := range p.catches[own] {
				if both := max(moves, evaderMoves[e]); caught && (earliest < 0 || both < earliest) {
					earliest = both
				}
			}
		}
	}
	return earliest
}
