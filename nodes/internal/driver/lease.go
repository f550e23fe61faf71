package driver

import (
	"cmp"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// A lease knows what the fleet has ordered, and whether that still counts.
type lease struct {
	*robot
	plan     string
	link     wire.Link
	mismatch msgs.Reason

	msgs.Orders            // the latest, or zero if those made no sense
	order       msgs.Order // this robot's
	finished    uint64     // the last order that was carried out
	asked       uint64     // the sequence of the latest report
}

// take takes any orders that are news, and reports whether they bring the command start.
func (l *lease) take(now time.Duration, orders *msgs.Orders) (started bool) {
	if !l.link.Accept(now, orders.Session, orders.Sequence) {
		return false
	}
	l.mismatch = wire.Mismatch("the "+l.Leader, orders.Plan, l.plan)
	if l.mismatch != none || len(orders.Orders) != len(l.site.Robots) || !sound(&orders.Orders[l.Robot]) {
		l.Orders, l.order = msgs.Orders{}, msgs.Order{}
		return false
	}
	started = len(l.Orders.Orders) > 0 && l.Session == orders.Session && orders.Starts > l.Starts
	l.Orders, l.order = *orders, orders.Orders[l.Robot]
	return started
}

func sound(order *msgs.Order) bool {
	broken := func(p msgs.Point) bool { return !geometry.Finite(p.X, p.Y) }
	return !slices.ContainsFunc(order.Route, broken) && (order.Kind != msgs.OrderDrive || len(order.Route) > 1)
}

// fault enforces the lease: orders count from when this driver sent the report that they answer.
func (l *lease) fault(now time.Duration) msgs.Reason {
	var unanswered msgs.Reason
	if l.order.EchoSession != l.session || l.order.EchoSequence > l.asked || now-time.Duration(l.order.EchoSequence) > l.LinkTimeout {
		unanswered = wire.Reasonf(msgs.ReasonNoAnswer, "the %s does not answer", l.Leader)
	}
	return cmp.Or(l.link.Fault(now, l.Leader), unanswered)
}

// pending reports whether there is an order of some kind that has not been carried out.
func (l *lease) pending(kind uint8) bool {
	return l.order.Kind == kind && l.order.ID != l.finished && !l.order.Dropped
}

func (l *lease) permits() bool {
	return l.Running && l.Hold.Code == msgs.ReasonNone && !l.order.Dropped
}

// watches reports whether it counts as a push if the robot is moved.
func (l *lease) watches() bool { return l.Begun && !l.Finished && !l.order.Steer }

// Follows reports whether a session is that of the fleet whose orders the driver takes.
func (d *Driver) Follows(session uint64) bool { return d.fleet.link.Session() == session }
