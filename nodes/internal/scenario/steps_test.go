package scenario

import (
	"math"
	"slices"
	"strings"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/traffic"
	"quarry/nodes/internal/wire"
)

// stopLimit is how soon after a fault a robot must be told to stop.
const stopLimit = 500 * time.Millisecond

func (r *rig) state() *msgs.State { return r.referee.State() }

func (r *rig) hold() msgs.Reason { return r.referee.Fleet.Orders().Hold }

// command sends a word from a new publisher.
func (r *rig) command(word string) *rig {
	r.referee.Fleet.OnCommand(r.now, r.random.Uint64(), word)
	return r
}

func (r *rig) estop(pressed bool) { r.press(wire.AnyButton, pressed) }

func (r *rig) press(button wire.Button, pressed bool) {
	for i, d := range r.drivers {
		r.send("", r.driverName(i), func() { d.OnEstop(r.now, button, pressed) })
	}
	r.send("", wire.Referee, func() { r.referee.Fleet.OnEstop(r.now, button, pressed) })
}

func (r *rig) fail(format string, args ...any) {
	r.Helper()
	r.Logf("the log ends:\n%s\nat %v the state is %+v", strings.Join(r.log[max(len(r.log)-12, 0):], "\n"), r.now, *r.state())
	r.Fatalf(format, args...)
}

// within runs until a condition holds, which must be within a virtual time.
func (r *rig) within(limit time.Duration, what string, condition func() bool) {
	r.Helper()
	for end := r.now + limit; !condition(); r.step() {
		if r.now >= end {
			r.fail("waited %v for %s", limit, what)
		}
	}
}

func (r *rig) until(what string, condition func() bool) {
	r.Helper()
	r.within(5*time.Minute, what, condition)
}

func (r *rig) run(span time.Duration) {
	for end := r.now + span; r.now < end; {
		r.step()
	}
}

// playStages runs for some more stages, none of which may stall.
func (r *rig) playStages(n int) {
	r.Helper()
	for range n {
		played := len(r.stages)
		r.until("the next stage", func() bool { return len(r.stages) > played })
	}
}

func (r *rig) playEpisodes(n int) {
	r.Helper()
	for end := int(r.state().Episodes) + n; int(r.state().Episodes) < end; {
		r.playStages(1)
	}
}

func (r *rig) untilPhase(phase uint8) {
	r.Helper()
	r.until("a phase", func() bool { return r.state().Stage.Phase == phase })
}

// untilCruising runs until the first pursuer is at full speed in a move that does not end the episode.
func (r *rig) untilCruising() {
	r.Helper()
	var since time.Duration
	r.until("a robot to cruise", func() bool {
		s := r.state()
		next := *s
		next.Robots = slices.Clone(s.Robots)
		for i := range next.Robots {
			next.Robots[i].Position = next.Robots[i].Destination
		}
		if s.Stage.Phase != msgs.StageMoving || r.setup.Arena.Captured(r.setup.GameState(&next)) ||
			r.commands[0].Linear.Len() < 0.9*r.driverCfg[0].MaxSpeed {
			since = r.now
		}
		return r.now-since >= 500*time.Millisecond
	})
}

func (r *rig) halted() bool {
	for i, v := range r.commands {
		if v != (geometry.Velocity{}) && r.running[r.driverName(i)] != nil {
			return false
		}
	}
	return true
}

// expectStop checks that every robot with a driver is told to stop in time, and for a while to do nothing else.
func (r *rig) expectStop(span time.Duration) {
	r.Helper()
	r.within(stopLimit, "every robot to be told to stop", r.halted)
	r.drove = false
	if r.run(span); r.drove {
		r.fail("a robot was told to move again")
	}
}

func (r *rig) logged(phrase string) bool {
	return slices.ContainsFunc(r.log, func(line string) bool { return strings.Contains(line, phrase) })
}

func (r *rig) expectLog(phrase string) {
	r.Helper()
	if !r.logged(phrase) {
		r.fail("nobody said %q", phrase)
	}
}

func (r *rig) expectNoWarning() {
	r.Helper()
	for _, line := range r.log {
		if !strings.Contains(line, " INFO ") {
			r.fail("unexpected: %s", line)
		}
	}
}

// expectNoStop allows warnings of the guarantee, and no others.
func (r *rig) expectNoStop() {
	r.Helper()
	for _, line := range r.log {
		if !strings.Contains(line, " INFO ") && !strings.Contains(line, "the guarantee does not hold") && !strings.Contains(line, "network's tolerance") {
			r.fail("unexpected: %s", line)
		}
	}
}

// expectNoContact checks the robots' true positions over the whole run.
func (r *rig) expectNoContact() {
	r.Helper()
	least := math.Inf(1)
	for _, robot := range r.setup.Robots {
		least = min(least, robot.Radius)
	}
	if r.world.MinSeparation < 2*least+traffic.Gap || r.world.MinClearance <= 0 {
		r.fail("the robots came within %.3f m of each other, and %.3f m of a wall", r.world.MinSeparation, r.world.MinClearance)
	}
}

// decisionAt runs until a side has revealed its decision for a turn.
func (r *rig) decisionAt(side string, turn wire.Turn) (d msgs.Decision) {
	r.Helper()
	r.until("the decision of "+side, func() (ok bool) { d, ok = r.decisions[side][turn]; return ok })
	return d
}

func (r *rig) turn() wire.Turn { return wire.TurnOf(&r.state().Stage) }
