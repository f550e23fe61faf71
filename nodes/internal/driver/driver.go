// Package driver steers one robot by the fleet's orders, and owns every safety rule. It knows no game.
//
// Only a fresh pose leads to a command other than zero. Every other input, and
// every tick, can only stop the robot.
//
// A [Driver] is made of parts that each own their state and answer one question.
// The rules that stop a robot are listed in stop.go, and the kinds of base in kinematics.go.
package driver

import (
	"time"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/sense"
	"quarry/nodes/internal/wire"
)

// Outputs is where a driver's messages go.
type Outputs struct {
	Command func(geometry.Velocity)
	Report  func(*msgs.DriverReport)
	Goal    func(...geometry.Pose)   // for Nav2, in the poses' frame: the end of a leg, or a whole way
	Cancel  func(here geometry.Pose) // takes Nav2's goal back
	Tracked func(*msgs.LaserPose)    // may be nil
	Log     wire.Logger
}

// A robot is what every part of a driver may read.
type robot struct {
	Config
	Outputs
	body    layout.Robot
	site    *layout.Layout
	session uint64
}

// A Driver is the state of one driver node.
type Driver struct {
	*robot
	fleet     lease
	team      team
	pose      localisation
	response  response
	collision collisionMonitor
	base      base
	input     velocityInput
	route     routeFollower
	nav2      nav2Handover
	spin      spin
	reports   reporter

	estop wire.Estop
	latch msgs.Reason // keeps the robot still until the next start
	fault msgs.Reason
}

// New returns a driver that has heard nothing yet. It obeys only a fleet with the same plan.
func New(site *layout.Layout, plan string, cfg Config, out Outputs) *Driver {
	r := &robot{cfg, out, site.Robots[cfg.Robot], site, wire.NewSession()}
	return &Driver{
		robot: r, team: newTeam(r), base: base{robot: r}, input: velocityInput{robot: r}, nav2: nav2Handover{robot: r},
		fleet:     lease{robot: r, plan: plan, link: wire.Link{Timeout: cfg.LinkTimeout}},
		pose:      localisation{robot: r, tracker: tracker{cfg: &r.Config}, bound: errorBound{cfg: &r.Config}},
		collision: collisionMonitor{robot: r, laser: sense.Laser{Mount: cfg.ScanMount, Rim: r.body.Radius, Timeout: cfg.ScanTimeout}},
	}
}

// OnOrders takes the fleet's orders, and any drift that it hands on from an earlier driver.
func (d *Driver) OnOrders(now time.Duration, orders *msgs.Orders) {
	if !d.pose.bound.settled && d.Robot < len(orders.Orders) && orders.Orders[d.Robot].EchoSession == d.session {
		d.Inherit(orders.Orders[d.Robot].Drift)
		d.pose.bound.settled = true
	}
	d.Obey(now, orders)
}

// Obey takes orders from a sender that may know nothing of drift.
func (d *Driver) Obey(now time.Duration, orders *msgs.Orders) {
	step := d.fleet.Step
	started := d.fleet.take(now, orders)
	if d.fleet.Step != step { // the way that was blocked is given up; the next is checked as it is driven
		d.collision.obstruction = none
	}
	if started && !d.estop.Pressed() && d.latch != none {
		d.latch = none
		d.response.forgetMotion() // so that a robot that was stuck gets a fair try
	}
	d.Tick(now)
}

// OnPose takes a pose in the source's frame, stamped on the robot's clock, and answers with a command.
func (d *Driver) OnPose(now time.Duration, e locate.Estimate) {
	defer d.Tick(now)
	tracker := &d.pose.tracker
	if !d.fleet.watches() {
		tracker.parked = nil
	}
	elapsed, fresh := d.pose.read(now, e)
	if !fresh {
		return
	}
	if d.pose.changedSource() {
		d.response = response{}
	}
	unseenTurn := d.base.command.Turn * (d.PoseTimeout + d.response.patience()).Seconds()
	if why := d.pose.checkReset(d.fleet.Begun, unseenTurn); why != none {
		d.latch = why
	}
	if d.fleet.pending(msgs.OrderTakeMark) && tracker.atRest() && d.fleet.fault(now) == none {
		d.pose.takeMark()
		d.fleet.finished = d.fleet.order.ID
	}
	d.response.add(tracker.clock, e.Smooth(), d.base.command, d.firm(d.base.command))
	d.pose.predicted, tracker.lag = d.response.predict(tracker.pose), d.response.lag
	d.pose.check(elapsed, &d.fleet.Orders)
	d.collision.laser.OnPose(locate.Reading{Stamp: e.Stamp, Pose: tracker.pose})
	d.review(now)
	d.drive(now, elapsed)
	d.reportLaserPose(now)
}

// Tick runs the watchdogs, and sends what is due.
func (d *Driver) Tick(now time.Duration) {
	d.review(now)
	if !d.route.byNav2() && d.nav2.recall(d.Pose()) {
		d.input.velocity = still
	}
	d.base.repeatZero(now, d.fleet.Running || d.estop.Pressed(), d.pose.tracker.atRest())
	d.report(now)
}

// review stops the robot at once if it has lost the right to move.
func (d *Driver) review(now time.Duration) {
	before := d.fault
	d.fault = d.findFault(now, false)
	if !d.permitted() || !d.fleet.pending(msgs.OrderDrive) || d.route.pilot != nil && !d.route.resumes(&d.fleet.order) {
		d.route.pilot = nil
	}
	news := d.reviewSpin(now)
	if d.base.command != still && d.idle() {
		d.base.halt(now)
	}
	if d.fault.Text != before.Text { // after the stop: a terminal that takes no output would block it
		d.announce()
	}
	if news != "" {
		d.Log.Infof("%s", news)
	}
}

// idle reports whether nothing calls for motion.
func (d *Driver) idle() bool { return d.route.pilot == nil && !d.spin.active && !d.steered() }

func (d *Driver) permitted() bool {
	return d.fault == none && d.fleet.permits() && d.Control != msgs.DriverStatusWatch
}

// steered reports whether a person's commands pass.
func (d *Driver) steered() bool {
	return d.permitted() && d.fleet.order.Steer && d.Control == msgs.DriverStatusTeleop
}
