package referee

import (
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// discretion keeps the evader's move from the pursuer's node, which hears only the stage. The number of
// State's messages, and the times at which they are sent, follow the robots' driving. So the stage has a
// count and a rhythm of its own; and if asked, each drive is made to last as long as any other.
type discretion struct {
	told     msgs.Stage
	ticks    int
	ticking  bool          // the step under way comes from the timer, and not from a message
	openedAt time.Duration // the stage, or the drive to the starts
	due      time.Duration // the end of this phase, once its work is done
}

// tell sends the stage when it changes, and on every other tick.
func (r *Referee) tell() {
	stage := r.state.Stage
	stage.Sequence = r.told.Sequence
	changed := stage != r.told
	if changed {
		stage.Sequence++
	}
	if changed || r.ticking && r.ticks%int(wire.Period/wire.Tick) == 0 {
		r.told = stage
		r.out.Stage(&stage)
	}
}

// padded holds a phase whose work is done until a whole number of periods have passed since the stage opened.
func (r *Referee) padded(now, period time.Duration, parameter string) (awaited string) {
	if period == 0 {
		return ""
	}
	if r.due == 0 {
		taken := now - r.openedAt
		if r.due = r.openedAt + (taken/period+1)*period; taken >= period && parameter != "" {
			r.log.Warnf("the robots took %.1f s, which is more than %s: that may tell the pursuer something", taken.Seconds(), parameter)
		}
	}
	if now < r.due || !r.ticking {
		return "the time that every stage is given"
	}
	return ""
}

// choosingTime is the period of the phase CHOOSING: the evader's computing may take longer in some states.
func (r *Referee) choosingTime() time.Duration { return min(r.cfg.StageTime, 500*time.Millisecond) }
