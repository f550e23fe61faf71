package scenario

import (
	"fmt"
	"math"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

func TestRealMotorsNeedNoTuning(t *testing.T) {
	for _, deadband := range []bool{false, true} {
		for _, lag := range []float64{0, 0.5} {
			for _, game := range []string{"crowded", "corridors"} {
				t.Run(fmt.Sprint(game, " deadband ", deadband, " lag ", lag), func(t *testing.T) {
					r := newRig(t, game)
					if r.physics.Latency, r.physics.PoseNoise, r.physics.WheelError = lag, 0.002, 0.03; deadband {
						r.sluggish(lag)
					}
					r.watchArrivals()
					r.boot().command("start").playStages(15)
					r.expectNoContact()
					r.expectNoWarning()
					if measured, known := r.drivers[0].Lag(); !known || math.Abs(measured.Seconds()-lag) > 0.101 {
						t.Errorf("the lag was measured as %v (%v)", measured, known)
					}
				})
			}
		}
	}
}

func TestStoppingDistancesAllowForTheLag(t *testing.T) {
	r := newRig(t, "grid3x3").sluggish(0.7)
	r.driverCfg[evader].Control, r.driverCfg[evader].MaxSpeed, r.refereeCfg.Patience = msgs.DriverStatusTeleop, 0.5, time.Hour
	r.eachPose = func() { r.drivers[evader].OnInput(r.now, geometry.Velocity{Linear: geometry.Vec{X: 0.5}}) }
	r.boot(wire.Evader).world.Bases[evader].Pose.Yaw = math.Pi
	r.command("start").run(time.Minute)
	r.expectLog("would cross the fence")
	if r.expectNoContact(); r.logged("stuck") {
		r.fail("a late robot counted as stuck")
	}
}

func TestAJamIsNoticedOnALateBaseToo(t *testing.T) {
	r := newRig(t, "grid3x3").sluggish(0.5).boot().command("start")
	r.untilCruising()
	r.run(500 * time.Millisecond)
	r.world.Bases[0].Jammed = true
	r.expectStop(time.Second)
	r.expectLog("the robot is stuck")
}

func TestAHeldKeyDoesNotStutterBeforeItRepeats(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.driverCfg[evader].Control = msgs.DriverStatusTeleop
	r.boot(wire.Evader).world.Bases[evader].Pose.Yaw = math.Pi
	r.command("start").until("the person's turn", func() bool { return r.state().Robots[evader].Steer })
	r.run(time.Second)
	for _, wait := range []time.Duration{650, 50, 50, 50, 50} {
		r.drivers[evader].OnInput(r.now, geometry.Velocity{Linear: geometry.Vec{X: 0.1}})
		if r.run(wait * time.Millisecond); r.commands[evader].Linear.X != 0.1 {
			r.fail("the robot is told %+v", r.commands[evader])
		}
	}
	r.expectStop(time.Second)
}

func TestBeamsThatMeasuredNothingAreNotFreeFloor(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.physics.ScanDropout, r.driverCfg[0].ScanDistance = 0.2, 0.3
	var failed []int
	r.eachPose = func() {
		if r.now%(200*time.Millisecond) == 0 {
			scan := msgs.LaserScan{RangeMin: 0.12, RangeMax: 3.5, AngleIncrement: math.Pi / 180, Ranges: r.world.Scan(0, 360)}
			for _, beam := range failed {
				scan.Ranges[(beam+360)%360] = 0
			}
			r.drivers[0].OnScan(r.now, &scan)
		}
	}
	span := func(from, to int) (beams []int) {
		for beam := from; beam < to; beam++ {
			beams = append(beams, beam)
		}
		return beams
	}
	failed = span(90, 270) // behind the robot
	r.boot().command("start").playStages(4)
	r.expectNoWarning()
	for reason, beams := range map[string][]int{"the laser measures nothing in the way ahead": span(-10, 10), "the laser scan is stale or empty": span(0, 360)} {
		failed = nil
		r.untilCruising()
		failed, r.log = beams, nil
		r.expectStop(time.Minute)
		r.expectLog(reason)
	}
}
