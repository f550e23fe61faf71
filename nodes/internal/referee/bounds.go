package referee

import (
	"fmt"
	"math"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// inherited is the drift that a robot had when its driver restarted, and that the new driver knows nothing of.
type inherited struct {
	at             geometry.Vec
	metres, growth float64
}

// OnBound takes a driver's bound on the error of its pose.
func (r *Referee) OnBound(robot int, m *msgs.PoseError) {
	d := &r.drivers[robot]
	if d.bound.Accept(d.link.Session(), m) && d.seen.Session == m.Session {
		d.seenBound = d.bound
	}
}

// poseError returns how wrong a robot's reported position may be.
func (d *driver) poseError() float64 {
	return d.bound.Metres + d.inherited.by(wire.Vec(d.status.Position))
}

func (h inherited) by(at geometry.Vec) float64 { return h.metres + h.growth*at.Distance(h.at) }

// inherit keeps the drift of a robot that its new driver finds where the last one left it.
func (d *driver) inherit(left, found geometry.Vec, twist float64) {
	if old := &d.seenBound; old.Reckoned {
		d.inherited = inherited{found, old.Metres + d.inherited.by(left), old.Growth + d.inherited.growth}
		if old.PutBack { // the new driver has lost the correction too
			d.inherited.metres += found.Distance(left)
			d.inherited.growth += twist
		}
	}
}

// slack is how much more a robot's pose may come to be wrong by, as it drives some way.
func (d *driver) slack(way float64) float64 {
	const drift, jump = 0.08, 0.1 // beyond these it is better to stop and plan again
	if d.bound.Reckoned {
		return min((d.bound.Growth+d.inherited.growth)*way, drift)
	}
	return min(2*d.bound.Metres, jump) // a localiser may go from one side of the truth to the other
}

// unsafe says why a robot must not drive on with its pose as it is, or nothing.
func (r *Referee) unsafe(cramped []int) string {
	for i := range r.drivers {
		d, name := &r.drivers[i], r.setup.Robots[i].Name
		switch {
		case !slices.Contains(cramped, i) && (d.inherited == inherited{} || d.poseError() <= d.bound.Limit):
		case d.bound.Reckoned:
			return fmt.Sprintf("the odometry of %s may have drifted by %.2f m, which leaves no safe margin: %s", name, d.poseError(), wire.PutBack)
		default:
			return fmt.Sprintf("the localiser of %s may be wrong by %.2f m, which leaves no safe way to %v: let it settle, and send start",
				name, d.poseError(), wire.Vec(r.state.Robots[i].Destination))
		}
	}
	return ""
}

// judged reports whether it is known yet if every robot is sure to stand within the network's tolerance.
func (r *Referee) judged() bool {
	bodies := r.bodies()
	if r.verdict != unjudged || r.state.Stage.Breach == uncertain || !slices.ContainsFunc(bodies, func(b body) bool { return b.Error > 0 }) {
		return true
	}
	turn, measured := wire.TurnOf(&r.state.Stage), slices.Clone(bodies)
	for i := range bodies {
		bodies[i].Goal, bodies[i].Via, bodies[i].Error, bodies[i].Slack = wire.Vec(r.state.Robots[i].Position), nil, 0, 0
	}
	r.aside(func() func(time.Duration) {
		// A robot that has made room for another stands in for one at its position. One that keeps a margin does not.
		found, tolerance := within, leastMargin(r.setup.Arena, bodies)
		for i, spot := range r.planner.Spots(bodies) {
			b := &measured[i]
			if b.Error > 0 && b.Error+min(b.At.Distance(spot), b.At.Distance(bodies[i].Goal)) > tolerance {
				found = beyond
			}
		}
		return func(time.Duration) {
			if turn == wire.TurnOf(&r.state.Stage) {
				r.verdict = found
			}
		}
	})
	return false
}

type verdict uint8

const (
	unjudged verdict = iota
	within
	beyond
)

// leastMargin returns the network's tolerance; or, in a game with too many positions for that, its margin at these.
func leastMargin(arena *game.Arena, bodies []body) float64 {
	if t := arena.Tolerance(); t.Complete {
		return t.Metres
	}
	least, evader := math.Inf(1), bodies[len(bodies)-1]
	for _, b := range bodies[:len(bodies)-1] {
		least = min(least, arena.Margin(game.Point(b.Goal), game.Point(evader.Goal)))
	}
	return least
}
