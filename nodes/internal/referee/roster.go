package referee

import (
	"math"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

var watchedNodes = []string{wire.Perception, wire.Pursuer, wire.Evader}

type driver struct {
	name   string
	link   wire.Link
	status msgs.DriverStatus
	bound  wire.Bound

	seen      msgs.DriverStatus // the latest that had the robot's position
	seenBound wire.Bound        // of that one's session
	inherited inherited
}

type node struct {
	link  wire.Link
	pulse msgs.Heartbeat
}

// OnHeartbeat takes a sign of life from the perception node or a strategy node.
func (r *Referee) OnHeartbeat(now time.Duration, pulse *msgs.Heartbeat) {
	if n := r.nodes[pulse.Node]; n != nil && n.link.Accept(now, pulse.Session, pulse.Sequence) {
		if pulse.Session != n.pulse.Session { // it may have lost its move, and must not draw another after the reveal
			r.pursuerChosen = r.pursuerChosen && pulse.Node != wire.Pursuer
			r.evaderChosen = r.evaderChosen && pulse.Node != wire.Evader
		}
		n.pulse = *pulse
	}
}

// OnStatus takes a driver's report.
func (r *Referee) OnStatus(now time.Duration, robot int, s *msgs.DriverStatus) {
	d := &r.drivers[robot]
	if !wire.Sound(s) || !d.link.Accept(now, s.Session, s.Sequence) {
		return
	}
	before := d.status
	d.status = *s
	r.state.Robots[robot].EchoSession, r.state.Robots[robot].EchoSequence = s.Session, s.Sequence
	switch {
	case s.Session != before.Session:
		r.withdraw()
	case s.ClockResets != before.ClockResets:
		r.abandon("the clock of " + r.setup.Robots[robot].Name + " turned back")
	case s.Pushes != before.Pushes:
		r.pushed(robot)
	}
	if s.Located {
		r.checkHandover(robot)
		d.seen = *s
	}
	r.react(now)
}

// checkHandover pauses the game if a new driver finds its robot elsewhere than
// the last one left it: a robot that has rebooted reads zero wherever it stands.
func (r *Referee) checkHandover(robot int) {
	const leeway = 0.3                 // metres, beyond what the robot needed to stop
	const resting, turning = 0.15, 1.2 // radians
	d := &r.drivers[robot]
	left, found := wire.Vec(d.seen.Position), wire.Vec(d.status.Position)
	twist := math.Abs(geometry.Wrap(d.status.Yaw - d.seen.Yaw))
	moved := found.Distance(left) > leeway+2*math.Hypot(d.seen.Braking.X, d.seen.Braking.Y) || twist > turning || d.seen.AtRest && twist > resting
	begun := r.state.Running || r.state.Stage.Phase != msgs.StageWaiting
	if !d.seen.Located || d.seen.Session == d.status.Session {
		return
	}
	if d.inherit(left, found, twist); moved {
		d.inherited = inherited{} // somebody has put it there
	}
	byHand := d.seenBound.PutBack
	d.seenBound = wire.Bound{}
	if moved && begun && d.status.Control != msgs.DriverStatusWatch {
		r.pause()
		r.log.Warnf("%s was left at %v, and its new driver finds it at %v, turned by %.0f°: make sure that it stands so, and send start",
			r.setup.Robots[robot].Name, geometry.Format(left), geometry.Format(found), twist*180/math.Pi)
		if r.pushed(robot); byHand {
			r.stop("the new " + d.name + " cannot know where its robot is: " + wire.PutBack)
		}
	}
}

// heard reports whether a driver's report was made after it had a given message.
func (r *Referee) heard(d *driver, sequence uint64) bool {
	return d.status.HeardSession == r.state.Stage.Session && d.status.HeardSequence >= sequence
}

// manual reports whether a person makes a robot's moves.
func (r *Referee) manual(robot int) bool { return wire.Manual(r.drivers[robot].status.Control) }

// ByHand names the robots whose moves a person makes, and their sides, which need no nodes.
func (r *Referee) ByHand() (names []string) {
	for i, robot := range r.setup.Robots {
		if r.manual(i) {
			names = append(names, robot.Name, r.sideOf(i))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (r *Referee) sideOf(robot int) string {
	if robot == r.setup.Evader() {
		return wire.Evader
	}
	return wire.Pursuer
}

// needs reports whether the game cannot go on without a node.
func (r *Referee) needs(name string) bool {
	robot := 0
	if name == wire.Evader {
		robot = r.setup.Evader()
	}
	return !r.manual(robot) && !slices.Contains(r.cfg.External, name)
}

// foreign reports whether a side is played by somebody else: quarry's own nodes name their plan.
func (r *Referee) foreign(now time.Duration, side string) bool {
	n := r.nodes[side]
	return n.pulse.Plan == "" || !n.link.Alive(now)
}

// mismatch names a live node that has another plan.
func (r *Referee) mismatch(now time.Duration) string {
	for i := range r.drivers {
		if d := &r.drivers[i]; d.link.Alive(now) && d.status.Plan != r.setup.Plan {
			return r.setup.Mismatch(d.name, d.status.Plan)
		}
	}
	for _, name := range watchedNodes {
		if n := r.nodes[name]; n.link.Alive(now) && n.pulse.Plan != "" && n.pulse.Plan != r.setup.Plan {
			return r.setup.Mismatch(name, n.pulse.Plan)
		}
	}
	return ""
}

// trouble names the first thing that is wrong with any node.
func (r *Referee) trouble(now time.Duration) string {
	for i := range r.drivers {
		if why := r.drivers[i].link.Trouble(now, r.drivers[i].name); why != "" {
			return why
		}
	}
	for _, name := range watchedNodes {
		n := r.nodes[name]
		if why := n.link.Trouble(now, name); why != "" && r.needs(name) {
			return why
		}
		if n.link.Alive(now) && n.pulse.Fault != "" {
			return name + ": " + n.pulse.Fault
		}
	}
	for i := range r.drivers {
		d := &r.drivers[i]
		if d.status.Fault != "" {
			return d.name + ": " + d.status.Fault
		}
		if !r.heard(d, 1) {
			return "waiting for " + d.name + " to answer"
		}
		if i < r.setup.Evader() && r.manual(i) != r.manual(0) {
			return "either every pursuer is teleoperated or none: check the drivers' parameter control"
		}
	}
	return ""
}

// Reasons to hold the robots that are no fault.
const (
	NotStarted = "waiting for the command start"
	Finished   = "the last episode is over"
)

func (r *Referee) setHold(now time.Duration, errand string) {
	s := &r.state
	hold, say := r.mismatch(now), r.log.Errorf
	if errand != "" {
		hold, say = errand, r.log.Infof
	} else if hold == "" {
		if hold, say = r.trouble(now), r.log.Infof; s.Running && s.Stage.Phase != msgs.StageWaiting {
			say = r.log.Warnf
		}
	}
	switch {
	case hold != "" || s.Running:
	case r.estop.Pressed():
		hold, say = "the emergency stop is pressed", r.log.Warnf
	case r.stoppedBy != "":
		hold, say = r.stoppedBy, r.log.Warnf
	case s.Stage.Phase == msgs.StageFinished:
		hold = Finished
	default:
		hold = NotStarted
	}
	if hold == s.Hold {
		return
	}
	if set(r, &s.Hold, hold); hold == "" {
		r.log.Infof("playing")
	} else {
		say("%s", hold)
	}
}
