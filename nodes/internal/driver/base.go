package driver

import (
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

var still geometry.Velocity

// A base knows what the motors have been told, and whether they can obey.
type base struct {
	*robot
	command geometry.Velocity // the last one sent
	movedAt time.Duration     // or when a zero was last in doubt
	rolling bool              // not seen at rest since it was last told to move
	zeros   wire.Repeater
	deaf    msgs.Reason // why a command might not arrive

	gauged, flat bool // its battery has shown some charge; it now shows next to none
}

// halt sends zero at once: in an emergency the base brakes as hard as it can.
func (b *base) halt(now time.Duration) { b.send(now, still) }

func (b *base) send(now time.Duration, v geometry.Velocity) {
	if b.Control == msgs.DriverStatusWatch {
		return
	}
	if v != still {
		b.movedAt, b.rolling = now, true
	}
	b.command = v
	b.zeros.Due(now, true)
	b.Command(v)
}

// repeatZero makes sure of a stop. Unless told to insist it falls silent, so that
// people can drive the robot, once the base can hear and has been seen to stop.
func (b *base) repeatZero(now time.Duration, insist, atRest bool) {
	const insistence = time.Second
	b.rolling = b.rolling && !atRest
	if b.rolling || b.deaf != none {
		b.movedAt = now
	}
	if (insist || now-b.movedAt < insistence) && b.command == still && b.zeros.Due(now, false) {
		b.halt(now)
	}
}

// OnBattery takes the state of the battery. A base with no gauge may always say 0.
func (d *Driver) OnBattery(m *msgs.BatteryState) {
	const reserve = 0.05
	b := &d.base
	b.gauged = b.gauged || m.Percentage > 0
	b.flat = b.gauged && m.Percentage <= reserve || m.PowerSupplyHealth == msgs.BatteryStatePowerSupplyHealthDead
}

// explain names a flat battery as the cause of a base that has stalled or fallen silent.
func (b *base) explain(why msgs.Reason) msgs.Reason {
	if b.flat && (why.Code == msgs.ReasonStalled || why.Code == msgs.ReasonPoseStale || why.Code == msgs.ReasonNoBase) {
		return wire.Reasonf(msgs.ReasonBatteryEmpty, "the battery is empty: charge or change it")
	}
	return why
}
