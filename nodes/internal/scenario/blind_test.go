package scenario

import (
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
)

// onOdometry boots a game whose first robot's odometry reads zero on its start.
func onOdometry(t *testing.T) *rig {
	r := newRig(t, "grid3x3").boot()
	r.driverCfg[0].Frame = r.world.Bases[0].Pose
	r.launch(r.driverName(0))
	return r
}

// reboot silences the first base for a while. Its odometry then counts from where it stands.
func (r *rig) reboot(withDriver bool, setBack time.Duration) {
	r.sense = func(robot int, _ *time.Duration, _ *geometry.Pose) bool { return robot != 0 }
	if r.run(10 * time.Second); withDriver {
		r.launch(r.driverName(0))
	}
	zero := r.world.Bases[0].Pose.Inverse()
	sensing(func(stamp *time.Duration, pose *geometry.Pose) bool {
		*stamp, *pose = *stamp-setBack, zero.Compose(r.world.Measure(0))
		return true
	})(r)
}

// After each episode a robot comes back to its start, facing the wrong way.
func TestABaseThatRebootsOnItsStartIsNotDrivenBlind(t *testing.T) {
	for reason, withDriver := range map[string]bool{"the odometry was reset to zero": false, "its new driver finds it": true} {
		t.Run(reason, func(t *testing.T) {
			r := onOdometry(t).command("start")
			r.playEpisodes(1)
			r.untilPhase(msgs.StagePlacing)
			r.until("the next episode", func() bool { return r.state().Stage.Phase != msgs.StagePlacing })
			r.reboot(withDriver, 0)
			r.drove = false
			r.run(time.Minute)
			if r.expectNoContact(); r.drove {
				r.fail("a robot was told to move")
			}
			r.expectLog(reason)
		})
	}
}

func TestARebootDuringAPauseIsReported(t *testing.T) {
	r := onOdometry(t).command("start")
	r.playStages(2)
	r.command("pause").reboot(true, 0)
	r.run(2 * time.Second)
	r.expectLog("its new driver finds it")
}

// A computer with no battery for its clock wakes in 1970, where a simulator begins too.
func TestABaseThatRebootsInto1970IsNoSimulator(t *testing.T) {
	const today = 56 * 365 * 24 * time.Hour
	r := onOdometry(t)
	sensing(func(stamp *time.Duration, _ *geometry.Pose) bool { *stamp += today; return true })(r)
	r.command("start").playStages(2)
	r.reboot(false, time.Hour)
	r.expectStop(time.Minute)
	r.expectLog("the odometry was reset to zero")
}

// Until the localiser has caught up, the leap of the odometry lands the pose anywhere.
func TestABaseThatRebootsUnderALocaliserIsNotDrivenBlind(t *testing.T) {
	r := newRig(t, "grid3x3").localised(0.001, 0, nil).boot().command("start")
	r.playStages(2)
	r.sense = func(robot int, _ *time.Duration, _ *geometry.Pose) bool { return robot != 0 }
	r.run(10 * time.Second)
	r.eachPose = func() {
		e := exact(r.now+time.Hour, geometry.Pose{At: geometry.Vec{X: 0.5, Y: 2}})
		e.Odometry = new(geometry.Pose)
		r.drivers[0].OnPose(r.now, e)
	}
	r.expectStop(time.Minute)
	r.expectLog("the odometry was reset to zero")
}

// A tracker that has lost the robot may repeat its last pose, with new stamps.
func TestAFrozenPoseStopsARobotWithinAShortWayAtAnySpeed(t *testing.T) {
	for _, speed := range []float64{0.03, 0.05, 0.07, 0.1, 0.15, 0.22} {
		r := newRig(t, "grid3x3")
		r.driverCfg[0].MaxSpeed = speed
		r.boot().command("start").until("the robot to set off", func() bool { return r.commands[0].Linear.X > 0 })
		frozen := r.world.Bases[0].Pose
		sensing(func(_ *time.Duration, pose *geometry.Pose) bool { *pose = frozen; return true })(r)
		r.run(time.Minute)
		r.expectLog("the robot is stuck")
		if blind := r.world.Bases[0].Pose.At.Distance(frozen.At); blind > 0.25 {
			t.Errorf("at %v m/s the robot drove %.2f m blind", speed, blind)
		}
	}
}
