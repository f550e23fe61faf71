package driver

import (
	"math"
	"time"
)

// A short window notices a jam at full speed quickly, and a long one a jam at a crawl.
// Each is about twice the last, so that at no speed a robot whose pose has frozen gets far.
var stallWindows = []struct {
	span         time.Duration
	travel, turn float64 // the least commanded motion that is judged
}{
	{350 * time.Millisecond, 0.055, 0.3},
	{700 * time.Millisecond, 0.055, 0.3},
	{1400 * time.Millisecond, 0.05, 0.3},
	{3 * time.Second, 0.04, 0.3},
}

// checkStall takes each reading, and reports whether a robot that is being driven has been found stalled twice in a row.
func (r *response) checkStall(driven bool, jumps float64) bool {
	before := r.stalling
	r.stalling = driven && r.stalled(jumps)
	return before && r.stalling
}

// forgetMotion keeps only the lag.
func (r *response) forgetMotion() { r.trail = r.trail[max(len(r.trail)-1, 0):] }

// stalled reports whether the robot has moved far less than it was told to, however late it obeys.
// A localiser's jumps may cancel a motion of their own size.
func (r *response) stalled(jumps float64) bool {
	const leastShare, step = 0.25, 3 * lagStep
	now := r.ago(0)
	for _, window := range stallWindows {
		begin := r.ago(window.span)
		latest := now.firm.minus(begin.firm)
		travel, turn := latest.Len(), math.Abs(latest.turn)
		for delay := r.patience(); delay > 0 && (travel >= window.travel || turn >= window.turn); delay -= step {
			asked := r.ago(delay).firm.minus(r.ago(delay + window.span).firm)
			travel = min(travel, asked.Dot(latest.Vec)/max(latest.Len(), window.travel))
			turn = min(turn, asked.turn*math.Copysign(1, latest.turn))
		}
		moved := now.measured.minus(begin.measured)
		driven := travel >= window.travel
		if driven && moved.Len() < min(leastShare*travel, travel/2-jumps) || !driven && turn >= window.turn && math.Abs(moved.turn) < leastShare*turn {
			return true
		}
	}
	return false
}

// A progressChecker notices a robot that gets no nearer to its goal, over however many routes.
type progressChecker struct {
	route   uint64
	nearest float64
	idle    time.Duration
}

// idleFor adds some time, and returns how long it is since the robot gained ground.
func (w *progressChecker) idleFor(route uint64, remaining float64, elapsed time.Duration) time.Duration {
	const gain = 0.03
	switch {
	case route != w.route:
		w.route, w.nearest = route, remaining
	case remaining < w.nearest-gain:
		w.nearest, w.idle = remaining, 0
	}
	w.idle += elapsed
	return w.idle
}
