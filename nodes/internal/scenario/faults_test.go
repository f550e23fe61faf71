package scenario

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// A fault strikes while robot 0 cruises.
type fault struct {
	name, reason string
	strike       func(*rig)
	mend         func(*rig) // nil if clearing the rig's hooks does it
	latches      bool
}

func sensing(change func(stamp *time.Duration, pose *geometry.Pose) bool) func(*rig) {
	return func(r *rig) {
		r.sense = func(robot int, stamp *time.Duration, pose *geometry.Pose) bool {
			return robot != 0 || change(stamp, pose)
		}
	}
}

// cut parts some nodes from the rest.
func cut(nodes ...string) func(*rig) {
	return func(r *rig) {
		r.route = func(from, to string) []time.Duration {
			if slices.Contains(nodes, from) != slices.Contains(nodes, to) {
				return nil
			}
			return []time.Duration{0}
		}
	}
}

func faults() []fault {
	var frozen time.Duration
	return []fault{
		{name: "no pose", reason: "the pose is stale", strike: sensing(func(*time.Duration, *geometry.Pose) bool { return false })},
		{name: "frozen stamps", reason: "the pose is stale", strike: sensing(func(stamp *time.Duration, _ *geometry.Pose) bool {
			if frozen == 0 {
				frozen = *stamp
			}
			*stamp = frozen
			return true
		})},
		{name: "NaN", reason: "the pose is NaN", strike: sensing(func(_ *time.Duration, p *geometry.Pose) bool { p.At.Y = math.NaN(); return true })},
		{name: "infinite heading", reason: "the pose is NaN", strike: sensing(func(_ *time.Duration, p *geometry.Pose) bool { p.Yaw = math.Inf(1); return true })},
		{name: "emergency stop", reason: "the emergency stop is pressed", latches: true,
			strike: func(r *rig) { r.estop(true) }, mend: func(r *rig) { r.estop(false) }},
		{name: "jam", reason: "the robot is stuck", latches: true,
			strike: func(r *rig) { r.world.Bases[0].Jammed = true }, mend: func(r *rig) { r.world.Bases[0].Jammed = false }},
		{name: "referee cut off", reason: "lost the node referee", strike: cut(wire.Referee)},
		{name: "pursuer cut off", reason: "lost the node pursuer", strike: cut(wire.Pursuer)},
		{name: "evader cut off", reason: "lost the node evader", strike: cut(wire.Evader)},
		{name: "perception cut off", reason: "lost the node perception", strike: cut(wire.Perception)},
		{name: "other driver cut off", reason: "lost the node evader_driver", strike: cut("evader_driver")},
		{name: "referee deaf", reason: "the referee does not answer", strike: func(r *rig) {
			r.route = func(_, to string) []time.Duration { return map[bool][]time.Duration{false: {0}}[to == wire.Referee] }
		}},
		{name: "orders two seconds late", reason: "the referee does not answer", strike: func(r *rig) {
			r.route = func(from, _ string) []time.Duration {
				return []time.Duration{map[bool]time.Duration{true: 2 * time.Second}[from == wire.Referee]}
			}
		}},
		{name: "no guard", reason: "the guard is not ready",
			strike: func(r *rig) { r.drivers[0].SetTrouble("", "the guard is not ready") }, mend: func(r *rig) { r.drivers[0].SetTrouble("", "") }},
	}
}

func TestEachFaultStopsTheRobotsAndCostsTheGameNothing(t *testing.T) {
	for _, f := range faults() {
		t.Run(f.name, func(t *testing.T) {
			r := newRig(t, "lost").boot().command("start")
			r.untilCruising()
			r.eachLine = func(node string) { // a terminal may block
				if node == r.driverName(0) && r.commands[0] != (geometry.Velocity{}) {
					t.Error("the driver wrote to its log before it stopped the robot")
				}
			}
			f.strike(r)
			r.expectStop(5 * time.Second)
			r.expectLog(f.reason)

			if r.sense, r.route, r.eachLine = nil, nil, nil; f.mend != nil {
				f.mend(r)
			}
			if f.latches {
				r.expectStop(time.Minute)
				r.command("start")
			}
			r.playEpisodes(2)
			r.expectSameAsPlay()
			r.expectNoContact()
		})
	}
}

func TestEmergencyStopOutlastsStartsAndRestarts(t *testing.T) {
	r := newRig(t, "lost")
	r.refereeCfg.Autostart = true
	r.boot().untilCruising()
	r.estop(true)
	r.command("start").expectStop(2 * time.Second)
	r.command("start").expectStop(2 * time.Second)
	r.expectLog("start refused")
	r.estop(false)
	for _, name := range r.nodeNames() {
		r.launch(name)
		r.expectStop(5 * time.Second)
	}
	r.command("start").playEpisodes(1)
}

func TestEmergencyStopThatOnlyOneDriverHears(t *testing.T) {
	r := newRig(t, "lost").boot().command("start")
	r.untilCruising()
	r.drivers[1].OnEstop(r.now, wire.AnyButton, true)
	r.expectStop(time.Second)
	r.command("start").expectStop(2 * time.Second)
	r.drivers[1].OnEstop(r.now, wire.AnyButton, false)
	r.expectStop(5 * time.Second)
	r.command("start").playEpisodes(1)
}

func TestReleaseAndStartMayArriveInEitherOrder(t *testing.T) {
	r := newRig(t, "lost").boot().command("start")
	r.estop(true)
	r.run(time.Second)
	r.command("start").run(100 * time.Millisecond)
	r.estop(false)
	r.playEpisodes(1)
}

func (r *rig) expectRestartAt(turn wire.Turn, reason string, sides ...string) {
	r.Helper()
	for _, side := range sides {
		d := r.decisionAt(side, turn)
		if !d.GuaranteeRestarted || !d.GuaranteeHolds || d.GuaranteeSince != turn.Stage || !strings.Contains(d.Reason, reason) {
			r.fail("the %s decided %+v", side, d)
		}
	}
}

func TestAJumpOrAPushRestartsTheGuarantee(t *testing.T) {
	inwards := func(b *geometry.Pose, distance float64) {
		b.At = b.At.Add(geometry.Vec{X: 1.5, Y: 1.5}.Sub(b.At).Rotate(0.1).Scale(1e3).Limit(distance))
	}
	for reason, shove := range map[string]func(*rig){
		"the pose jumped": func(r *rig) { inwards(&r.world.Bases[0].Pose, 0.4) },
		"pushed off its route": func(r *rig) {
			b := &r.world.Bases[0].Pose
			side := geometry.Polar(0.03, b.Yaw+math.Copysign(math.Pi/2, geometry.Polar(1, b.Yaw).Cross(geometry.Vec{X: 1.5, Y: 1.4}.Sub(b.At))))
			r.eachPose = func() { b.At = b.At.Add(side) }
			r.until("the push to be noticed", func() bool { return r.commands[0] == geometry.Velocity{} })
			r.eachPose = nil
		},
		"the robot was pushed": func(r *rig) {
			r.command("pause").run(2 * time.Second)
			r.eachPose = func() { inwards(&r.world.Bases[0].Pose, 0.02) }
			r.run(time.Second)
			r.eachPose = nil
			r.command("start")
		},
	} {
		t.Run(reason, func(t *testing.T) {
			r := newRig(t, "grid3x3").boot().command("start")
			r.untilCruising()
			next := r.turn().Next()
			shove(r)
			r.within(stopLimit, "the stop", r.halted)
			r.expectRestartAt(next, "pushed", wire.Pursuer, wire.Evader)
			r.expectLog(reason)
			if off := r.world.Bases[0].Pose.At.Distance(wire.Vec(r.state().Robots[0].Position)); off > 0.05 {
				t.Errorf("the robot is still %.2f m from its position", off)
			}
		})
	}
}

func TestAnImpossiblePerceptRestartsTheGuarantee(t *testing.T) {
	for what, class := range map[string]int32{"the far corner": 8, "no class": 99, "below zero": -5} {
		for stage := range uint32(2) {
			r := newRig(t, "grid3x3")
			r.percept = func(p *msgs.Percept) {
				if p.Stage == stage {
					p.ClassID = class
				}
			}
			r.boot().command("start").playStages(1)
			wrong := wire.Turn{Game: r.turn().Game, Stage: stage}
			if d := r.decisionAt(wire.Pursuer, wrong); d.GuaranteeHolds || !d.GuaranteeRestarted {
				t.Errorf("on %s the pursuer decided %+v", what, d)
			}
			r.expectRestartAt(wrong.Next(), "percept", wire.Pursuer, wire.Evader)
		}
	}
}

func TestStrayingBeyondTheToleranceIsReported(t *testing.T) {
	r := newRig(t, "lost")
	r.boot(wire.Perception).command("start")
	r.refereeCfg.External = []string{wire.Perception}
	r.launch(wire.Referee)
	r.run(time.Second)
	r.command("start").untilPhase(msgs.StageChoosing)
	r.world.Bases[0].Pose.At.X = 1.3
	r.run(2 * time.Second)
	r.launch(wire.Perception)
	if d := r.decisionAt(wire.Pursuer, r.turn()); d.GuaranteeHolds {
		t.Errorf("the pursuer decided %+v", d)
	}
	r.expectLog("beyond the network's tolerance")
}

func TestAClockThatTurnsBackRestartsTheEpisode(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.driverCfg[0].Frame.At = r.setup.Robots[0].Starts[0] // the simulator's reset zeroes the odometry too
	r.boot().command("start")
	starts := []geometry.Pose{r.world.Bases[0].Pose, r.world.Bases[1].Pose}
	r.playStages(2)
	r.untilCruising()
	before := *r.state()
	r.world.Bases[0].Pose, r.world.Bases[1].Pose = starts[0], starts[1]
	r.sense = func(_ int, stamp *time.Duration, _ *geometry.Pose) bool { *stamp -= time.Hour; return true }
	r.within(stopLimit, "the stop", r.halted)
	r.playStages(1)
	if s := r.state(); s.Stage.Episode != before.Stage.Episode+1 || s.Stage.Number != 0 || s.Episodes != before.Episodes {
		r.fail("the episode was not begun afresh")
	}
	r.expectLog("clock turned back")
}

func TestStrayOldPosesAreIgnored(t *testing.T) {
	r := newRig(t, "lost")
	r.eachPose = func() {
		if r.now%time.Second == 0 && r.now > 2*time.Second {
			pose := geometry.Pose{At: geometry.Vec{X: 2, Y: 0.3}}
			r.drivers[0].OnPose(r.now, exact(r.now, pose))
		}
	}
	r.boot().command("start").playEpisodes(2)
	r.expectNoWarning()
}

func TestPosesWithoutStamps(t *testing.T) {
	r := newRig(t, "lost")
	sensing(func(stamp *time.Duration, _ *geometry.Pose) bool { *stamp = 0; return true })(r)
	r.boot().command("start").playEpisodes(2)
	r.expectNoWarning()
}

func TestARobotOutsideTheFenceStaysUntilPutBack(t *testing.T) {
	r := newRig(t, "lost").boot().command("start")
	r.untilCruising()
	r.world.Bases[0].Pose.At.Y = -0.5
	r.expectStop(time.Minute)
	r.expectLog("outside the fence")
	r.world.Bases[0].Pose.At.Y = 0.3
	r.playEpisodes(1)
}

func TestTheLaserStopsTheRobot(t *testing.T) {
	r := newRig(t, "lost")
	r.driverCfg[0].ScanDistance, r.driverCfg[0].ScanMount = 0.25, geometry.Pose{At: geometry.Vec{X: -0.04}, Yaw: math.Pi / 2}
	var box *geometry.Vec
	scanning := true
	r.eachPose = func() {
		nan, inf := float32(math.NaN()), float32(math.Inf(1))
		scan := msgs.LaserScan{RangeMin: 0.01, RangeMax: 10, AngleIncrement: 1, Ranges: []float32{inf, nan, 0, 0.05, 0.05, 0.05, 0.05}}
		if box != nil {
			seen := r.world.Bases[0].Pose.Compose(r.driverCfg[0].ScanMount).Inverse().Compose(geometry.Pose{At: *box}).At
			scan.AngleMin, scan.Ranges[0] = float32(seen.Angle()), float32(seen.Len())
		}
		if scanning && r.now%(200*time.Millisecond) == 0 {
			r.drivers[0].OnScan(r.now, &scan)
		}
	}
	r.boot().command("start").untilCruising()
	ahead := r.world.Bases[0].Pose.Compose(geometry.Pose{At: geometry.Vec{X: 0.3, Y: 0.05}}).At
	box = &ahead
	r.expectStop(time.Minute)
	r.expectLog("the laser sees an obstacle")
	if gap := r.world.Bases[0].Pose.At.Distance(ahead); gap < 0.2 {
		t.Errorf("the robot stopped %.2f m from the obstacle", gap)
	}

	box = nil
	r.untilCruising()
	scanning = false
	r.expectStop(time.Second)
	r.expectLog("the laser scan is stale")
	scanning = true
	r.playEpisodes(1)
	r.expectSameAsPlay()
}

func TestScansThatMeasureNothingOrSomethingTooClose(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	for name, c := range map[string]struct {
		scan   msgs.LaserScan
		reason string
	}{
		"empty":     {msgs.LaserScan{RangeMax: 10}, "stale or empty"},
		"all NaN":   {msgs.LaserScan{RangeMax: 10, Ranges: []float32{nan, nan}}, "stale or empty"},
		"no range":  {msgs.LaserScan{Ranges: []float32{0.2}}, "stale or empty"},
		"no angle":  {msgs.LaserScan{RangeMax: 10, AngleMin: nan, Ranges: []float32{0.2}}, "stale or empty"},
		"too close": {msgs.LaserScan{RangeMin: 0.2, RangeMax: 10, Ranges: []float32{-inf}}, "sees an obstacle"},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, "grid3x3")
			r.driverCfg[0].ScanDistance = 0.25
			scan := msgs.LaserScan{RangeMax: 10, Ranges: []float32{inf}}
			r.eachPose = func() { r.drivers[0].OnScan(r.now, &scan) }
			r.boot().command("start").untilCruising()
			scan, r.log = c.scan, nil
			r.expectStop(5 * time.Second)
			r.expectLog(c.reason)
		})
	}
}

func TestZeroIsRepeatedUntilTheRobotIsSeenToStop(t *testing.T) {
	r := newRig(t, "grid3x3").boot().command("start")
	r.untilCruising()
	r.deaf, r.sense = true, func(int, *time.Duration, *geometry.Pose) bool { return false }
	r.command("pause").run(3 * time.Second)
	r.deaf, r.sense = false, nil
	r.expectStop(3 * time.Second)

	byHand := geometry.Velocity{Turn: 1}
	r.commands[0] = byHand
	if r.run(time.Second); r.commands[0] != byHand {
		t.Error("the driver still commands a robot that has stopped, in a paused game")
	}
}

// The base's odometry reads zero again wherever it stands, with or without a restart of its driver.
func TestARebootedBaseIsNotDrivenBlind(t *testing.T) {
	for _, restart := range []bool{false, true} {
		r := newRig(t, "grid3x3").boot()
		start := r.world.Bases[0].Pose
		r.driverCfg[0].Frame = start
		r.launch(r.driverName(0))
		r.command("start").until("the robot to be far from its start", func() bool { return r.world.Bases[0].Pose.At.Distance(start.At) > 0.8 })
		r.sense = func(robot int, _ *time.Duration, _ *geometry.Pose) bool { return robot != 0 }
		r.run(10 * time.Second)
		if restart {
			r.launch(r.driverName(0))
		}
		r.sense = func(robot int, _ *time.Duration, pose *geometry.Pose) bool {
			if robot == 0 {
				*pose = geometry.Pose{}
			}
			return true
		}
		r.expectStop(time.Minute)
		r.expectLog(map[bool]string{false: "the odometry was reset to zero", true: "its new driver finds it at (0.30, 0.30)"}[restart])

		r.world.Bases[0].Pose, r.sense = start, nil
		r.run(time.Second)
		r.command("start").playEpisodes(1)
		r.expectNoContact()
	}
}

// The stamps rise, and the robot's clock is its own: only the robot's response can give the delay away.
func TestPosesThatComeLateCauseNoContact(t *testing.T) {
	for _, lag := range []int{8, 20, 60} {
		r := newRig(t, "grid3x3")
		var backlog []geometry.Pose
		sensing(func(_ *time.Duration, pose *geometry.Pose) bool {
			backlog = append(backlog, *pose)
			*pose = backlog[max(len(backlog)-1-lag, 0)]
			return true
		})(r)
		r.boot().command("start").run(5 * time.Minute)
		r.expectNoContact()
		if len(r.stages) < 10 {
			r.expectLog("stopped: ")
			r.expectStop(time.Second)
		}
	}
}
