package viewer

import (
	"errors"
	"fmt"
	"slices"

	"quarry/msgs"
)

// A stop is the page's emergency stop. It has a topic of its own, so that to release it releases no other.
type stop uint8

const (
	untouched stop = iota
	pressed
	released // but some driver has yet to say so
)

// command does what a button of the page says, or returns why not.
func (b *Board) command(name string) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch name {
	case "stop":
		b.stop = pressed
		b.out.Estop(&msgs.Bool{Data: true})
		b.out.Command(&msgs.String{Data: "pause"}) // for nodes that are older than that topic
	case "release":
		if b.stop == untouched {
			return errors.New("the emergency stop was not pressed on this page: release it where it was pressed")
		}
		b.stop = released
		b.out.Estop(&msgs.Bool{Data: false})
	case "start", "identify", "placed":
		if b.stopped() && name != "placed" {
			return errors.New("release the emergency stop first")
		}
		if b.trouble != "" {
			return errors.New(b.trouble)
		}
		if !b.state.Running { // or the referee would take a second press for a copy of the first
			b.out.Command(&msgs.String{Data: "pause"})
		}
		fallthrough
	case "pause", "reset":
		b.out.Command(&msgs.String{Data: name})
	default:
		return fmt.Errorf("there is no command %.40q", name)
	}
	return nil
}

// stopped reports whether an emergency stop is pressed, here or anywhere.
func (b *Board) stopped() bool {
	return b.stop == pressed || slices.ContainsFunc(b.drivers, func(s *msgs.DriverStatus) bool { return s != nil && s.Estop })
}

// repeatStop reaches nodes that start later. A latched topic would too, but
// would also hand them an old release after someone else's stop.
func (b *Board) repeatStop() {
	if b.stop == pressed {
		b.out.Estop(&msgs.Bool{Data: true})
	} else if !b.stopped() {
		b.stop = untouched
	}
}
