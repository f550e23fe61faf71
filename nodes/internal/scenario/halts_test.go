package scenario

import (
	"math"
	"strings"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// expectRefusal checks that the hold names a robot and a cause, and that start does nothing but say so.
func (r *rig) expectRefusal(robot, cause string) {
	r.Helper()
	r.run(5 * time.Second)
	starts := r.state().Starts
	r.command("start").expectStop(5 * time.Second)
	if s := r.state(); s.Starts != starts || !strings.Contains(s.Hold, robot) || !strings.Contains(s.Hold, cause) {
		r.fail("start was not refused for %q", cause)
	}
	r.expectLog("start refused: " + r.state().Hold)
}

func TestADeadRobotIsNamedAndStartIsRefused(t *testing.T) {
	silence := func(r *rig) {
		r.sense = func(robot int, _ *time.Duration, _ *geometry.Pose) bool { return robot != evader }
	}
	for name, c := range map[string]struct {
		die   func(*rig)
		cause string
	}{
		"the base":                    {silence, "the pose is stale"},
		"the motors, then the rest":   {func(r *rig) { r.run(3 * time.Second); silence(r) }, "the pose is stale"},
		"the base and its driver too": {func(r *rig) { r.kill("evader_driver") }, "lost the node"},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, "lost").boot().command("start")
			r.until("the evader to drive", func() bool { return r.commands[evader].Linear.X > 0.2 })
			r.world.Bases[evader].Jammed = true
			c.die(r)
			r.expectRefusal("evader", c.cause)
			r.command("pause").expectRefusal("evader", c.cause)

			r.commands[evader] = geometry.Velocity{}
			r.world.Command(evader, geometry.Velocity{})
			r.world.Bases[evader].Jammed, r.sense = false, nil
			r.launch("evader_driver")
			r.expectStop(5 * time.Second)
			r.command("start").playEpisodes(2)
			r.expectSameAsPlay()
		})
	}
}

func TestStartIsRefusedWhileTheLaserSeesSomethingInTheWay(t *testing.T) {
	for name, width := range map[string]float64{"a box": 0.1, "a shut door": 0.9} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, "grid3x3")
			r.driverCfg[0].ScanDistance = 0.3
			r.eachPose = func() {
				scan := msgs.LaserScan{RangeMin: 0.12, RangeMax: 3.5, AngleIncrement: math.Pi / 90, Ranges: r.world.Scan(0, 180)}
				scan.Header.Stamp = msgs.Time{Sec: int32((r.now + time.Hour) / time.Second), Nanosec: uint32(r.now % time.Second)}
				r.drivers[0].OnScan(r.now, &scan)
			}
			r.boot().command("start").untilCruising()
			for side := -width / 2; side <= width/2; side += 0.05 {
				at := r.world.Bases[0].Pose.Compose(geometry.Pose{At: geometry.Vec{X: 0.5, Y: side}}).At
				r.world.Bodies = append(r.world.Bodies, geometry.Disc{At: at, Radius: 0.03})
			}
			r.expectRefusal("pursuer", "the laser sees an obstacle")
			r.command("pause").expectRefusal("pursuer", "the laser sees an obstacle")
			r.world.Bodies = nil
			r.expectStop(5 * time.Second)
			r.command("start").playStages(2)
		})
	}
}

// Nothing shows whether what held a robot is still there, but to try.
func TestAfterStuckStartTriesAgain(t *testing.T) {
	r := newRig(t, "lost").boot().command("start")
	r.untilCruising()
	r.world.Bases[0].Jammed = true
	for range 3 {
		r.until("the halt", func() bool { return !r.state().Running })
		r.expectStop(5 * time.Second)
		if !strings.Contains(r.state().Hold, "pursuer_driver: the robot is stuck") {
			r.fail("the hold names another cause")
		}
		r.command("start").within(time.Second, "another try", func() bool { return !r.halted() })
	}
	r.world.Bases[0].Jammed = false
	r.playEpisodes(2)
	r.expectSameAsPlay()
}

func TestARestartedRefereeForgetsNoPushAndCountsNoneTwice(t *testing.T) {
	for name, whileAlive := range map[string]bool{"pushed before the referee died": true, "pushed with no referee": false} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, "grid3x3").boot().command("start")
			restart := func() {
				r.kill(wire.Referee)
				r.run(time.Second)
				r.launch(wire.Referee)
				r.run(2 * time.Second)
			}
			r.untilCruising()
			next := r.turn().Next()
			if r.command("pause").run(2 * time.Second); !whileAlive {
				r.kill(wire.Referee)
			}
			r.world.Bases[0].Pose.At.X += 0.4
			r.run(2 * time.Second)
			restart()
			restart()
			r.command("start").expectRestartAt(next, "pushed", wire.Pursuer, wire.Evader)

			r.untilPhase(msgs.StageMoving)
			r.run(time.Second)
			restart()
			if d := r.command("start").decisionAt(wire.Pursuer, next.Next()); d.GuaranteeRestarted {
				r.fail("the pursuer decided %+v", d)
			}
		})
	}
}
