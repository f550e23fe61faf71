package nodes

import (
	"fmt"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros"
)

// command publishes a velocity. Only zero takes the lifeline too, for a copy may arrive out of turn.
func command[T any](publisher *ros.Publisher[T], m *T, v geometry.Velocity) {
	if v == (geometry.Velocity{}) {
		_ = publisher.PublishSurely(m)
	} else {
		_ = publisher.Publish(m)
	}
}

// watchLifeline returns a function that says if the loss of the network would leave the base driving.
func (w *wheels) watchLifeline(baseHasTimeout bool) func() string {
	const discovery = 5 // seconds that the lifeline may take longer to find the base
	var concern string
	unreached := 0
	w.h.Every(time.Second, func() {
		needsNetwork := w.noLifeline != nil || w.plain != nil && w.plain.NeedsNetwork() || w.stamped != nil && w.stamped.NeedsNetwork()
		if !needsNetwork || baseHasTimeout || w.h.SimTime() {
			concern, unreached = "", 0
		} else if unreached++; unreached == discovery {
			concern = w.lifelineConcern()
			w.h.Warnf("%s", concern)
		}
	})
	return func() string { return concern }
}

func (w *wheels) lifelineConcern() string {
	const danger = "if the network goes, nothing can stop the base on %s"
	if w.noLifeline != nil {
		return fmt.Sprintf(danger+", for loopback cannot be used (%v). Run: sudo ip link set lo up", w.topic, w.noLifeline)
	}
	return fmt.Sprintf(danger+", which does not answer on 127.0.0.1. Run the driver on the base's machine, and let the base's DDS profile "+
		"use 127.0.0.1. If the base stops by itself when commands cease, add: -p base_has_timeout:=true", w.topic)
}
