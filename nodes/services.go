package nodes

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"quarry/nodes/internal/referee"
	"quarry/nodes/internal/wire"
)

// serveCommands offers start, pause and reset as services too, where the transport has them.
func serveCommands(h *host, r *referee.Referee) error {
	if !h.HasServices() {
		return nil
	}
	return errors.Join(
		h.ServeTrigger("~/start", func(reply func(bool, string)) {
			r.Obey(h.now(), "start")
			awaitStart(h, r, reply)
		}),
		h.ServeTrigger("~/pause", func(reply func(bool, string)) {
			wasRunning := r.State().Running
			if r.Obey(h.now(), "pause"); wasRunning {
				reply(true, "paused "+describeStage(r))
			} else {
				reply(true, "the game was not running, and waits for start")
			}
		}),
		h.ServeTrigger("~/reset", func(reply func(bool, string)) {
			r.Obey(h.now(), "reset")
			reply(true, "reset: a new game waits for start")
		}),
	)
}

// awaitStart gives the drivers a moment to clear their faults, so that the answer names what really holds the game.
func awaitStart(h *host, r *referee.Referee, reply func(bool, string)) {
	const patience = time.Second
	began := h.now()
	var stop func()
	stop = h.Every(wire.Tick, func() {
		switch s := r.State(); {
		case s.Running && s.Hold == "":
			reply(true, "playing, "+describeStage(r))
		case h.now()-began < patience:
			return
		case s.Running:
			reply(true, "started, but held: "+s.Hold)
		case r.EstopPressed():
			reply(false, "not started: the emergency stop is pressed")
		default:
			reply(false, "not started: "+cmp.Or(s.Hold, "it was paused again"))
		}
		stop()
	})
}

func describeStage(r *referee.Referee) string {
	stage := r.State().Stage
	return fmt.Sprintf("at stage %d of episode %d", stage.Number, stage.Episode)
}
