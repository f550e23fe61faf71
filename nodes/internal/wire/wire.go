// Package wire is what the nodes agree on: the game that they play, the
// names of the topics, and how to tell a fresh message from an old one.
//
// Every message carries all that its sender has to say, and is sent again each
// [Period]. So a lost message costs only time, a repeated one changes nothing,
// and a node that restarts catches up from the next. Times are readings of one
// process's monotonic clock, which goes on when a simulator's clock stops.
package wire

import (
	"math/rand/v2"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
)

const (
	// Period is how often a node repeats itself.
	Period = 50 * time.Millisecond
	// Tick is how often a node looks at its watchdogs.
	Tick = 25 * time.Millisecond
)

// The names of the nodes. Those of the two sides also begin their topics.
const (
	Perception  = "perception"
	Pursuer     = "pursuer"
	Evader      = "evader"
	Referee     = "referee"
	Sim         = "sim"
	Coordinator = "coordinator"
)

// DriverOf returns the name of a robot's driver node.
func DriverOf(robot string) string { return robot + "_driver" }

// NewSession returns a number that tells this run of a node from every other.
func NewSession() uint64 { return rand.Uint64() | 1 }

// A Turn names one stage of one game.
type Turn struct{ Game, Episode, Stage uint32 }

// TurnOf returns the turn that s is about.
func TurnOf(s *msgs.Stage) Turn { return Turn{s.Game, s.Episode, s.Number} }

// Next returns the turn after t, if the episode goes on.
func (t Turn) Next() Turn { return Turn{t.Game, t.Episode, t.Stage + 1} }

// Deciding reports whether, in this phase, the referee may still want a side's move.
func Deciding(phase uint8) bool {
	return phase == msgs.StageChoosing || phase == msgs.StageSteering || phase == msgs.StageRevealing
}

// Vec returns a message's point on the floor.
func Vec(p msgs.Point) geometry.Vec { return geometry.Vec{X: p.X, Y: p.Y} }

// Point undoes [Vec].
func Point(v geometry.Vec) msgs.Point { return msgs.Point{X: v.X, Y: v.Y} }

// A Logger tells people what a node is doing.
type Logger interface {
	Infof(format string, args ...any)
	Warnf(format string, args ...any)
	Errorf(format string, args ...any)
}

// A Worker runs a slow job in the background, so that the node goes on talking, and then has the node call what the job returns.
type Worker func(job func() (finish func(now time.Duration)))

// A Repeater says when a message is due again.
type Repeater struct{ next time.Duration }

// Due reports whether to send now: on a change, or a [Period] after the last time.
func (r *Repeater) Due(now time.Duration, changed bool) bool {
	if !changed && now < r.next {
		return false
	}
	r.next = now + Period - Tick/2 // or jitter would put every other message off by a whole tick
	return true
}

// Seconds converts a parameter to a duration.
func Seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }
