// Package released joins a driver to the topics of a game: state, velocity_goal, driver_status and pose_error.
// Programs that know only those can so command a driver and follow it, while the driver itself knows no game.
package released

import (
	"math"
	"time"

	"quarry/internal/layout"
	"quarry/msgs"
	"quarry/nodes/internal/driver"
	"quarry/nodes/internal/wire"
)

// Outputs is where a driver's messages go, with the parts of its report that have topics of their own.
type Outputs struct {
	driver.Outputs
	Status func(*msgs.DriverStatus)
	Bound  func(*msgs.PoseError)
}

// A Driver takes its orders from the game's state, unless the referee sends typed ones.
type Driver struct {
	*driver.Driver
	out        Outputs
	robot      int
	name, plan string

	typed    uint64 // the session that has sent typed orders
	goal     msgs.VelocityGoal
	memory   *msgs.State // the latest in which a game was on, for the referee's successor
	bound    msgs.PoseError
	boundDue time.Duration
}

// NewDriver returns a driver that has heard nothing yet.
func NewDriver(site *layout.Layout, plan string, cfg driver.Config, out Outputs) *Driver {
	d := &Driver{out: out, robot: cfg.Robot, name: site.Robots[cfg.Robot].Name, plan: plan}
	out.Report = d.publish
	d.Driver = driver.New(site, plan, cfg, out.Outputs)
	return d
}

// OnOrders takes typed orders.
func (d *Driver) OnOrders(now time.Duration, orders *msgs.Orders) {
	d.typed = orders.Session
	d.Driver.OnOrders(now, orders)
}

// OnState takes the referee's state.
func (d *Driver) OnState(now time.Duration, s *msgs.State) {
	stage := &s.Stage
	if stage.Session != d.typed {
		d.Obey(now, d.ordersOf(s))
	}
	older := d.memory != nil && d.memory.Stage.Session == stage.Session && d.memory.Stage.Sequence > stage.Sequence
	if stage.Game != 0 && stage.Plan == d.plan && d.Follows(stage.Session) && !older {
		d.memory = s
	}
}

// OnGoal takes the robot's move. The referee turns it into a route; the driver keeps to its speed.
func (d *Driver) OnGoal(goal *msgs.VelocityGoal) { d.goal = *goal }

func (d *Driver) ordersOf(s *msgs.State) *msgs.Orders {
	orders, stage, g := wire.OrdersOf(s), &s.Stage, &d.goal
	thisMove := stage.Phase == msgs.StageMoving && g.Game == stage.Game && g.Episode == stage.Episode && g.Stage == stage.Number
	if thisMove && d.robot < len(orders.Orders) {
		orders.Orders[d.robot].MaxSpeed = math.Hypot(g.Velocity.X, g.Velocity.Y)
	}
	if s.Hold == wire.DriverOf(d.name)+": "+d.Status().Fault { // the referee quotes this driver
		orders.Hold.Robot = d.name
	}
	return orders
}

func (d *Driver) publish(report *msgs.DriverReport) {
	const newsworthy, period = 0.005, 250 * time.Millisecond
	status, bound := &report.Status, &report.PoseError
	if d.memory != nil && d.memory.Stage.Session != status.HeardSession {
		status.Remembered = []msgs.State{*d.memory}
	}
	d.out.Report(report)
	d.out.Status(status)
	now := time.Duration(status.Sequence)
	changed := math.Abs(bound.Metres-d.bound.Metres) >= newsworthy || bound.PutBack != d.bound.PutBack || bound.Reckoned != d.bound.Reckoned
	known := status.Located || d.boundDue > 0 // before the first pose, 0 would be too small
	if known && (changed || now >= d.boundDue) {
		d.bound, d.boundDue = *bound, now+period
		d.out.Bound(bound)
	}
}
