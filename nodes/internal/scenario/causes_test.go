package scenario

import (
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
)

// expectReason checks the fault of the first driver.
func (r *rig) expectReason(code uint16, observed bool) {
	r.Helper()
	why := r.drivers[0].Fault()
	if why.Code != code || why.Observed != observed {
		r.fail("the driver reports %+v", why)
	}
}

func TestAStuckRobotTriesAgainAtEachStart(t *testing.T) {
	r := newRig(t, "grid3x3").boot().command("start")
	r.untilCruising()
	r.world.Bases[0].Jammed = true
	r.expectStop(time.Second)
	r.expectReason(msgs.ReasonStalled, false)
	r.command("start").run(10 * time.Second)
	if r.expectReason(msgs.ReasonStalled, false); !r.drove {
		r.fail("the robot did not try again")
	}
	r.world.Bases[0].Jammed = false
	r.command("start").playStages(2)
}

func TestAFlatBatteryIsNamedAsTheCause(t *testing.T) {
	for name, die := range map[string]func(*rig){
		"the motors stop":       func(r *rig) { r.world.Bases[0].Jammed = true },
		"the base falls silent": sensing(func(*time.Duration, *geometry.Pose) bool { return false }),
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, "grid3x3").boot().command("start")
			r.drivers[0].OnBattery(&msgs.BatteryState{Percentage: 0.3})
			r.untilCruising()
			r.drivers[0].OnBattery(&msgs.BatteryState{})
			die(r)
			r.expectStop(time.Minute)
			r.expectReason(msgs.ReasonBatteryEmpty, true)
			r.command("start").expectStop(time.Minute)

			r.drivers[0].OnBattery(&msgs.BatteryState{Percentage: 1})
			r.world.Bases[0].Jammed, r.sense = false, nil
			r.run(time.Second)
			r.command("start").playStages(2)
		})
	}
}

func TestABatteryWithNoGaugeIsNotBlamed(t *testing.T) {
	r := newRig(t, "grid3x3").boot().command("start")
	r.drivers[0].OnBattery(&msgs.BatteryState{Voltage: 12})
	r.untilCruising()
	r.world.Bases[0].Jammed = true
	r.expectStop(time.Second)
	r.expectReason(msgs.ReasonStalled, false)
}

func TestALatchDoesNotHideABaseThatHasGoneSilentSince(t *testing.T) {
	r := newRig(t, "grid3x3").boot().command("start")
	r.untilCruising()
	r.world.Bases[0].Jammed = true
	r.expectStop(time.Second)
	sensing(func(*time.Duration, *geometry.Pose) bool { return false })(r)
	r.run(time.Second)
	r.expectReason(msgs.ReasonPoseStale, true)
	r.expectLog("check its battery")
}
