package referee

import (
	"maps"
	"strings"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// longestBreak lies between two copies of a command, at one a second and with two of them lost.
const longestBreak = 3500 * time.Millisecond

// An operator is what people have asked of the referee.
type operator struct {
	estop     wire.Estop
	said      map[uint64]saying // the latest of each sender
	startBy   time.Duration     // a start command waits until then for the emergency stop's release
	startedAt uint64            // the first message after the last start
	stoppedBy string            // why the referee itself has paused the game
}

type saying struct {
	word string
	at   time.Duration
}

// OnCommand takes a word from the topic. People send each several times, to be sure, and by the last copy of
// a start the game may have been stopped again. So a sender that repeats itself without a break is obeyed once.
func (r *Referee) OnCommand(now time.Duration, sender uint64, command string) {
	maps.DeleteFunc(r.said, func(_ uint64, s saying) bool { return now-s.at > longestBreak })
	word := strings.ToLower(strings.TrimSpace(command))
	last, repeats := r.said[sender]
	r.said[sender] = saying{word, now}
	if repeats && last.word == word && (word == "start" || word == "placed" || word == "identify") {
		if word == "start" && !r.state.Running && r.startBy == 0 {
			r.log.Infof("ignoring a copy of start: to start again, send it from a new publisher, or after a break of %v", longestBreak)
		}
		return
	}
	r.Obey(now, word)
}

// Obey carries out one command. Whoever sends a word that is none may be trying to stop the robots, so it does.
func (r *Referee) Obey(now time.Duration, word string) {
	const grace = 500 * time.Millisecond // a release and a start sent together may arrive in either order
	moving := r.state.Running && r.state.Hold == "" && r.state.Stage.Phase != msgs.StageWaiting
	if r.errand.order == wire.Identify || word != "start" {
		r.endErrand()
	}
	if word == "start" {
		r.startBy = now + grace
		r.react(now)
		return
	}
	r.startBy, r.cfg.Autostart = 0, false
	r.pause()
	switch word {
	case "pause", "stop":
	case "reset":
		r.newGame()
		r.log.Infof("reset")
	case "identify":
		r.beginErrand(now, wire.Identify)
	case "placed":
		if moving {
			r.log.Warnf("placed came while the game ran, and so only pauses it: %s", wire.PutBack)
			break
		}
		r.beginErrand(now, wire.TakeMark)
	default:
		r.log.Warnf("unknown command %.40q, taken as stop: the commands are start, pause, stop, reset, identify and placed", word)
	}
	r.react(now)
}

// OnEstop takes the state of an emergency stop.
func (r *Referee) OnEstop(now time.Duration, button wire.Button, pressed bool) {
	if r.estop.Set(button, pressed); pressed {
		r.startBy = 0
	}
	r.react(now)
}

// EstopPressed reports whether the referee has heard an emergency stop that is not yet released.
func (r *Referee) EstopPressed() bool { return r.estop.Pressed() }

// latch pauses the game for an emergency stop or a latched fault, and starts it on command.
// The pause outlives a restart of the driver that latched.
func (r *Referee) latch(now time.Duration) {
	pressed, latched := r.estop.Pressed(), false
	for i := range r.drivers {
		if d := &r.drivers[i]; d.link.Alive(now) {
			pressed = pressed || d.status.Estop
			latched = latched || d.status.Latched && r.heard(d, r.startedAt)
		}
	}
	if pressed || latched {
		r.cfg.Autostart = false
		r.pause()
	}
	switch {
	case r.errand.order == wire.TakeMark && !pressed: // a start that follows placed waits for it, but not until nobody expects it
		if r.startBy > 0 && now > r.startBy+longestBreak {
			r.startBy = 0
			r.log.Warnf("start refused: the drivers have yet to take their marks")
		}
	case r.startBy > 0 && !pressed, r.cfg.Autostart && r.state.Stage.Game != 0:
		r.start()
	case r.startBy > 0 && now > r.startBy:
		r.startBy = 0
		r.log.Warnf("start refused: the emergency stop is pressed")
	}
}

func (r *Referee) start() {
	if r.state.Stage.Phase == msgs.StageFinished {
		r.newGame()
	}
	r.startBy, r.cfg.Autostart, r.startedAt, r.stoppedBy = 0, false, r.state.Stage.Sequence+1, ""
	r.since = r.startedAt // a driver may have something to do before it drives
	r.state.Starts++
	r.state.Running, r.changed = true, true
}

func (r *Referee) pause() { set(r, &r.state.Running, false) }

// stop pauses the game, and gives the reason as the hold until the next start.
func (r *Referee) stop(why string) {
	r.stoppedBy, r.startBy = why, 0
	r.pause()
}
