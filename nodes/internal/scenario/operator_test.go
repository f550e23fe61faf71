package scenario

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

func TestStopAndAnyUnknownWordStopTheRobots(t *testing.T) {
	for _, word := range []string{"stop", " STOP\n", "halt", ""} {
		r := newRig(t, "lost").boot().command("start")
		r.untilCruising()
		r.command(word).expectStop(time.Minute)
		r.command("start").playEpisodes(1)
		r.expectSameAsPlay()
	}
}

func TestCopiesOfAStartUndoNothing(t *testing.T) {
	const sender = 7
	for name, stop := range map[string]func(*rig){
		"a pause":           func(r *rig) { r.command("pause") },
		"an emergency stop": func(r *rig) { r.estop(true); r.run(100 * time.Millisecond); r.estop(false) },
		"a jam": func(r *rig) {
			r.world.Bases[0].Jammed = true
			r.until("the stop", r.halted)
			r.world.Bases[0].Jammed = false
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, "lost").boot()
			r.eachPose = func() {
				if r.now%time.Second == 0 {
					r.referee.Fleet.OnCommand(r.now, sender, "start")
				}
			}
			r.untilCruising()
			stop(r)
			if r.expectStop(time.Minute); r.state().Starts != 1 {
				r.fail("the copies counted")
			}
			r.eachPose = nil
			r.run(5 * time.Second)
			r.referee.Fleet.OnCommand(r.now, sender, "start")
			r.playEpisodes(1)
		})
	}
}

func TestOnePublisherMayStartPauseAndStartAtOnce(t *testing.T) {
	r := newRig(t, "lost").boot()
	for _, word := range []string{"start", "pause", "start"} {
		r.run(200 * time.Millisecond)
		r.referee.Fleet.OnCommand(r.now, 7, word)
	}
	r.playEpisodes(1)
}

func TestThePagesReleaseClearsOnlyThePagesStop(t *testing.T) {
	r := newRig(t, "lost").boot().command("start")
	r.untilCruising()
	r.press(wire.PageButton, true)
	r.expectStop(time.Second)
	r.press(wire.AnyButton, true)
	r.press(wire.PageButton, false)
	r.run(time.Second)
	r.command("start").expectStop(time.Minute)
	r.press(wire.PageButton, true) // and the viewer dies
	r.run(time.Second)
	r.press(wire.AnyButton, false)
	r.command("start").playEpisodes(1)
}

func TestIdentifyTurnsEachRobotInItsTurn(t *testing.T) {
	r := newRig(t, "crowded").sluggish(0.3)
	r.driverCfg[1].Doubt = "a doubt of its place keeps no robot from turning"
	r.boot().run(time.Second)
	var before []geometry.Pose
	for _, b := range r.world.Bases {
		before = append(before, b.Pose)
	}
	var turned []int
	r.eachPose = func() {
		for i, b := range r.world.Bases {
			if math.Abs(b.Pose.Yaw-before[i].Yaw) > 1 && !slices.Contains(turned, i) {
				if r.referee.Fleet.Orders().Orders[i].Kind != msgs.OrderIdentify || r.hold().Robot != r.setup.Robots[i].Name || !strings.Contains(r.state().Hold, r.setup.Robots[i].Name+" should be turning") {
					r.fail("robot %d turns", i)
				}
				turned = append(turned, i)
			}
		}
	}
	r.command("identify").until("the end", func() bool { return r.logged("identify: done") })
	r.expectStop(time.Minute)
	for i, b := range r.world.Bases {
		if len(turned) <= i || turned[i] != i || b.Pose.At.Distance(before[i].At) > 0.01 || math.Abs(b.Pose.Yaw-before[i].Yaw) > 0.1 {
			t.Errorf("the robots turned in the order %v, and robot %d is left at %+v", turned, i, b.Pose)
		}
	}
}

func TestWhatStopsAGameStopsAnIdentification(t *testing.T) {
	for name, stop := range map[string]func(*rig){
		"pause":          func(r *rig) { r.command("pause") },
		"emergency stop": func(r *rig) { r.estop(true); r.run(100 * time.Millisecond); r.estop(false) },
		"lost referee":   func(r *rig) { cut(wire.Referee)(r); r.run(stopLimit); r.route = nil },
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, "lost").boot()
			r.run(time.Second)
			r.command("identify").until("a turn", func() bool { return r.commands[0].Turn > 1 })
			stop(r)
			r.expectStop(time.Minute)
		})
	}
}

func TestIdentifyFindsCrossedTopics(t *testing.T) {
	r := newRig(t, "grid3x3").onWheels()
	r.source = func(robot int, stamp time.Duration) (locate.Estimate, bool) { return r.wheels(1-robot, stamp) }
	r.boot().run(time.Second)
	r.command("identify").run(5 * time.Second)
	if r.expectStop(time.Minute); r.hold().Code == msgs.ReasonNotStarted {
		r.fail("nothing is said to be wrong")
	}
	r.expectLog("pursuer was told to turn, and the poses of evader did")
}

func TestAStartDoesNotWaitLongForPlaced(t *testing.T) {
	r := newRig(t, "grid3x3").onWheels().boot()
	r.run(time.Second)
	cut("evader_driver")(r)
	r.command("placed").command("start").run(10 * time.Second)
	r.route = nil
	r.expectStop(time.Minute)
	r.expectLog("start refused: the drivers have yet to take their marks")
}
