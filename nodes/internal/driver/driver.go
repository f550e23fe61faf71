// Package driver steers one robot along the referee's routes, and owns every safety rule.
//
// Only a fresh pose leads to a command other than zero. Every other input, and
// every tick, can only stop the robot.
package driver

import (
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

// Outputs is where a driver's messages go.
type Outputs struct {
	Command func(geometry.Velocity)
	Status  func(*msgs.DriverStatus)
	Bound   func(*msgs.PoseError)
	Goal    func(geometry.Pose)      // for Nav2, in the poses' frame
	Cancel  func(here geometry.Pose) // takes Nav2's goal back
	Log     wire.Logger
}

// A Driver is the state of one driver node.
type Driver struct {
	setup  *wire.Setup
	cfg    Config
	out    Outputs
	radius float64

	session, sequence uint64
	reported          msgs.DriverStatus
	reportedPhase     phase
	reports           wire.Repeater

	referee  wire.Link
	mismatch string
	state    *msgs.State // the latest, if it fits the game
	memory   *msgs.State // the latest in which a game was on
	goal     msgs.VelocityGoal
	peers    []peer

	estimate  locate.Estimate // the latest that was believed
	tracker   tracker
	response  response
	predicted geometry.Pose // where the robot will be when the next command takes effect
	scan      scan

	placement
	accuracy
	motion
	fault                                      string
	inputTrouble, sourceTrouble, outputTrouble string
	estop                                      wire.Estop
	latch                                      string
}

type peer struct {
	node    string
	link    wire.Link
	located bool
	braking geometry.Segment
	bound   wire.Bound
}

// New returns a driver that has heard nothing yet.
func New(setup *wire.Setup, cfg Config, out Outputs) *Driver {
	d := &Driver{
		setup: setup, cfg: cfg, out: out, radius: setup.Robots[cfg.Robot].Radius,
		session: wire.NewSession(), referee: wire.Link{Timeout: cfg.LinkTimeout},
	}
	d.tracker.cfg = &d.cfg
	for _, r := range setup.Robots {
		d.peers = append(d.peers, peer{node: wire.DriverOf(r.Name), link: wire.Link{Timeout: cfg.LinkTimeout}})
	}
	return d
}

func (d *Driver) orders() *msgs.RobotState { return &d.state.Robots[d.cfg.Robot] }

// OnState takes the referee's state.
func (d *Driver) OnState(now time.Duration, s *msgs.State) {
	defer d.Tick(now)
	if !d.referee.Accept(now, s.Stage.Session, s.Stage.Sequence) {
		return
	}
	before := d.state
	if d.mismatch = d.setup.Mismatch("the referee", s.Stage.Plan); d.mismatch != "" || !d.setup.Fits(s) {
		d.state = nil
		return
	}
	if d.state = s; s.Stage.Game != 0 {
		d.memory = s
	}
	if before != nil && before.Stage.Session == s.Stage.Session && s.Starts > before.Starts && !d.estop.Pressed() {
		d.latch = ""
	}
}

// OnPeer takes another driver's report.
func (d *Driver) OnPeer(now time.Duration, robot int, s *msgs.DriverStatus) {
	if p := &d.peers[robot]; wire.Sound(s) && p.link.Accept(now, s.Session, s.Sequence) {
		at := wire.Vec(s.Position)
		p.located, p.braking = s.Located, geometry.Segment{From: at, To: at.Add(geometry.Vec{X: s.Braking.X, Y: s.Braking.Y})}
	}
}

// OnGoal takes the robot's move. The referee turns it into a route; the driver keeps to its speed.
func (d *Driver) OnGoal(goal *msgs.VelocityGoal) {
	if d.state != nil && goal.Game == d.state.Stage.Game {
		d.goal = *goal
	}
}

// OnPose takes a pose in the source's frame, stamped on the robot's clock, and answers with a command.
func (d *Driver) OnPose(now time.Duration, e locate.Estimate) {
	defer d.Tick(now)
	if d.unwatched() {
		d.tracker.parked = nil
	}
	first, before := d.tracker.readings == 0, d.estimate
	if first && geometry.Finite(e.Pose.At.X, e.Pose.At.Y, e.Pose.Yaw) {
		d.estimate = e
		d.place(e.Pose)
	}
	elapsed, fresh := d.tracker.read(now, e.Stamp, d.frame.Compose(e.Pose))
	if !fresh {
		return
	}
	if d.estimate = e; first {
		d.forgetDrift()
		before = e
	}
	if (e.Odometry == nil) != (before.Odometry == nil) { // a localiser was heard before its odometry
		d.zero, d.response = zeroWatch{}, response{}
	}
	d.watchZero(e.Smooth(), simulatorReset(before.Stamp, e.Stamp))
	if d.ordered(wire.TakeMark) && d.tracker.atRest() && d.refereeTrouble(now) == "" {
		d.takeMark()
		d.finished = d.orders().RouteID
	}
	d.response.add(d.tracker.clock, e.Smooth(), d.command, d.cfg.firm(d.command))
	d.predicted, d.tracker.lag = d.response.predict(d.tracker.pose), d.response.lag
	d.watchBound(e.Pose.At.Distance(before.Pose.At), elapsed)
	d.watchFence()
	d.watchStart()
	d.review(now)
	d.drive(now, elapsed)
}

// ordered reports whether the referee has given an order of some kind that has not been carried out.
func (d *Driver) ordered(order wire.Order) bool {
	return d.state != nil && wire.OrderOf(d.orders()) == order && d.orders().RouteID != d.finished
}

// unwatched reports whether the robot may be moved without its counting as a push.
func (d *Driver) unwatched() bool {
	return d.state == nil || d.orders().Steer || d.state.Stage.Phase == msgs.StageWaiting || d.state.Stage.Phase == msgs.StageFinished
}

// Tick runs the watchdogs, and sends what is due.
func (d *Driver) Tick(now time.Duration) {
	d.review(now)
	d.recallNav2()
	d.repeatZero(now)
	d.report(now)
}

// review stops the robot at once if it has lost the right to move.
func (d *Driver) review(now time.Duration) {
	before := d.fault
	d.fault = d.trouble(now, false)
	if !d.permitted() || !d.ordered(wire.Drive) || d.pilot != nil && !d.resumes() {
		d.pilot = nil
	}
	news := d.reviewTwirl(now)
	if d.command != (geometry.Velocity{}) && d.idle() {
		d.halt(now)
	}
	if d.fault != before { // after the stop: a terminal that takes no output would block it
		d.announce(d.fault)
	}
	if news != "" {
		d.out.Log.Infof("%s", news)
	}
}

func (d *Driver) announce(fault string) {
	switch {
	case fault == "":
		d.out.Log.Infof("ready")
	case fault == d.mismatch:
		d.out.Log.Errorf("%s", fault)
	case d.running() && d.begun() || d.latched() || fault == d.placementTrouble() || fault == d.sourceTrouble:
		d.out.Log.Warnf("stopped: %s", fault)
	default:
		d.out.Log.Infof("%s", fault)
	}
}

func (d *Driver) latched() bool { return d.latch != "" || d.lost != "" }

// idle reports whether nothing calls for motion.
func (d *Driver) idle() bool { return d.pilot == nil && d.twirl == nil && !d.steered() }

func (d *Driver) running() bool { return d.state != nil && d.state.Running }

func (d *Driver) permitted() bool {
	return d.fault == "" && d.running() && d.state.Hold == "" && d.cfg.Control != msgs.DriverStatusWatch
}

// steered reports whether a person's commands pass.
func (d *Driver) steered() bool {
	return d.permitted() && d.orders().Steer && d.cfg.Control == msgs.DriverStatusTeleop
}

func (d *Driver) report(now time.Duration) {
	const newsworthy = 0.03 // metres: keeps the others informed when a simulator outruns the wall clock
	pose, way := d.tracker.best(), d.braking(d.command)
	braking := way.To.Sub(way.From)
	s := msgs.DriverStatus{
		Session: d.session, Plan: d.setup.Plan, Control: d.cfg.Control,
		Located: d.tracker.trouble(now) == "", Position: wire.Point(pose.At), Yaw: pose.Yaw,
		Braking: msgs.Vector3{X: braking.X, Y: braking.Y}, AtRest: d.tracker.atRest() && d.pilot == nil && d.twirl == nil,
		FinishedRoute: d.finished, Fault: d.fault, Latched: d.latched(), Estop: d.estop.Pressed(),
		Pushes: d.tracker.pushes, ClockResets: d.tracker.clockResets,
	}
	if d.state != nil {
		s.HeardSession, s.HeardSequence = d.state.Stage.Session, d.state.Stage.Sequence
	}
	if d.memory != nil && d.memory != d.state {
		s.Remembered = []msgs.State{*d.memory}
	}
	last := &d.reported
	changed := s.AtRest != last.AtRest || s.FinishedRoute != last.FinishedRoute || s.Fault != last.Fault ||
		s.Pushes != last.Pushes || pose.At.Distance(wire.Vec(last.Position)) > newsworthy || d.phase() != d.reportedPhase
	if d.reports.Due(now, changed) {
		d.sequence = max(d.sequence+1, uint64(now))
		s.Sequence, d.reportedPhase = d.sequence, d.phase()
		d.reported = s
		d.out.Status(&s)
		d.reportBound(now)
	}
}

// A phase is a step of the game that the referee waits for drivers to acknowledge.
type phase struct {
	turn   wire.Turn
	phase  uint8
	starts uint32
}

func (d *Driver) phase() phase {
	if d.state == nil {
		return phase{}
	}
	return phase{wire.TurnOf(&d.state.Stage), d.state.Stage.Phase, d.state.Starts}
}

// Stamp returns the stamp of the latest pose that was believed, and when that came.
func (d *Driver) Stamp() (stamp, arrived time.Duration) { return d.tracker.stamp, d.tracker.arrived }

// Status returns the latest report.
func (d *Driver) Status() *msgs.DriverStatus { return &d.reported }
