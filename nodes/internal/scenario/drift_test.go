package scenario

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

// An outing is what the robots did on odometry alone, from their marks until they asked to be put back.
type outing struct {
	driven     []float64 // by each robot
	worstError float64   // between a robot's true position and the one that it reported
	guaranteed int       // decisions
}

func (r *rig) asksToBePutBack() bool { return strings.Contains(r.state().Hold, wire.PutBack) }

// driveUntilLost plays, and checks the bounds and the guarantee against the true poses.
func (r *rig) driveUntilLost() (o outing) {
	r.Helper()
	o.driven = make([]float64, len(r.drivers))
	tolerance, checked := r.setup.Arena.Tolerance().Metres, len(r.stages)
	r.eachPose = func() {
		furthest := 0.0
		for i, b := range r.world.Bases {
			o.driven[i] += b.Velocity.Linear.Len() * posePeriod.Seconds()
			if s := r.drivers[i].Status(); s.AtRest {
				const noise = 0.005
				off := b.Pose.At.Distance(wire.Vec(s.Position))
				if o.worstError, furthest = max(o.worstError, off), max(furthest, off); off > r.drivers[i].Bound()+noise {
					r.fail("robot %d is %.3f m from its pose, and its bound is %.3f m", i, off, r.drivers[i].Bound())
				}
			}
		}
		// A stage is recorded as its moves are announced, before any robot has left its position.
		for ; checked < len(r.stages); checked++ {
			s := &r.stages[checked]
			if d := r.decisions[wire.Pursuer][wire.TurnOf(&s.Stage)]; d.GuaranteeHolds {
				o.guaranteed++
				if off := r.world.Bases[0].Pose.At.Distance(wire.Vec(s.Robots[0].Position)); max(off, furthest) > tolerance {
					r.fail("the guarantee holds with a robot %.3f m off", max(off, furthest))
				}
			}
		}
	}
	r.command("start").run(time.Second)
	r.within(time.Hour, "the robots to ask to be put back", r.asksToBePutBack)
	r.run(2 * time.Second)
	if r.eachPose = nil; r.world.MinSeparation <= 2*r.setup.Robots[0].Radius || r.world.MinClearance <= 0 || o.worstError >= 0.4 {
		r.fail("the robots came within %.3f m of each other and %.3f m of a wall, and erred by %.3f m", r.world.MinSeparation, r.world.MinClearance, o.worstError)
	}
	return o
}

// drifting returns a game on odometry that errs by up to what the drivers allow for.
func drifting(t testing.TB, game string, seed uint64) *rig {
	r := newRig(t, game).onWheels()
	r.physics.Seed, *r.refereeCfg.Seed = seed, seed
	r.physics.Drift, r.physics.Placement = locate.Error{Metres: 0.02, Radians: 0.5 * math.Pi / 180}, r.driverCfg[0].Placement
	return r
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// outings returns the median of the way that the lazier robot drove, and the worst of the rest.
func outings(t testing.TB, runs int) (way, worstError, clearance, separation float64) {
	var ways []float64
	guaranteed := 0
	clearance, separation = math.Inf(1), math.Inf(1)
	for seed := range uint64(runs) {
		r := drifting(t, "grid3x3", seed).boot()
		o := r.driveUntilLost()
		ways, worstError, guaranteed = append(ways, slices.Min(o.driven)), max(worstError, o.worstError), guaranteed+o.guaranteed
		clearance, separation = min(clearance, r.world.MinClearance), min(separation, r.world.MinSeparation)
	}
	if guaranteed < runs {
		t.Errorf("in %d runs the guarantee held at only %d stages", runs, guaranteed)
	}
	return median(ways), worstError, clearance, separation
}

func TestOnOdometryAloneRobotsPlayAWhileAndNeverTouch(t *testing.T) {
	if way, _, _, _ := outings(t, 15); way < 8 {
		t.Errorf("in the median, a robot drove %.1f m", way)
	}
}

// BenchmarkOdometryAlone plays from the marks until the robots ask to be put back, for each iteration: use -benchtime=1000x.
func BenchmarkOdometryAlone(b *testing.B) {
	way, worstError, clearance, separation := outings(b, b.N)
	b.ReportMetric(way, "median-way-m")
	b.ReportMetric(worstError, "worst-error-m")
	b.ReportMetric(clearance, "clearance-m")
	b.ReportMetric(separation, "separation-m")
}

func (r *rig) putBack() {
	r.world.PutBack()
	r.command("placed").until("the drivers to take their marks", func() bool { return !strings.Contains(r.state().Hold, "marks") })
}

func TestPlayGoesOnOnceTheRobotsArePutBack(t *testing.T) {
	r := drifting(t, "grid3x3", 1).boot()
	for range 3 {
		played := len(r.stages)
		if r.driveUntilLost(); len(r.stages) == played {
			r.fail("no stage was played")
		}
		r.command("start").run(5 * time.Second)
		r.expectStop(time.Minute)
		r.putBack()
		r.expectStop(time.Minute) // whoever put them back may still be among them
	}
}

func TestPositionsOutOfTheOdometrysReachAreGivenUp(t *testing.T) {
	r := drifting(t, "corridors", 1).boot()
	for range 10 {
		r.driveUntilLost()
		r.putBack()
	}
	r.expectLog("too far from their marks")
}

func TestAStartMayFollowPlacedAtOnce(t *testing.T) {
	r := drifting(t, "grid3x3", 2).boot()
	r.driveUntilLost()
	r.world.PutBack()
	r.command("placed").command("start").playStages(1)
	if d := r.decisionAt(wire.Pursuer, r.turn()); !d.GuaranteeHolds {
		t.Errorf("with the drift forgotten, the pursuer decided %+v", d)
	}
}

func TestPlacedInTheMiddleOfAMoveOnlyPauses(t *testing.T) {
	r := drifting(t, "grid3x3", 3).boot().command("start")
	r.untilCruising()
	r.command("placed").expectStop(5 * time.Second)
	r.expectLog("only pauses it")
	r.driveUntilLost()
}

// Odometry cannot show how a robot was put down, so whoever does that roughly has to say so.
func TestRobotsSetDownTenDegreesOff(t *testing.T) {
	for seed := range uint64(4) {
		r := drifting(t, "grid3x3", seed)
		r.physics.Placement = locate.Error{}
		for i := range r.driverCfg {
			r.driverCfg[i].Placement.Radians = 0.175
		}
		for i, b := range r.boot().world.Bases {
			b.Pose.Yaw += 0.1745 * float64(int(seed>>i&1)*2-1)
		}
		r.driveUntilLost()
	}
}

func TestARestartedDriverDoesNotForgetTheDrift(t *testing.T) {
	r := drifting(t, "grid3x3", 4)
	r.physics.OdometryZero = nil
	for i := range r.driverCfg {
		r.driverCfg[i].PlacedAt = nil
	}
	r.boot().command("start").playStages(6)
	r.command("pause").run(2 * time.Second)
	for i := range r.drivers {
		r.launch(r.driverName(i))
	}
	r.run(2 * time.Second)
	r.driveUntilLost()
	r.expectLog("may have drifted")
}

func TestOdometryThatDoesNotFitStartPoseHoldsTheGame(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.physics.OdometryZero, r.source = &geometry.Pose{Yaw: 120 * math.Pi / 180}, r.wheels
	for i, robot := range r.setup.Robots {
		r.driverCfg[i].Frame, r.driverCfg[i].StartPose = geometry.Pose{At: robot.Starts[0]}, true
	}
	r.refereeCfg.Autostart = true
	r.boot().expectStop(time.Minute)
	r.expectLog("but it reads (0.00, 0.00), facing 120° from x: if the robot stands on start_pose, send placed, or set placed_at:=[0.300, 0.300, 0.000]")
	r.putBack()
	r.driveUntilLost()
}

func TestAStartPoseThatWasWorkedOutFromTheOdometryIsTrusted(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.physics.OdometryZero, r.source = &geometry.Pose{Yaw: 2}, r.wheels
	for i, robot := range r.setup.Robots {
		r.driverCfg[i].Frame, r.driverCfg[i].StartPose = geometry.Pose{At: robot.Starts[0], Yaw: -2}, true
	}
	r.boot().command("start").playStages(3)
	r.expectNoContact()
}

func TestOdometryFromZeroWithNoPlacementIsRefused(t *testing.T) {
	r := newRig(t, "lost")
	r.physics.OdometryZero, r.source = new(geometry.Pose), r.wheels
	r.boot().command("start").expectStop(time.Minute)
	r.expectLog("nothing says where that is: set placed_at, such as placed_at:=[0.250, 0.300, 0.000]")
}

func TestAwayFromTheStartIsAConcern(t *testing.T) {
	r := newRig(t, "lost").boot()
	r.world.Bases[0].Pose.At = geometry.Vec{X: 1.5, Y: 0.5}
	r.run(time.Second)
	if r.expectLog("away from its start, at (1.50, 0.50)"); r.drivers[0].Concern() == "" || r.drivers[1].Concern() != "" {
		t.Errorf("the concerns are %q and %q", r.drivers[0].Concern(), r.drivers[1].Concern())
	}
}

func TestALocalisedRobotMayWaitAnywhereOnARouteGamesMap(t *testing.T) {
	r := newRig(t, "building").localised(0.01, 0.02, nil).boot()
	r.world.Bases[0].Pose.At.X -= 0.8
	r.run(time.Second)
	if concern := r.drivers[0].Concern(); concern != "" {
		t.Error(concern)
	}
}

func TestABaseThatRestartsUnderPlacedAtMustBePutBack(t *testing.T) {
	r := drifting(t, "grid3x3", 5).boot().command("start")
	r.playStages(3)
	r.command("pause").run(2 * time.Second)
	zero := geometry.Pose{Yaw: 1}.Compose(r.world.Odometry(0).Inverse()) // its gyro keeps some heading
	sensing(func(_ *time.Duration, pose *geometry.Pose) bool { *pose = zero.Compose(*pose); return true })(r)
	r.run(2 * time.Second)
	r.command("start").expectStop(time.Minute)
	r.expectLog("the odometry was reset to zero: " + wire.PutBack)
	r.putBack()
	r.driveUntilLost()
}

func TestTwoDriversThatReadOnePoseHoldTheGame(t *testing.T) {
	r := newRig(t, "lost")
	r.source = func(_ int, stamp time.Duration) (locate.Estimate, bool) {
		return exact(stamp, r.world.Measure(0)), true
	}
	r.boot().command("start").expectStop(time.Minute)
	r.expectLog("the robot is where evader is")
}

func TestADriverThatRestartsWithPlacedAtAsksForItsMark(t *testing.T) {
	r := drifting(t, "grid3x3", 6).boot().command("start")
	r.until("the robot to leave its mark", func() bool { return r.world.Bases[0].Pose.At.Len() > 1.2 })
	r.world.Command(0, geometry.Velocity{}) // as its guard would
	r.launch(r.driverName(0))
	r.run(2 * time.Second)
	if r.expectStop(time.Minute); !r.asksToBePutBack() {
		r.fail("nobody asks for the robots to be put back")
	}
	r.putBack()
	r.driveUntilLost()
}
