package live

import (
	"time"

	"quarry/cmd/quarry/internal/gazebo"
)

const (
	// lead is how far the world may run past the last pose that every driver has answered.
	lead = 2 * gazebo.PosePeriod
	// A moving robot's driver is waited for this long, in real time; and so is a pose that may have been lost.
	patience = time.Second
)

// A pacer keeps simulated time from running ahead of the drivers. Were it
// to, a hiccup of a busy machine would become seconds of blind driving.
type pacer struct {
	robots   []paced
	until    time.Duration // Gazebo pauses here
	extended time.Time
}

type paced struct {
	posed, answered time.Duration // the simulated times of its latest pose, and of the latest that has had a command
	since           time.Time     // when the first pose that is still unanswered came
	moving          bool
}

func newPacer(robots int) *pacer { return &pacer{robots: make([]paced, robots)} }

func (p *pacer) onPose(robot int, at time.Duration, now time.Time) {
	r := &p.robots[robot]
	if r.answered == r.posed {
		r.since = now
	}
	r.posed = at
}

func (p *pacer) onCommand(robot int, moving bool) {
	r := &p.robots[robot]
	r.answered, r.moving = r.posed, moving
}

// advance returns a later time for Gazebo to run to, if there is one. It never
// returns one twice, as Gazebo would take a time that has come for no limit at all.
func (p *pacer) advance(now time.Time) (until time.Duration, later bool) {
	until = p.until + lead
	for i := range p.robots {
		r := &p.robots[i]
		if waited := now.Sub(r.since); waited >= patience || !r.moving && waited >= lead {
			r.answered = r.posed
		}
		until = min(until, r.answered+lead)
	}
	if until <= p.until {
		if now.Sub(p.extended) < 2*patience {
			return 0, false
		}
		until = p.until + gazebo.PosePeriod
	}
	p.until, p.extended = until, now
	return until, true
}
