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

// commands are the page's buttons.
func (c *console) commands() []string {
	return append([]string{"identify", "placed", "start", "pause", "release", "stop"}, c.mission.buttons()...)
}

// setsOff reports whether a command starts the robots.
func setsOff(name string) bool {
	return slices.Contains([]string{"start", "dismiss", "learn", "dock"}, name)
}

// An order is the press of a button.
type order struct {
	Name string
	// Stops, if given, is how many stops the page knew of. A release that the network held up must not undo a later one.
	Stops *int
	// Press, unless 0, is the same in every copy of a stop that the page sends again.
	Press float64
}

// A request is a command that the leader has not been seen to obey.
type request struct {
	name  string
	era   uint32 // when it was sent
	ticks int    // since then
}

// command does what a button of the page says, or returns why not.
func (c *console) command(o order) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if why := c.refusal(o.Name); why != "" {
		return errors.New(why)
	}
	if o.Name == "release" && o.Stops != nil && *o.Stops != c.stops {
		return errors.New("the stop has been pressed again")
	}
	if o.Name == "stop" && o.Press != 0 && o.Press == c.press {
		return nil
	}
	c.request = request{name: o.Name, era: c.mission.era()}
	switch o.Name {
	case "stop":
		c.stop, c.stops, c.press = pressed, c.stops+1, o.Press
		c.out.Estop(&msgs.Bool{Data: true})
		c.out.Command(&msgs.String{Data: "pause"}) // for nodes that are older than that topic
	case "release":
		c.stop = released
		c.out.Estop(&msgs.Bool{Data: false})
	default:
		copyable := setsOff(o.Name) || o.Name == "identify" || o.Name == "placed"
		if copyable && !c.mission.running() { // or the leader would take a second press for a copy of the first
			c.out.Command(&msgs.String{Data: "pause"})
		}
		c.out.Command(&msgs.String{Data: o.Name})
	}
	return nil
}

// refusal says why a command cannot be carried out now, if it cannot.
func (c *console) refusal(name string) string {
	drives := setsOff(name) || name == "identify"
	latched := slices.IndexFunc(c.drivers, func(s *msgs.DriverStatus) bool { return s != nil && s.Latched })
	switch {
	case !slices.Contains(c.commands(), name):
		return fmt.Sprintf("there is no command %.40q", name)
	case name == "release" && c.stop == untouched && c.stopped():
		return "the emergency stop was not pressed on this page: release it where it was pressed"
	case name == "release" && c.stop == untouched:
		return "no emergency stop is pressed"
	case drives && c.stopped():
		return "release the emergency stop first"
	case name == "identify" && latched >= 0:
		return c.ground.Robots[latched].Name + " has been stopped, and only Start lets it move again: press Start, then Pause, then Identify"
	case drives || name == "placed":
		return c.trouble
	}
	return ""
}

// unavailable says for each button that should not be pressed now why that is.
func (c *console) unavailable() map[string]string {
	whyNot := map[string]string{}
	if c.mission.running() {
		whyNot["start"], whyNot["identify"] = "the robots have been started already", "pause first"
	} else if !c.identifying() && !setsOff(c.request.name) {
		whyNot["pause"] = "nothing is running"
	}
	if c.hold.Code != msgs.ReasonPoseLost {
		whyNot["placed"] = "no robot has asked to be put back on its mark"
	}
	for _, name := range c.commands() {
		if why := c.refusal(name); why != "" {
			whyNot[name] = why
		}
	}
	return whyNot
}

func (c *console) identifying() bool {
	return c.identified >= 0 || c.hold.Code == msgs.ReasonIdentifying
}

// settleRequest forgets a request once it is seen to be obeyed. The topic command has no answers.
func (c *console) settleRequest() {
	waiting := map[string]bool{
		"pause": c.mission.running(), "identify": !c.identifying(), "placed": c.hold.Code == msgs.ReasonPoseLost,
	}
	if !waiting[c.request.name] && !c.mission.awaits(c.request) {
		c.request = request{}
	}
}

// disobedience says which command has gone unheeded for some time, and why.
func (c *console) disobedience() string {
	const patience = 15 // ticks
	if c.request.ticks < patience || c.request.name == "" {
		return ""
	}
	return fmt.Sprintf("The command %s has not been obeyed: %s", c.request.name, cmp.Or(c.trouble, c.hold.Text, "the "+c.leader+" gives no reason"))
}

// stopped reports whether an emergency stop is pressed, here or anywhere.
func (c *console) stopped() bool {
	return c.stop == pressed || slices.ContainsFunc(c.drivers, func(s *msgs.DriverStatus) bool { return s != nil && s.Estop })
}

// unstopped names the robots that have not said that they obey the page's stop.
func (c *console) unstopped() (names []string) {
	for robot, s := range c.drivers {
		if c.stop == pressed && (s == nil || !s.Estop) {
			names = append(names, c.ground.Robots[robot].Name)
		}
	}
	return names
}

// repeatStop reaches nodes that start later. A latched topic would too, but
// would also hand them an old release after someone else's stop.
func (c *console) repeatStop() {
	if c.stop == pressed {
		c.out.Estop(&msgs.Bool{Data: true})
	} else if !c.stopped() {
		c.stop = untouched
	}
}
