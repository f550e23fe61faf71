package sense

import (
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/locate"
)

const period = 200 * time.Millisecond

func scanAt(stamp time.Duration) *msgs.LaserScan {
	header := msgs.Header{Stamp: msgs.Time{Sec: int32(stamp / time.Second), Nanosec: uint32(stamp % time.Second)}}
	return &msgs.LaserScan{Header: header, RangeMax: 8, AngleIncrement: 1, Ranges: []float32{1, 2}}
}

func newLaser() *Laser { return &Laser{Timeout: 450 * time.Millisecond} }

func TestScansCountOnAnyClockAndThroughItsJumps(t *testing.T) {
	l, clock := newLaser(), 500000*time.Hour
	jumps := map[int]time.Duration{5: time.Hour, 10: -3 * time.Second, 15: -499000 * time.Hour}
	for i := range 20 {
		now := time.Duration(i) * period
		clock += period + jumps[i]
		l.OnPose(locate.Reading{Stamp: clock})
		if _, err := l.Scan(now); err == nil && jumps[i] != 0 {
			t.Errorf("a scan from before a jump of %v counts", jumps[i])
		}
		l.OnScan(now, scanAt(clock-100*time.Millisecond))
		if _, err := l.Scan(now); err != nil {
			t.Errorf("scan %d: %v", i, err)
		}
	}
}

func TestAStrayScanDoesNotDisplaceAFreshOne(t *testing.T) {
	for _, offset := range []time.Duration{-time.Minute, -period, time.Hour} {
		l := newLaser()
		l.OnPose(locate.Reading{Stamp: time.Hour})
		l.OnScan(0, scanAt(time.Hour))
		l.OnScan(0, scanAt(time.Hour+offset))
		if scan, err := l.Scan(0); err != nil || scan.Stamp != time.Hour {
			t.Errorf("after a scan that is %v off: %+v, %v", offset, scan, err)
		}
	}
}

func TestBesidePosesWithNoStampsAScanMustStillBeNew(t *testing.T) {
	l := newLaser()
	l.OnPose(locate.Reading{})
	for i := range 4 {
		now := time.Duration(i) * period
		l.OnScan(now, scanAt(time.Hour))
		if _, err := l.Scan(now); (err == nil) != (now <= l.Timeout) {
			t.Errorf("after %v: %v", now, err)
		}
	}
}

// An LDS sends a scan when its sweep is over, and stamps it with the sweep's beginning.
func TestAScanIsAsOldAsItsLastBeam(t *testing.T) {
	l, m := newLaser(), scanAt(time.Hour)
	m.TimeIncrement = 0.2
	l.OnPose(locate.Reading{Stamp: time.Hour + 500*time.Millisecond})
	l.OnScan(0, m)
	if _, err := l.Scan(0); err != nil {
		t.Error(err)
	}
}

func TestEchoesArePlacedByThePoseOfTheirTime(t *testing.T) {
	l := newLaser()
	l.OnPose(locate.Reading{Stamp: time.Hour})
	l.OnPose(locate.Reading{Stamp: time.Hour + 2*period, Pose: geometry.Pose{At: geometry.Vec{X: 0.4}}})
	l.OnScan(0, scanAt(time.Hour+period))
	if scan, err := l.Scan(0); err != nil || scan.Echoes[0].Distance(geometry.Vec{X: 1.2}) > 1e-9 {
		t.Errorf("got %+v, %v", scan, err)
	}
}
