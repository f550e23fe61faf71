package scenario

import (
	"math"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
)

const scanPeriod = 200 * time.Millisecond

// scanNow is what the first robot's laser sees, stamped as its poses are.
func (r *rig) scanNow() msgs.LaserScan {
	const beams = 180
	clock := r.now + time.Hour
	return msgs.LaserScan{
		Header:   msgs.Header{Stamp: msgs.Time{Sec: int32(clock / time.Second), Nanosec: uint32(clock % time.Second)}},
		RangeMin: 0.01, RangeMax: 8, AngleIncrement: 2 * math.Pi / beams, Ranges: r.world.Scan(0, beams),
	}
}

// scanning gives the first robot a laser. Of the scans so far, pick chooses what its driver gets.
func (r *rig) scanning(pick func(scans []msgs.LaserScan) msgs.LaserScan) *rig {
	r.driverCfg[0].ScanDistance = 0.3
	var scans []msgs.LaserScan
	r.eachPose = func() {
		if r.now%scanPeriod == 0 {
			scans = append(scans, r.scanNow())
			scan := pick(scans)
			r.drivers[0].OnScan(r.now, &scan)
		}
	}
	return r
}

func latest(scans []msgs.LaserScan) msgs.LaserScan { return scans[len(scans)-1] }

func TestAScanThatIsNotFreshStopsTheRobot(t *testing.T) {
	shifted := func(seconds int32) func(_, now []msgs.LaserScan) msgs.LaserScan {
		return func(_, now []msgs.LaserScan) msgs.LaserScan {
			scan := latest(now)
			scan.Header.Stamp.Sec += seconds
			return scan
		}
	}
	for name, spoil := range map[string]func(before, now []msgs.LaserScan) msgs.LaserScan{
		"repeated":        func(before, _ []msgs.LaserScan) msgs.LaserScan { return latest(before) },
		"two by turns":    func(before, now []msgs.LaserScan) msgs.LaserScan { return before[len(before)-1-len(now)%2] },
		"3 s late":        func(_, now []msgs.LaserScan) msgs.LaserScan { return now[len(now)-1-int(3*time.Second/scanPeriod)] },
		"from the future": shifted(3600),
		"from the past":   shifted(-1800),
	} {
		t.Run(name, func(t *testing.T) {
			var before []msgs.LaserScan
			spoilt := false
			r := newRig(t, "grid3x3").scanning(func(scans []msgs.LaserScan) msgs.LaserScan {
				if spoilt {
					return spoil(before, scans)
				}
				before = scans
				return latest(scans)
			})
			r.boot().run(4 * time.Second)
			r.command("start").untilCruising()
			r.expectNoWarning()
			spoilt = true
			r.expectStop(10 * time.Second)
			r.expectLog("the laser scan is stale")
			spoilt = false
			r.playStages(2)
		})
	}
}

func TestAScanWithNoStampCountsUntilItFreezes(t *testing.T) {
	frozen := 0
	r := newRig(t, "grid3x3").scanning(func(scans []msgs.LaserScan) msgs.LaserScan {
		if frozen > 0 {
			scans = scans[:frozen]
		}
		scan := latest(scans)
		scan.Header.Stamp = msgs.Time{}
		return scan
	})
	began := r.now
	r.boot().command("start").untilCruising()
	r.expectNoWarning()
	frozen = int((r.now - began) / scanPeriod)
	r.expectStop(10 * time.Second)
	r.expectLog("the laser repeats an old scan")
}

func TestAnObstacleIsNamedForAsLongAsTheLaserSeesIt(t *testing.T) {
	r := newRig(t, "grid3x3").scanning(latest).boot().command("start")
	r.untilCruising()
	robot := r.world.Bases[0]
	box := geometry.Disc{At: robot.Pose.Compose(geometry.Pose{At: geometry.Vec{X: 0.45}}).At, Radius: 0.1}
	r.world.Bodies = []geometry.Disc{box}
	r.run(2 * time.Second)
	r.expectStop(time.Minute)
	r.expectReason(msgs.ReasonObstacle, true)
	if gap := robot.Pose.At.Distance(box.At) - box.Radius - r.setup.Robots[0].Radius; gap < 0.05 {
		t.Errorf("the robot stopped %.2f m from the box", gap)
	}
	r.world.Bodies = nil
	r.playStages(2)
}
