package game

import (
	"math"

	"quarry/perception"
)

const (
	maxListed = 20_000 // positions of one side
	// With sight every pair of positions takes a proof, which costs more the more classes there are.
	maxPairsTimesClasses = 20_000_000
	maxPairs             = 50_000
)

// Tolerance is how far robots may stand from their positions in the game and
// still get the game's percepts, so that its guarantee holds on the floor.
type Tolerance struct {
	Metres    float64
	Exact     bool  // if not, Metres is a proved lower bound
	Complete  bool  // if not, the positions are too many to list, and Metres is 0
	Positions int   // how many were measured; in a lattice game with sight, pairs of them
	Tightest  Point // the position at which the margin is least
}

func (a *Arena) margins() *perception.Margins {
	a.prepareMargins.Do(func() { a.preparedMargins = a.network.Margins(a.floor.Grid.Bounds) })
	return a.preparedMargins
}

// Margin is how far a pursuer may be from a position, and with sight the
// evader from its own, with no change to the pursuer's class. Unlike the
// tolerance it is known in every game.
func (a *Arena) Margin(pursuer, evader Point) float64 {
	margin := a.marginUpTo(math.Inf(1), pursuer, evader)
	if a.graph != nil && a.Sees(pursuer, evader) {
		margin = a.margins().At(margin, evader)
	}
	return margin
}

func (a *Arena) marginUpTo(limit float64, pursuer, evader Point) float64 {
	if a.networkReadsEvader() {
		return a.margins().At(limit, pursuer, evader)
	}
	return a.margins().At(limit, pursuer)
}

// Tolerance returns the least [Arena.Margin] over all the positions to which
// the robots' moves can take them. The first call works it out.
func (a *Arena) Tolerance() Tolerance {
	a.measureTolerance.Do(func() { a.tolerance = a.leastMargin() })
	return a.tolerance
}

func (a *Arena) leastMargin() Tolerance {
	pursuers := a.reachable(0, a.Pursuers())
	evaders := []Point{{}}
	if a.networkReadsEvader() {
		evaders = a.reachable(a.Pursuers(), len(a.robots))
	} else if a.floor.Grid.Sight > 0 { // the network reads the evader's position as it does a pursuer's
		pursuers = a.reachable(0, len(a.robots))
	}
	if pairs := len(pursuers) * len(evaders); pairs == 0 || pairs > maxPairs ||
		a.networkReadsEvader() && pairs*a.network.Classes() > maxPairsTimesClasses {
		return Tolerance{}
	}
	size := a.floor.Grid.Bounds.Size()
	t := Tolerance{Metres: max(size.X, size.Y), Exact: a.margins().Exact(), Complete: true, Tightest: pursuers[0]}
	for _, pursuer := range pursuers {
		for _, evader := range evaders {
			if a.networkReadsEvader() && a.capture.EndsGame && a.rules.catches(pursuer, evader) {
				continue // nobody acts on this percept
			}
			t.Positions++
			if t.Metres == 0 {
				continue
			}
			if margin := a.marginUpTo(t.Metres, pursuer, evader); margin < t.Metres {
				t.Metres, t.Tightest = margin, pursuer
			}
		}
	}
	return t
}

// reachable lists where the robots from first up to end can stand. It returns
// nil if there are too many such positions.
func (a *Arena) reachable(first, end int) (all []Point) {
	listed := map[Point]bool{}
	for robot := first; robot < end; robot++ {
		var queue []Point
		met := map[Point]bool{}
		meet := func(p Point) {
			if !met[p] {
				met[p], queue = true, append(queue, p)
			}
			if !listed[p] {
				listed[p], all = true, append(all, p)
			}
		}
		for _, p := range a.robots[robot].Starts {
			meet(p)
		}
		for ; len(queue) > 0 && a.robots[robot].Slip < 1; queue = queue[1:] {
			for move := range a.Moves(robot, queue[0]) {
				meet(a.Destination(robot, queue[0], move))
			}
			if len(all) > maxListed {
				return nil
			}
		}
	}
	return all
}
