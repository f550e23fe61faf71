package intruder

import (
	"math"
	"math/rand/v2"

	"quarry/internal/geometry"
)

// A Hider keeps out of sight for as long as it can.
//
// While the robots keep to the timetable that it has foreseen, it takes a track that stays unseen longest. Otherwise
// it watches them, and slips through their shadows to the cover that their ways ahead will show last.
type Hider struct {
	floor     *Floor
	foresight *Foresight
	routes    *routes
	random    *rand.Rand
	legs      legs

	seconds float64
	escape  []node // a node for each of the foresight's moments; nil once the robots have left the timetable
	moment  int    // the one that the legs are bound for

	forecasts []forecast // of each robot
	views     views      // from where the robots are, and then from where they are about to be
	later     [len(horizons)]views
	exposure  []exposure
	lookedAt  float64 // when it last looked for cover
}

// NewHider returns a hider on a floor. Without a foresight, it knows only what it sees.
func NewHider(f *Floor, foresight *Foresight) *Hider {
	return &Hider{floor: f, foresight: foresight, routes: newRoutes(f), exposure: make([]exposure, len(f.open))}
}

// Begin puts the hider where it expects to last longest.
func (h *Hider) Begin(robots []geometry.Vec, random *rand.Rand) geometry.Vec {
	h.random, h.seconds, h.moment, h.escape, h.lookedAt = random, 0, 0, nil, math.Inf(-1)
	h.meet(robots)
	if h.foresight != nil {
		h.escape = h.foresight.escape(h.routes, random)
		return h.legs.place(h.floor, h.escape[0])
	}
	const choices = 8
	best := h.floor.anywhere(robots, random)
	for range choices {
		if n := h.floor.anywhere(robots, random); h.remoteness(n) > h.remoteness(best) {
			best = n
		}
	}
	return h.legs.place(h.floor, best)
}

// meet forgets the robots that were, as at the start or when one is lost.
func (h *Hider) meet(robots []geometry.Vec) {
	h.forecasts = h.forecasts[:0]
	for i, at := range robots {
		h.forecasts = append(h.forecasts, forecast{at: at})
		if h.foresight != nil && len(robots) == len(h.foresight.tracks) {
			h.forecasts[i].track = h.foresight.tracks[i]
		}
	}
	if len(h.views) == 2*len(robots) {
		return
	}
	h.views = h.floor.newViews(2 * len(robots))
	for i := range h.later {
		h.later[i] = h.floor.newViews(len(robots))
	}
}

// Move implements [Intruder].
func (h *Hider) Move(robots []geometry.Vec, seconds float64) geometry.Vec {
	if len(robots) != len(h.forecasts) {
		h.meet(robots)
	}
	for i, at := range robots {
		h.forecasts[i].observe(at)
	}
	if h.escape != nil {
		h.keepToEscape(robots)
	}
	if h.escape == nil {
		h.watch(robots, seconds)
	}
	h.seconds += seconds
	return h.legs.walk(h.floor, h.floor.Speed*seconds)
}

func (h *Hider) keepToEscape(robots []geometry.Vec) {
	if h.seconds/h.foresight.beat < float64(h.moment)-1e-6 {
		return
	}
	if h.moment+1 == len(h.escape) || !h.foresight.holds(h.moment, robots) {
		h.escape = nil
		return
	}
	h.moment++
	h.legs.headFor(h.routes, h.escape[h.moment])
}
