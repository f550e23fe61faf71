package scenario

import (
	"math"
	"slices"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

// followWays gives each robot a Nav2 that pursues a point ahead on its whole way, shifted to the left by what aside says.
func (r *rig) followWays(aside func(robot int) float64) {
	const lookahead, goalTolerance = 0.6, 0.25
	for i := range r.driverCfg {
		r.driverCfg[i].Control = msgs.DriverStatusNav2
	}
	r.eachPose = func() {
		for i, poses := range r.goals {
			r.drivers[i].SetWholeWays(true)
			var way geometry.Path
			for _, pose := range poses {
				way = append(way, pose.At)
			}
			if pose := r.world.Bases[i].Pose; way != nil && pose.At.Distance(way[len(way)-1]) > goalTolerance {
				along, _ := way.Project(pose.At, 0, math.Inf(1))
				left := way.At(along + lookahead).Sub(way.At(along)).Rotate(math.Pi / 2).Scale(aside(i) / lookahead)
				r.drivers[i].OnInput(r.now, towards(pose, way.At(along+lookahead).Add(left), 0.22, 0))
			}
		}
	}
}

// timeStages returns the time in the stages of some episodes, and the sum of each stage's longest drive.
func (r *rig) timeStages(episodes uint32) (total, longest time.Duration) {
	driving := make([]time.Duration, len(r.commands))
	r.within(time.Duration(episodes)*10*time.Minute, "the episodes", func() bool {
		switch r.state().Stage.Phase {
		case msgs.StageMoving:
			for i, v := range r.commands {
				if v != (geometry.Velocity{}) {
					driving[i] += wire.Tick
				}
			}
			total += wire.Tick
		default:
			longest += slices.Max(driving)
			clear(driving)
		}
		return r.state().Episodes >= episodes
	})
	return total, longest
}

func TestAStageTakesLittleLongerThanItsLongestDrive(t *testing.T) {
	for _, control := range []string{"auto", "legs", "ways"} {
		t.Run(control, func(t *testing.T) {
			r := newRig(t, "team")
			r.refereeCfg.MaxStages = 12
			switch control {
			case "legs":
				r.navigate(0)
			case "ways":
				r.followWays(func(int) float64 { return 0 })
			}
			total, longest := r.boot().command("start").timeStages(1)
			if total.Seconds() > 1.3*longest.Seconds() {
				t.Errorf("the stages took %v, and their longest drives %v", total, longest)
			}
			r.expectNoContact()
			r.expectNoStop()
		})
	}
}

func TestAWayIsOneGoal(t *testing.T) {
	r := newRig(t, "team")
	r.followWays(func(int) float64 { return 0 })
	r.boot().command("start").untilPhase(msgs.StageMoving)
	r.run(time.Second)
	sent, ways := r.goalsSent, 0
	for i, poses := range r.goals {
		if poses != nil && poses[len(poses)-1].At.Distance(wire.Vec(r.state().Robots[i].Destination)) < 0.01 {
			ways++
		}
	}
	r.until("the next stage", func() bool { return r.state().Stage.Number > 0 })
	if ways < 2 || r.goalsSent != sent {
		r.fail("%d robots set out on whole ways, and %d more goals followed", ways, r.goalsSent-sent)
	}
}

func TestRobotsThatLeaveTheirWaysStillArriveAndTouchNothing(t *testing.T) {
	r := newRig(t, "team")
	r.refereeCfg.MaxStages = 12
	r.followWays(func(robot int) float64 { return 0.45 * math.Sin(r.now.Seconds()/5+float64(robot)) })
	r.boot().command("start").playEpisodes(1)
	r.expectSameAsPlay()
	r.expectNoContact()
}
