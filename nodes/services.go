package nodes

import (
	"errors"
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/fleet"
	"quarry/nodes/internal/wire"
)

// serveCommands offers start, pause and reset as services too, where the transport has them.
func serveCommands(h *host, f *fleet.Fleet, where func() string) error {
	if !h.HasServices() {
		return nil
	}
	return errors.Join(
		h.ServeTrigger("~/start", func(reply func(bool, string)) {
			f.Obey(h.now(), "start")
			awaitStart(h, f, where, reply)
		}),
		h.ServeTrigger("~/pause", func(reply func(bool, string)) {
			wasRunning := f.Orders().Running
			f.Obey(h.now(), "pause")
			if wasRunning {
				reply(true, "paused "+where())
			} else {
				reply(true, "the game was not running, and waits for start")
			}
		}),
		h.ServeTrigger("~/reset", func(reply func(bool, string)) {
			f.Obey(h.now(), "reset")
			reply(true, "reset: a new game waits for start")
		}),
	)
}

// awaitStart gives the drivers a moment to clear their faults, so that the answer names what really holds the robots.
func awaitStart(h *host, f *fleet.Fleet, where func() string, reply func(bool, string)) {
	const patience = time.Second
	began := h.now()
	var stop func()
	stop = h.Every(wire.Tick, func() {
		switch orders := f.Orders(); {
		case f.Starting():
			return
		case f.Refusal().Code != msgs.ReasonNone:
			reply(false, "not started: "+f.Refusal().Text)
		case !f.Held():
			reply(true, "playing, "+where())
		case h.now()-began < patience:
			return
		case orders.Running:
			reply(true, "started, but held: "+orders.Hold.Text)
		default:
			reply(false, "not started: "+orders.Hold.Text)
		}
		stop()
	})
}
