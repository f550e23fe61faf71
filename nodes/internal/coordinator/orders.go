package coordinator

import (
	"time"

	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// An orderBook holds what perception and pursuer are asked, and sends it when it is due.
type orderBook struct {
	msgs.SearchOrders
	sent    msgs.SearchOrders
	repeats wire.Repeater
	send    func(*msgs.SearchOrders)
}

// newOrderBook names a search of its own at once, so that no floor counts as cleared on a predecessor's account.
func newOrderBook(plan string, send func(*msgs.SearchOrders)) *orderBook {
	return &orderBook{SearchOrders: msgs.SearchOrders{Session: wire.NewSession(), Plan: plan, Search: wire.NewSession()}, send: send}
}

func (b *orderBook) sendIfDue(now time.Duration) {
	if b.repeats.Due(now, b.SearchOrders != b.sent) {
		b.Sequence++
		b.sent = b.SearchOrders
		sent := b.sent
		b.send(&sent)
	}
}
