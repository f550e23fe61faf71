package intruder

import (
	"math"

	"quarry/internal/geometry"
)

// cover is the room that a hider likes to have between itself and the robots' sight.
const cover = 0.3

// horizons are how far along the robots' ways it asks whether a spot will still be hidden, in metres.
var horizons = [...]float64{0.7, 1.4, 2.4, 4}

// exposure is what one search for cover knows of a node.
type exposure struct {
	round int32
	seen  bool
	run   int32 // ticks since the way to it was last out of sight
}

// watch looks for better cover when sight comes near, and now and then anyway.
func (h *Hider) watch(robots []geometry.Vec, seconds float64) {
	const whenSafe, whenPressed = 3.0, 0.5 // seconds
	const aboutTo = 0.2                    // metres
	for i, robot := range robots {
		h.views[i].moveTo(robot)
		h.views[len(robots)+i].moveTo(h.forecasts[i].after(aboutTo, h.floor.layout.Floor))
	}
	ahead := h.legs.last
	if stride := int(h.floor.Speed * seconds / spacing); stride < len(h.legs.route) {
		ahead = h.legs.route[stride]
	}
	since := h.seconds - h.lookedAt
	pressed := since >= whenPressed && h.views.show(h.floor.position(h.legs.last), h.floor.Body+cover)
	if pressed || since >= whenSafe || h.inSight(ahead) {
		h.legs.follow(h.routes.to(h.bestCover()))
		h.lookedAt = h.seconds
	}
}

func (h *Hider) inSight(n node) bool { return h.views.show(h.floor.position(n), h.floor.Body+beamGap) }

// bestCover searches the floor that the hider can reach unseen, or by a dash between two scans.
func (h *Hider) bestCover() node {
	const mostNodes, allWithin, oneIn = 4000, 100, 8
	for i, metres := range horizons {
		for robot := range h.forecasts {
			h.later[i][robot].moveTo(h.forecasts[robot].after(metres, h.floor.layout.Floor))
		}
	}
	from, dash := h.legs.next(), ticks(h.floor.Speed/h.floor.ScanRate)-slant
	h.exposure[from] = exposure{round: h.routes.round + 1}
	mayEnter := func(from, to node) bool {
		e := &h.exposure[to]
		if e.round != h.routes.round {
			*e = exposure{round: h.routes.round, seen: h.inSight(to)}
		}
		if e.seen {
			e.run = h.exposure[from].run + straight
		}
		return e.run <= max(dash, 0)
	}
	best, bestWorth, count := from, math.Inf(-1), 0
	for n := range h.routes.spread([]node{from}, math.MaxInt32, mayEnter) {
		if count++; count > mostNodes {
			break
		}
		if h.exposure[n].seen || count > allWithin && n != h.legs.last && h.random.IntN(oneIn) != 0 {
			continue
		}
		if worth := h.worth(n, bestWorth); worth > bestWorth {
			best, bestWorth = n, worth
		}
	}
	return best
}

// worth puts room from sight first, then how long a spot stays hidden, and then its remoteness.
// It stops early at a spot that cannot beat the best.
func (h *Hider) worth(n node, best float64) float64 {
	const perHorizon, perRoom = 100, 1000
	worth, at := h.remoteness(n), h.floor.position(n)
	for _, room := range [...]float64{cover, cover / 2, beamGap} {
		if worth <= best || !h.views.show(at, h.floor.Body+room) {
			break
		}
		worth -= perRoom
	}
	for i, later := range h.later {
		if worth <= best || later.show(at, h.floor.Body+cover/2) {
			return worth - perHorizon*float64(len(horizons)-i)
		}
	}
	return worth
}

// remoteness is in metres from the nearest robot. A node that the timetable sweeps last has some more.
func (h *Hider) remoteness(n node) float64 {
	const farEnough, sweptLast = 15.0, 30.0
	metres, at := farEnough, h.floor.position(n)
	for _, robot := range h.forecasts {
		metres = min(metres, robot.at.Sub(at).Len())
	}
	if s := h.foresight; s != nil {
		metres += sweptLast * float64(s.until[n]) / (s.beat * float64(len(s.robots)))
	}
	return metres
}
