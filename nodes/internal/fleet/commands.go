package fleet

import (
	"maps"
	"slices"
	"strings"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// longestBreak lies between two copies of a command, at one a second and with two of them lost.
const longestBreak = 3500 * time.Millisecond

// A copyFilter holds the latest command of each sender.
type copyFilter map[uint64]command

type command struct {
	word string
	at   time.Duration
}

// repeats reports whether a sender has said the same again, without a break.
func (c copyFilter) repeats(now time.Duration, sender uint64, word string) bool {
	maps.DeleteFunc(c, func(_ uint64, last command) bool { return now-last.at > longestBreak })
	last, known := c[sender]
	c[sender] = command{word, now}
	return known && last.word == word
}

// OnCommand takes a word from the topic. People send each several times, to be sure, and by the last copy of
// a start the robots may have been stopped again. So a sender that repeats itself without a break is obeyed once.
func (f *Fleet) OnCommand(now time.Duration, sender uint64, text string) {
	word := strings.ToLower(strings.TrimSpace(text))
	switch copied := f.copies.repeats(now, sender, word); {
	case !copied || word != "start" && word != "placed" && word != "identify" && !slices.Contains(f.words, word):
		f.Obey(now, word)
	case word != "placed" && word != "identify" && !f.orders.Running && !f.Starting():
		f.out.Log.Infof("ignoring a copy of %s: to start again, send it from a new publisher, or after a break of %v", word, longestBreak)
	}
}

// Obey carries out one command. Whoever sends a word that is none may be trying to stop the robots, so it does.
func (f *Fleet) Obey(now time.Duration, word string) {
	defer f.Update(now)
	if f.procedure != nil && (f.procedure.kind == msgs.OrderIdentify || word != "start") {
		f.endProcedure()
	}
	if word == "start" {
		f.interlock.requestStart(now)
		return
	}
	if slices.Contains(f.words, word) {
		f.mission.Notice(Event{Kind: Told, Word: word})
		f.interlock.requestStart(now)
		return
	}
	moving := !f.Held() && f.orders.Begun
	f.interlock.stop()
	switch word {
	case "pause", "stop":
	case "reset":
		f.mission.Notice(Event{Kind: Reset})
		f.out.Log.Infof("reset")
	case "identify":
		f.beginProcedure(now, word, msgs.OrderIdentify)
	case "placed":
		if moving {
			f.out.Log.Warnf("placed came during the run, and so only pauses it: %s", wire.PutBack)
			break
		}
		f.beginProcedure(now, word, msgs.OrderTakeMark)
	default:
		if slices.Contains(f.stops, word) {
			f.mission.Notice(Event{Kind: Told, Word: word})
			break
		}
		known := slices.Concat([]string{"start", "pause", "stop"}, f.stops, f.words, []string{"reset", "identify"})
		f.out.Log.Warnf("unknown command %.40q, taken as stop: the commands are %s and placed", word, strings.Join(known, ", "))
	}
}

// OnEstop takes the state of an emergency stop.
func (f *Fleet) OnEstop(now time.Duration, button wire.Button, pressed bool) {
	f.interlock.estop.Set(button, pressed)
	if pressed {
		f.interlock.stop()
	}
	f.Update(now)
}

// Autostart starts the fleet with no command, unless anything has ever stopped it.
func (f *Fleet) Autostart() { f.interlock.autostart = !f.interlock.interrupted }

// Stop pauses the fleet, and gives the reason as the hold until the next start.
func (f *Fleet) Stop(why msgs.Reason) { f.interlock.stopFor(why) }

// Recover starts the fleet again, if nothing has paused it but the faults of robots that have since been dropped.
func (f *Fleet) Recover(now time.Duration) {
	latched := slices.ContainsFunc(f.roster.active, func(r *Robot) bool { return r.Status.Latched })
	if f.interlock.onlyLatched && !latched {
		f.interlock.requestStart(now)
	}
}

// Starting reports whether a start command has been neither obeyed nor refused yet.
func (f *Fleet) Starting() bool { return f.interlock.requested }

// Refusal says why the last start command was refused, if it was.
func (f *Fleet) Refusal() msgs.Reason { return f.interlock.refusal }
