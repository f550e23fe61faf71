package match

import (
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// padding is what is awaited while a pacer holds a phase.
const padding = "the time that every stage is given"

// A pacer keeps the evader's move from the pursuer's node, which hears only the stage. The number of
// State's messages, and the times at which they are sent, follow the robots' driving. So the stage has a
// count and a rhythm of its own; and if asked, each drive is made to last as long as any other.
type pacer struct {
	send func(*msgs.Stage)
	log  wire.Logger

	told     msgs.Stage
	ticks    int
	ticking  bool          // the step under way comes from the timer, and not from a message
	openedAt time.Duration // the stage, or the drive to the starts
	due      time.Duration // the end of this phase, once its work is done
}

func (p *pacer) tick(step func()) {
	p.ticks++
	p.ticking = true
	step()
	p.ticking = false
}

// tell sends the stage when it changes, and on every other tick. It reports whether it has changed.
func (p *pacer) tell(stage msgs.Stage) (changed bool) {
	stage.Sequence = p.told.Sequence
	changed = stage != p.told
	if changed {
		stage.Sequence++
	}
	if changed || p.ticking && p.ticks%int(wire.Period/wire.Tick) == 0 {
		p.told = stage
		p.send(&stage)
	}
	return changed
}

func (p *pacer) enter(now time.Duration, phase uint8) {
	if phase == msgs.StageChoosing || phase == msgs.StagePlacing {
		p.openedAt = now
	}
}

// holds keeps a phase whose work is done until a whole number of periods have passed since the stage opened.
func (p *pacer) holds(now, period time.Duration, parameter string) bool {
	if period != 0 && p.due == 0 {
		taken := now - p.openedAt
		p.due = p.openedAt + (taken/period+1)*period
		if taken >= period && parameter != "" {
			p.log.Warnf("the robots took %.1f s, which is more than %s: that may tell the pursuer something", taken.Seconds(), parameter)
		}
	}
	return period != 0 && (now < p.due || !p.ticking)
}
