package driver

import (
	"math"
	"sort"
	"time"

	"quarry/nodes/internal/nav"
)

// A stallWatch compares how a robot was told to move with how it did.
type stallWatch struct {
	trail   []mark
	strikes int
}

type mark struct {
	clock    time.Duration
	measured nav.Pose
	// The integrals of the commands; the first is in the robot's own frame.
	travel nav.Vec
	turn   float64
}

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

// stalled takes a reading, with the command that was in force before it.
func (w *stallWatch) stalled(clock time.Duration, pose nav.Pose, command nav.Velocity) bool {
	const leastShare, proof = 0.25, 2
	now := mark{clock: clock, measured: pose}
	if len(w.trail) > 0 {
		last := w.trail[len(w.trail)-1]
		seconds := (clock - last.clock).Seconds()
		now.travel, now.turn = last.travel.Add(command.Linear.Scale(seconds)), last.turn+command.Turn*seconds
	}
	w.trail = append(w.trail[max(w.before(clock-3*stallWindows[len(stallWindows)-1].span), 0):], now)

	stalled := false
	for _, window := range stallWindows {
		// The same must have been asked in the window before, or delay would pass for a jam.
		first := w.before(clock - 2*window.span)
		if first < 0 {
			continue
		}
		early, middle := w.trail[first], w.trail[w.before(clock-window.span)]
		travel, turn := now.travel.Sub(middle.travel), now.turn-middle.turn
		askedToDrive := travel.Len() >= window.travel && middle.travel.Sub(early.travel).Dot(travel) >= travel.Dot(travel)/2
		askedToTurn := math.Abs(turn) >= window.turn && (middle.turn-early.turn)*turn >= turn*turn/2
		driven, turned := w.reach(middle)
		stalled = stalled || askedToDrive && driven < leastShare*travel.Len() ||
			askedToTurn && !askedToDrive && turned < leastShare*min(math.Abs(turn), math.Pi)
	}
	if w.strikes++; !stalled {
		w.strikes = 0
	}
	return w.strikes >= proof
}

// reach returns how far the robot has got from a mark, by now or half way
// there: a robot that drives in circles is not stuck.
func (w *stallWatch) reach(from mark) (distance, angle float64) {
	now := w.trail[len(w.trail)-1]
	for _, m := range [...]mark{w.trail[w.before((from.clock+now.clock)/2)], now} {
		distance = max(distance, m.measured.At.Dist(from.measured.At))
		angle = max(angle, math.Abs(nav.Wrap(m.measured.Yaw-from.measured.Yaw)))
	}
	return distance, angle
}

// before returns the index of the last mark no later than clock, or -1.
func (w *stallWatch) before(clock time.Duration) int {
	return sort.Search(len(w.trail), func(i int) bool { return w.trail[i].clock > clock }) - 1
}

// A progressWatch notices a robot that gets no nearer to its goal, over however many routes.
type progressWatch struct {
	route   uint64
	nearest float64
	idle    time.Duration
}

// idleFor adds some time, and returns how long it is since the robot gained ground.
func (w *progressWatch) idleFor(route uint64, remaining float64, elapsed time.Duration) time.Duration {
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
