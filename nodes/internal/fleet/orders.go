package fleet

import (
	"math/rand/v2"
	"slices"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// An orderBook holds what the drivers are told, and sends it when it is due.
type orderBook struct {
	msgs.Orders
	since   uint64 // a report shows a robot at rest only if its driver had heard this message
	lastID  uint64
	changed bool
	repeats wire.Repeater
}

func newOrderBook(cfg Config) *orderBook {
	orders := msgs.Orders{Session: wire.NewSession(), Plan: cfg.Plan, Orders: make([]msgs.Order, len(cfg.Layout.Robots))}
	return &orderBook{Orders: orders, lastID: rand.Uint64() >> 1}
}

// set changes a part of the orders, so that they are sent at once.
func set[T comparable](b *orderBook, field *T, value T) {
	b.changed = b.changed || *field != value
	*field = value
}

func (b *orderBook) of(robot int) *msgs.Order { return &b.Orders.Orders[robot] }

// awaitAnswers discounts every report that is older than the next message.
func (b *orderBook) awaitAnswers() { b.changed, b.since = true, b.Sequence+1 }

func (b *orderBook) beginStep(progress Progress) {
	for i := range b.Orders.Orders {
		b.of(i).MaxSpeed = 0
	}
	b.Step++
	b.Begun, b.Finished = progress != Waiting, progress == Finished
	b.awaitAnswers()
}

func (b *orderBook) give(robot int, kind uint8, route geometry.Path) {
	order := b.of(robot)
	b.lastID++
	order.Kind, order.ID, order.Route, b.changed = kind, b.lastID, nil, true
	for _, p := range route {
		order.Route = append(order.Route, wire.Point(p))
	}
}

// carriedOut reports whether a robot has an order, and has done it.
func (b *orderBook) carriedOut(r *Robot) bool {
	id := b.of(r.index).ID
	return id != 0 && id == r.Status.FinishedRoute
}

func (b *orderBook) stand(robot int) {
	order := b.of(robot)
	order.Kind, order.ID, order.Route, order.Steer, b.changed = msgs.OrderStand, 0, nil, false, true
}

func (b *orderBook) withdraw() {
	for i := range b.Orders.Orders {
		if order := b.of(i); order.ID != 0 || order.Steer {
			b.stand(i)
			b.awaitAnswers()
		}
	}
}

// renewLease answers a report. A driver obeys only orders that answer a recent one.
func (b *orderBook) renewLease(robot int, report *msgs.DriverReport) {
	order := b.of(robot)
	order.EchoSession, order.EchoSequence = report.Status.Session, report.Status.Sequence
	if report.Drift.Session != 0 { // kept for the robot's next driver
		order.Drift = report.Drift
	}
}

// due returns the next message, or nil.
func (b *orderBook) due(now time.Duration, ticking bool) *msgs.Orders {
	if !b.changed && !ticking || !b.repeats.Due(now, b.changed) {
		return nil
	}
	b.changed = false
	b.Sequence++
	sent := b.Orders
	sent.Orders = slices.Clone(sent.Orders)
	return &sent
}
