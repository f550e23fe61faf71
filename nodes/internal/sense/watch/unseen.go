package watch

import (
	"math"
	"time"

	"quarry/internal/tiles"
)

// A forecast is where the intruder may be at one scan, and so where it may be before and after.
type forecast struct {
	time    time.Duration
	reached []tiles.Set // within so many cells' walk; the first is the scan's own
	spare   []tiles.Set
	full    bool // the last cannot grow
}

// within returns what can be reached by crossing some number of cells.
func (f *forecast) within(cells int, floor tiles.Set) tiles.Set {
	const mostKept = 32 // after so long a silence, the intruder may be on any floor that is joined
	for len(f.reached) <= cells && !f.full {
		last, next := f.reached[len(f.reached)-1], f.newSet(floor.Board)
		if len(f.reached) < mostKept {
			f.full = !next.Grow(last, floor)
		} else {
			clear(next.Words)
			new(tiles.Flooder).Flood(next, floor, last.Patch(), math.MaxInt)
			f.full = true
		}
		f.reached = append(f.reached, next)
	}
	return f.reached[min(cells, len(f.reached)-1)]
}

func (f *forecast) newSet(board tiles.Board) tiles.Set {
	last := len(f.spare) - 1
	if last < 0 {
		return board.NewSet()
	}
	set := f.spare[last]
	f.spare = f.spare[:last]
	return set
}

func (f *forecast) restart(at time.Duration, unseen tiles.Set) {
	f.spare = append(f.spare, f.reached...)
	first := f.newSet(unseen.Board)
	copy(first.Words, unseen.Words)
	f.time, f.reached, f.full = at, append(f.reached[:0], first), false
}

// Whereabouts are where the intruder may be.
//
// Each laser's last scan has a forecast, and the intruder is within all of them. So a walk is rounded up to whole cells
// once between two scans of a laser, however many other lasers scan between, and the scans may come in any order.
type whereabouts struct {
	cellsPerSecond float64
	floor          tiles.Set
	forecasts      []forecast // one for each robot
	unseen         tiles.Set  // at the scan that came last
	neverSeen      tiles.Set  // of the map's floor, whatever stands on it
}

func newWhereabouts(g *Ground, floor tiles.Set, robots int) whereabouts {
	return whereabouts{g.rules.Speed / g.side, floor, make([]forecast, robots), floor.Clone(), g.floor.cells.Clone()}
}

// spreadTo makes unseen what it is at some time, before a scan of that time.
func (w *whereabouts) spreadTo(at time.Duration) {
	const jitter = 0.01 // of a cell
	copy(w.unseen.Words, w.floor.Words)
	for i := range w.forecasts {
		f := &w.forecasts[i]
		if len(f.reached) > 0 {
			cells := math.Ceil((at-f.time).Abs().Seconds()*w.cellsPerSecond - jitter)
			w.unseen.Intersect(f.within(int(min(cells, math.MaxInt32)), w.floor))
		}
	}
}

// record keeps unseen as a robot's scan has left it.
func (w *whereabouts) record(robot int, at time.Duration) {
	w.forecasts[robot].restart(at, w.unseen)
	for tile, floor := range w.floor.Words {
		w.neverSeen.Words[tile] &= w.unseen.Words[tile] | ^floor
	}
}

// setFloor takes a change in what stands on the floor. What is uncovered, and was never seen, is unseen.
func (w *whereabouts) setFloor(floor tiles.Set) {
	amend := func(set tiles.Set) {
		for tile, word := range floor.Words {
			set.Words[tile] = (set.Words[tile] | w.neverSeen.Words[tile]) & word
		}
	}
	w.floor = floor
	amend(w.unseen)
	for i := range w.forecasts {
		f := &w.forecasts[i]
		if len(f.reached) > 0 {
			amend(f.reached[0])
			f.restart(f.time, f.reached[0])
		}
	}
}
