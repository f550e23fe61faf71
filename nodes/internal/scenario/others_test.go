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

const evader = 1

// towards is a crude controller, as a person's or a planner's might be.
func towards(pose geometry.Pose, goal geometry.Vec, speed, near float64) geometry.Velocity {
	to := pose.Inverse().Compose(geometry.Pose{At: goal}).At
	if to.Len() < near {
		return geometry.Velocity{}
	}
	return geometry.Velocity{Linear: geometry.Vec{X: speed * max(0, 1-2*math.Abs(to.Angle()))}, Turn: 3 * to.Angle()}
}

func TestSomeoneElsesEvader(t *testing.T) {
	r := newRig(t, "lost")
	r.refereeCfg.External = []string{wire.Evader}
	r.boot(wire.Evader).command("start").untilPhase(msgs.StageChoosing)
	r.expectStop(time.Minute)
	turn := r.turn()
	goal := func(stage uint32, x float64) {
		r.referee.OnGoal(r.now, evader, &msgs.VelocityGoal{Game: turn.Game, Stage: stage, Velocity: msgs.Vector3{X: x}, Duration: 4})
	}
	r.referee.OnChosen(r.now, wire.Evader, &msgs.Chosen{Game: turn.Game})
	r.untilPhase(msgs.StageRevealing)
	goal(1, -0.25)
	goal(0, math.NaN())
	goal(0, -0.2)
	r.expectStop(time.Second)
	r.expectLog("the goal (-0.80, 0.00) is none of the moves of evader")
	if _, told := r.decisions[wire.Pursuer][turn]; told {
		t.Error("the pursuer revealed its move while the stranger could still react to it")
	}

	goal(0, -0.25)
	goal(0, 0.25)
	r.until("the next stage", func() bool { return len(r.stages) == 2 })
	if at := r.world.Bases[evader].Pose.At; at.Distance(geometry.Vec{X: 1.5, Y: 0.7}) > 0.05 {
		t.Errorf("the evader is at %v", at)
	}
}

func TestAPersonChoosesOneMoveAStage(t *testing.T) {
	r := newRig(t, "lost")
	r.evaderCfg.Person = true
	r.boot().command("start").untilPhase(msgs.StageChoosing)
	turn := r.turn()
	r.evader.OnChoice(&msgs.Choice{Game: turn.Game, Stage: 1, Move: 0})
	r.run(time.Second)
	r.evader.OnChoice(&msgs.Choice{Game: turn.Game, Move: 2})
	r.expectStop(time.Minute)
	if len(r.decisions[wire.Pursuer]) > 0 {
		t.Error("the pursuer revealed its move before the person had chosen")
	}
	r.evader.OnChoice(&msgs.Choice{Game: turn.Game, Move: 1})
	r.evader.OnChoice(&msgs.Choice{Game: turn.Game, Move: 0})
	r.untilPhase(msgs.StageMoving)
	if move := r.state().Robots[evader].Move; move != 1 {
		t.Errorf("the move %d was played", move)
	}
	if !r.decisionAt(wire.Pursuer, turn).GuaranteeHolds || r.decisionAt(wire.Evader, turn).GuaranteeHolds {
		t.Error("the pursuer alone should have a guarantee")
	}
}

func TestAPersonMayDoWhatThePlanNeverWould(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.evaderCfg.Person, r.refereeCfg.MaxStages = true, 4
	r.boot().command("start")
	r.eachPose = func() {
		turn := r.turn()
		r.evader.OnChoice(&msgs.Choice{Game: turn.Game, Episode: turn.Episode, Stage: turn.Stage, Move: int32(turn.Episode>>(2*turn.Stage)) % 4})
	}
	r.playEpisodes(12) // each opens in another way
	r.expectNoWarning()
}

// steer has a person drive a robot to a point whenever it is their turn.
func (r *rig) steer(robot int, target func() geometry.Vec) {
	r.eachPose = func() {
		var v geometry.Velocity
		if r.state().Robots[robot].Steer {
			v = towards(r.world.Bases[robot].Pose, target(), 0.2, 0.08)
		}
		if r.drivers[robot].OnInput(r.now, v); r.driverCfg[robot].Control == msgs.DriverStatusWatch {
			r.world.Command(robot, v)
		}
	}
}

func TestATeleoperatedEvadersMovesAreReadFromItsPoses(t *testing.T) {
	for _, control := range []uint8{msgs.DriverStatusTeleop, msgs.DriverStatusWatch} {
		r := newRig(t, "grid3x3")
		r.driverCfg[evader].Control = control
		meant := func(s *msgs.State) geometry.Vec {
			move := int(s.Stage.Number+s.Stage.Episode) % 4
			return r.setup.Arena.Destination(evader, wire.Vec(s.Robots[evader].Position), move)
		}
		r.steer(evader, func() geometry.Vec {
			if s := r.state(); s.Stage.Phase == msgs.StageSteering {
				if _, told := r.decisions[wire.Pursuer][r.turn()]; told {
					t.Fatal("the pursuer revealed its move while the person could react")
				}
				return meant(s)
			}
			return wire.Vec(r.state().Robots[evader].Destination)
		})
		r.refereeCfg.MaxStages = 6
		r.boot(wire.Evader).command("start").playEpisodes(2)
		for _, s := range r.stages {
			d := r.decisions[wire.Pursuer][wire.TurnOf(&s.Stage)]
			if s.Stage.Phase == msgs.StageMoving && (wire.Vec(s.Robots[evader].Destination) != meant(&s) || !d.GuaranteeHolds) {
				r.fail("the person meant %v; the referee has %+v, and the pursuer %+v", meant(&s), s, d)
			}
		}
		r.expectNoContact()
	}
}

func TestAMoveThatCannotBeToldVoidsTheGuarantee(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.driverCfg[evader].Control = msgs.DriverStatusTeleop
	r.steer(evader, func() geometry.Vec { return geometry.Vec{X: 2, Y: 2.1} })
	r.boot(wire.Evader).command("start").untilPhase(msgs.StageSteering)
	turn := r.turn()
	if d := r.decisionAt(wire.Pursuer, turn); d.GuaranteeHolds || !strings.Contains(d.Reason, "could not be told") {
		t.Errorf("the pursuer decided %+v", d)
	}
	r.until("play to go on", func() bool { return r.turn() == turn.Next() })
}

func TestMovingOutOfTurnVoidsTheGuarantee(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.driverCfg[evader].Control = msgs.DriverStatusWatch
	r.boot(wire.Evader).command("start").untilCruising()
	next := r.turn().Next()
	r.world.Command(evader, geometry.Velocity{Linear: geometry.Vec{X: -0.2}})
	r.run(1500 * time.Millisecond)
	r.world.Command(evader, geometry.Velocity{})
	if d := r.decisionAt(wire.Pursuer, next); d.GuaranteeHolds || !strings.Contains(d.Reason, "out of turn") {
		t.Errorf("the pursuer decided %+v", d)
	}
}

func TestATeleoperatedPursuer(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.driverCfg[0].Control = msgs.DriverStatusTeleop
	r.steer(0, func() geometry.Vec { return geometry.Vec{X: 1.3, Y: 1.3} })
	r.boot(wire.Pursuer, wire.Perception).command("start").untilPhase(msgs.StageMoving)
	if to, d := wire.Vec(r.state().Robots[0].Destination), r.decisionAt(wire.Evader, r.turn()); to != (geometry.Vec{X: 1.3, Y: 1.3}) || d.GuaranteeHolds {
		t.Errorf("the pursuer goes to %v, and the evader decided %+v", to, d)
	}
}

func TestAPersonCannotDriveIntoAWallOrARobot(t *testing.T) {
	for reason, target := range map[string]geometry.Vec{"would cross the fence": {X: 5, Y: 2}, "too close to pursuer": {X: 0.3, Y: 0.3}} {
		r := newRig(t, "grid3x3")
		r.roughen()
		r.driverCfg[evader].Control, r.refereeCfg.Patience = msgs.DriverStatusTeleop, time.Hour
		r.eachPose = func() {
			r.drivers[evader].OnInput(r.now, towards(r.world.Bases[evader].Pose, target, 5, 0))
			if v := r.commands[evader]; v.Linear.Len() > r.driverCfg[evader].MaxSpeed+1e-9 {
				r.fail("the command %+v passed", v)
			}
		}
		r.boot(wire.Evader).command("start").run(time.Minute)
		r.expectLog(reason)
		r.expectNoContact()
	}
}

// navigate stands in for Nav2, which stops well short of its goal.
func (r *rig) navigate(swerve float64) (driven *int) {
	driven = new(int)
	for i := range r.driverCfg {
		r.driverCfg[i].Control, r.driverCfg[i].Frame = msgs.DriverStatusNav2, geometry.Pose{At: geometry.Vec{X: 4, Y: -2}, Yaw: 1}
	}
	r.eachPose = func() {
		for i, goal := range r.goals {
			if goal != nil {
				v := towards(r.world.Bases[i].Pose.Compose(geometry.Pose{Yaw: swerve}), r.driverCfg[i].Frame.Compose(goal[0]).At, 0.5, 0.25)
				r.drivers[i].OnInput(r.now, v)
				if v.Linear.X > 0 && r.commands[i].Linear.X > 0 {
					*driven++
				}
			}
		}
	}
	return driven
}

func TestNav2DrivesAndTheDriverFinishes(t *testing.T) {
	for _, swerve := range []float64{0, 1} {
		r := newRig(t, "lost")
		driven := r.navigate(swerve)
		r.boot().command("start").playEpisodes(5)
		r.expectSameAsPlay()
		r.expectNoContact()
		if *driven == 0 || swerve > 0 != r.logged("the robot would") {
			r.fail("swerving by %v, Nav2 drove for %d steps", swerve, *driven)
		}
		r.untilCruising()
		r.estop(true)
		r.expectStop(time.Minute)
	}
}

func TestASilentNav2StopsTheRobot(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.navigate(0)
	r.boot().command("start").untilCruising()
	r.eachPose = nil
	r.expectStop(time.Minute)
	r.expectLog("check that Nav2 reads goal_pose")
}

// Nav2 sets off in an arc, and so may face a wall, which will never get out of the way.
func TestAWallAheadOfNav2DoesNotHoldTheGameUp(t *testing.T) {
	r := newRig(t, "grid3x3")
	r.driverCfg[0].Control, r.driverCfg[0].ScanDistance = msgs.DriverStatusNav2, 0.3
	r.eachPose = func() {
		pose := r.world.Bases[0].Pose
		wall := pose.Inverse().Compose(geometry.Pose{At: geometry.Vec{Y: pose.At.Y}}).At
		r.drivers[0].OnScan(r.now, &msgs.LaserScan{RangeMax: 10, AngleMin: float32(wall.Angle()), Ranges: []float32{float32(wall.Len())}})
		r.drivers[0].OnInput(r.now, geometry.Velocity{Linear: geometry.Vec{X: 0.05}, Turn: 1})
	}
	r.boot().world.Bases[0].Pose.Yaw = math.Pi
	r.command("start").playStages(2)
	r.expectLog("the laser sees an obstacle")
	r.expectNoContact()
}

func TestAStrangerWhoReplacesTheEvaderRevealsFirst(t *testing.T) {
	r := newRig(t, "lost")
	r.refereeCfg.External = []string{wire.Evader}
	r.boot().run(time.Second)
	r.kill(wire.Evader)
	r.run(time.Second)
	r.command("start").untilPhase(msgs.StageChoosing)
	r.referee.OnChosen(r.now, wire.Evader, &msgs.Chosen{Game: r.turn().Game})
	r.untilPhase(msgs.StageRevealing)
	if r.run(time.Second); len(r.decisions[wire.Pursuer]) > 0 {
		t.Error("the pursuer revealed its move while the stranger could still react to it")
	}
}

func TestAPersonWhoseNodeRestartsChoosesAgainUnseeing(t *testing.T) {
	r := newRig(t, "lost")
	r.evaderCfg.Person, r.refereeCfg.External = true, []string{wire.Pursuer}
	r.boot(wire.Pursuer).command("start").untilPhase(msgs.StageChoosing)
	r.run(time.Second)
	r.evader.OnChoice(&msgs.Choice{Game: r.turn().Game})
	r.run(time.Second)
	r.launch(wire.Evader)
	r.run(time.Second)
	r.launch(wire.Pursuer)
	if r.run(2 * time.Second); len(r.decisions[wire.Pursuer]) > 0 {
		t.Error("the pursuer revealed its move before the person had chosen")
	}
	r.evader.OnChoice(&msgs.Choice{Game: r.turn().Game})
	r.untilPhase(msgs.StageMoving)
}
