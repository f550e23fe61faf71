package viewer

import (
	"cmp"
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

// buttons are the page's commands.
var buttons = []string{"identify", "placed", "start", "pause", "reset", "release", "stop"}

// An order is the press of a button.
type order struct {
	Name string
	// Stops, if given, is how many stops the page knew of. A release that the network held up must not undo a later one.
	Stops *int
	// Press, unless 0, is the same in every copy of a stop that the page sends again.
	Press float64
}

// A request is a command that the referee has not been seen to obey.
type request struct {
	name  string
	game  uint32 // when it was sent
	ticks int    // since then
}

// command does what a button of the page says, or returns why not.
func (b *Board) command(o order) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if why := b.refusal(o.Name); why != "" {
		return errors.New(why)
	}
	if o.Name == "release" && o.Stops != nil && *o.Stops != b.stops {
		return errors.New("the stop has been pressed again")
	}
	if o.Name == "stop" && o.Press != 0 && o.Press == b.press {
		return nil
	}
	b.request = request{name: o.Name, game: b.state.Stage.Game}
	switch o.Name {
	case "stop":
		b.stop, b.stops, b.press = pressed, b.stops+1, o.Press
		b.out.Estop(&msgs.Bool{Data: true})
		b.out.Command(&msgs.String{Data: "pause"}) // for nodes that are older than that topic
	case "release":
		b.stop = released
		b.out.Estop(&msgs.Bool{Data: false})
	case "start", "identify", "placed":
		if !b.state.Running { // or the referee would take a second press for a copy of the first
			b.out.Command(&msgs.String{Data: "pause"})
		}
		fallthrough
	default:
		b.out.Command(&msgs.String{Data: o.Name})
	}
	return nil
}

// refusal says why a command cannot be carried out now, if it cannot.
func (b *Board) refusal(name string) string {
	drives := name == "start" || name == "identify"
	latched := slices.IndexFunc(b.drivers, func(s *msgs.DriverStatus) bool { return s != nil && s.Latched })
	switch {
	case !slices.Contains(buttons, name):
		return fmt.Sprintf("there is no command %.40q", name)
	case name == "release" && b.stop == untouched && b.stopped():
		return "the emergency stop was not pressed on this page: release it where it was pressed"
	case name == "release" && b.stop == untouched:
		return "no emergency stop is pressed"
	case drives && b.stopped():
		return "release the emergency stop first"
	case name == "identify" && latched >= 0:
		return b.ground.Robots[latched].Name + " has been stopped, and only Start lets it move again: press Start, then Pause, then Identify"
	case drives || name == "placed":
		return b.trouble
	}
	return ""
}

// unavailable says for each button that should not be pressed now why that is.
func (b *Board) unavailable() map[string]string {
	whyNot := map[string]string{}
	if b.state.Running {
		whyNot["start"], whyNot["identify"] = "the robots have been started already", "pause first"
	} else if !b.identifying() && b.request.name != "start" {
		whyNot["pause"] = "nothing is running"
	}
	if b.hold.Code != msgs.ReasonPoseLost {
		whyNot["placed"] = "no robot has asked to be put back on its mark"
	}
	for _, name := range buttons {
		if why := b.refusal(name); why != "" {
			whyNot[name] = why
		}
	}
	return whyNot
}

func (b *Board) identifying() bool { return b.identified >= 0 || b.hold.Code == msgs.ReasonIdentifying }

// settleRequest forgets a request once it is seen to be obeyed. The topic command has no answers.
func (b *Board) settleRequest() {
	waiting := map[string]bool{
		"start": !b.state.Running, "pause": b.state.Running, "reset": b.state.Stage.Game == b.request.game,
		"identify": !b.identifying(), "placed": b.hold.Code == msgs.ReasonPoseLost,
	}
	if !waiting[b.request.name] {
		b.request = request{}
	}
}

// disobedience says which command has gone unheeded for some time, and why.
func (b *Board) disobedience() string {
	const patience = 15 // ticks
	if b.request.ticks < patience || b.request.name == "" {
		return ""
	}
	return fmt.Sprintf("The command %s has not been obeyed: %s", b.request.name, cmp.Or(b.trouble, b.state.Hold, "the referee gives no reason"))
}

// stopped reports whether an emergency stop is pressed, here or anywhere.
func (b *Board) stopped() bool {
	return b.stop == pressed || slices.ContainsFunc(b.drivers, func(s *msgs.DriverStatus) bool { return s != nil && s.Estop })
}

// unstopped names the robots that have not said that they obey the page's stop.
func (b *Board) unstopped() (names []string) {
	for robot, s := range b.drivers {
		if b.stop == pressed && (s == nil || !s.Estop) {
			names = append(names, b.ground.Robots[robot].Name)
		}
	}
	return names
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
