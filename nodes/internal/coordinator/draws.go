package coordinator

import (
	"cmp"
	"time"

	"quarry/internal/dice"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// A Pursuer is the state of a search's pursuer node. It holds the dice, and rolls for a stage only once that is asked for.
type Pursuer struct {
	seed        *uint64
	send        func(*msgs.StageDraw)
	coordinator wire.Link
	repeats     wire.Repeater
	draw        msgs.StageDraw
	searches    int // that it has rolled for
}

// NewPursuer returns a pursuer for a plan. With no seed, its rolls come from the operating system.
func NewPursuer(plan string, seed *uint64, send func(*msgs.StageDraw)) *Pursuer {
	return &Pursuer{seed: seed, send: send, coordinator: wire.Link{Timeout: time.Second}, draw: msgs.StageDraw{Session: wire.NewSession(), Plan: plan}}
}

// OnOrders takes what the coordinator asks.
func (p *Pursuer) OnOrders(now time.Duration, m *msgs.SearchOrders) {
	d := &p.draw
	if m.Plan != d.Plan || !p.coordinator.Accept(now, m.Session, m.Sequence) || m.Stage == 0 || m.Search == d.Search && m.Stage == d.Stage {
		return
	}
	if m.Search != d.Search {
		p.searches++
	}
	d.Search, d.Stage, d.Roll = m.Search, m.Stage, dice.Roll(p.seed, dice.Pursuer, p.searches-1, int(m.Stage)-1)
	p.publish(now, true)
}

// Tick is called every [wire.Tick].
func (p *Pursuer) Tick(now time.Duration) { p.publish(now, false) }

func (p *Pursuer) publish(now time.Duration, changed bool) {
	if p.repeats.Due(now, changed) {
		p.draw.Sequence++
		sent := p.draw
		p.send(&sent)
	}
}

// draws is what the pursuer has told the coordinator.
type draws struct {
	link   wire.Link
	orders *orderBook
	latest msgs.StageDraw
}

func (d *draws) take(now time.Duration, m *msgs.StageDraw) (news bool) {
	if !(m.Roll >= 0 && m.Roll < 1) || !d.link.Accept(now, m.Session, m.Sequence) {
		return false
	}
	news, d.latest = m.Stage != d.latest.Stage, *m
	return news
}

// roll asks for a stage's roll, and returns it once it has come.
func (d *draws) roll(stage uint32) (roll float64, drawn bool) {
	d.orders.Stage = stage
	return d.latest.Roll, d.latest.Search == d.orders.Search && d.latest.Stage == stage
}

func (d *draws) fault(now time.Duration) msgs.Reason {
	return cmp.Or(d.link.Fault(now, wire.Pursuer), wire.Mismatch(wire.Pursuer, d.latest.Plan, d.orders.Plan))
}
