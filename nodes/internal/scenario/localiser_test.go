package scenario

import (
	"slices"
	"strings"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

func TestALocaliserThatIsUnsureOrFallsSilentStopsPlay(t *testing.T) {
	r := newRig(t, "grid3x3").localised(0.01, 20, nil).boot().command("start")
	r.expectStop(time.Minute)
	r.expectLog("the localiser may be wrong by 20.00 m")

	alive := true
	r = newRig(t, "grid3x3").localised(0.01, 0.01, &alive).boot().command("start")
	r.playStages(2)
	alive = false
	r.until("the stop", func() bool { return r.logged("the localiser has said nothing for 1 m") })
	r.expectStop(time.Minute)
	alive = true
	r.playStages(2)
	r.expectNoContact()
}

func TestPastTheToleranceNoGuaranteeHolds(t *testing.T) {
	for bound, holds := range map[float64]bool{0.02: true, 0.31: false} {
		r := newRig(t, "grid3x3").localised(0.01, bound, nil).boot().command("start")
		r.untilPhase(msgs.StageMoving)
		for _, side := range []string{wire.Pursuer, wire.Evader} {
			if d := r.decisionAt(side, r.turn()); d.GuaranteeHolds != holds || strings.Contains(d.Reason, "tolerance") == holds {
				t.Errorf("with a bound of %v m, the %s decided %+v", bound, side, d)
			}
		}
	}
}

func TestADoorTooNarrowForTheLocaliserStopsPlay(t *testing.T) {
	r := newRig(t, "corridors").localised(0.01, 0.2, nil).boot().command("start")
	r.until("the stop", func() bool { return strings.Contains(r.state().Hold, "which leaves no safe way") })
	r.expectStop(time.Minute)
	r.expectNoContact()
}

// AMCL has run since before the drivers, and its latched pose was made 0.2 m from where each robot now stands.
func TestAnOldLatchedPoseIsRenewedBeforeTheRobotsDrive(t *testing.T) {
	for _, bound := range []float64{0.05, 0.2} { // with a quarter of a metre more, too much for the doors; and for max_pose_error
		r := newRig(t, "building")
		r.physics.LocaliserError = 0.02
		r.boot()
		carriers := make([]locate.Carrier, len(r.drivers))
		for i := range carriers {
			fix, _ := r.world.Localise(i)
			carriers[i].Fix(locate.Reading{Stamp: time.Second, Pose: fix.Compose(geometry.Pose{At: geometry.Vec{X: -0.2}})}, locate.Error{Metres: bound})
		}
		r.source = func(robot int, stamp time.Duration) (locate.Estimate, bool) {
			if fix, ok := r.world.Localise(robot); ok {
				carriers[robot].Fix(locate.Reading{Stamp: stamp, Pose: fix}, locate.Error{Metres: 0.05})
			}
			return carriers[robot].Odometry(locate.Reading{Stamp: stamp, Pose: r.world.Odometry(robot)})
		}
		r.expectStop(5 * time.Second)
		r.command("start").until("a robot to drive", func() bool {
			return slices.ContainsFunc(r.commands, func(v geometry.Velocity) bool { return v.Linear.X > 0 })
		})
		for i, b := range r.world.Bases {
			if off := b.Pose.At.Distance(wire.Vec(r.drivers[i].Status().Position)); off > 0.05 {
				r.fail("robot %d is still %.2f m from its pose", i, off)
			}
		}
		r.playStages(2)
		r.expectNoContact()
	}
}
