package watch_test

import (
	"math"
	"testing"

	"quarry/msgs"
	"quarry/nodes/internal/world"
)

func TestFailedBeamsClearNothing(t *testing.T) {
	s := newSite(5, 5)
	for _, reading := range []float32{0, infinity, float32(math.NaN()), -infinity, -1} {
		r := s.rig(realLasers, at(2.5, 2.5))
		r.tamper = func(_ int, m *msgs.LaserScan) {
			for i := 75; i <= 105; i++ {
				m.Ranges[i] = reading
			}
		}
		r.stand(3)
		if !r.NeverSeen().Has(at(2.5, 4)) || r.Unseen().Has(at(2.5, 1)) {
			t.Errorf("with a sector that reads %v, %.2f m² are unseen", reading, r.Unseen().Area())
		}
	}
}

func TestALaserClearsOnlyItsFieldOfViewWhicheverWayItTurns(t *testing.T) {
	r := newSite(5, 5).rig(realLasers, at(2.5, 2.5))
	r.tamper = func(_ int, m *msgs.LaserScan) {
		ranges := make([]float32, 181)
		for i := range ranges {
			ranges[i] = m.Ranges[(450-i)%360]
		}
		m.AngleMin, m.AngleIncrement, m.Ranges = math.Pi/2, -m.AngleIncrement, ranges
	}
	r.stand(3)
	r.wantNoSighting(t)
	if !r.NeverSeen().Has(at(1, 2.5)) || r.Unseen().Has(at(4, 2.5)) {
		t.Errorf("%.2f m² are unseen", r.Unseen().Area())
	}
}

func TestEachLaserClearsAsFarAsItReallyReaches(t *testing.T) {
	s := newSite(30, 30)
	for name, c := range map[string]struct {
		laser       world.Laser
		beams       int
		least, most float64
	}{
		"an LDS-02":                    {world.Laser{}, 360, 5.5, 5.75},
		"an LDS-01":                    {world.Laser{Reach: 3.5}, 360, 3.3, 3.5},
		"one with few beams":           {world.Laser{}, 180, 2.7, 2.9},
		"one that claims more than it": {world.Laser{Reach: 3, Claimed: 8}, 360, 2.7, 3},
	} {
		r := s.rig(world.Config{ScanNoise: 0.01}, at(15, 2))
		r.world.Bases[0].Laser, r.beams = c.laser, c.beams
		r.stand(8)
		reach, err := r.firstLaser()
		if err != nil || reach < c.least || reach > c.most {
			t.Errorf("%s reaches %.2f m: %v", name, reach, err)
		}
		if r.Unseen().Has(at(15, 2+c.least-0.15)) || !r.NeverSeen().Has(at(15, 2+c.most+0.1)) {
			t.Errorf("%s does not clear as far as that where its beams meet nothing", name)
		}
	}
}

func TestAFailedBeamAmongThoseThatMeetNothingHidesNobody(t *testing.T) {
	r := newSite(30, 30).rig(world.Config{}, at(15, 2))
	r.tamper = func(_ int, m *msgs.LaserScan) { m.Ranges[90] = 0 }
	r.stand(1)
	for y := 2.0; y < 6.5; y += 0.1 {
		if r.Unseen().Has(at(15.01, y)) {
			t.Fatalf("the floor at y = %.1f is unseen", y)
		}
	}
}

func TestAFrozenLaserHoldsNobodyBack(t *testing.T) {
	for name, cfg := range map[string]world.Config{"noisy": realLasers, "exact": {}} {
		r := twoRooms().rig(cfg, at(3, 3), at(9.5, 0.5))
		r.stand(10)
		if _, err := r.firstLaser(); err != nil || r.Unseen().Has(at(1, 1)) {
			t.Fatalf("%s, before it froze: %v", name, err)
		}
		r.world.Bases[0].Laser.Frozen = true
		if name == "exact" { // only its robot's motion can give it away
			r.drive(nil, at(2.5, 3))
		}
		r.stand(6)
		if _, err := r.firstLaser(); err == nil {
			t.Errorf("%s: it still counts", name)
		}
		r.wantNoSighting(t)
	}
}

func TestTheFloorOfALostRobotCanBeClearedByTheRest(t *testing.T) {
	r := newSite(5, 5).rig(realLasers, at(2.5, 2.5), at(1, 1), at(4, 4))
	for range 20 {
		r.time += period
		r.scan(1)
		r.scan(2)
	}
	r.wantNoSighting(t)
	if _, err := r.firstLaser(); err == nil || !r.Clear() {
		t.Errorf("its laser gives %v, and %v are unseen", err, r.Unseen().Rects())
	}
}

func TestAScanOfAnotherPlaceCountsForNothing(t *testing.T) {
	r := twoRooms().rig(realLasers, at(3, 3))
	r.errors[0].At = at(-1, 1.5)
	r.stand(8)
	r.wantNoSighting(t)
	if _, err := r.firstLaser(); err == nil || r.NeverSeen().Area() != r.Unseen().Area() || !r.Unseen().Has(at(3, 3)) {
		t.Errorf("the laser gives %v", err)
	}
}

func TestScansThatMakeNoSenseClearNothing(t *testing.T) {
	nan := float32(math.NaN())
	s := newSite(5, 5)
	for name, spoil := range map[string]func(*msgs.LaserScan){
		"no beams":        func(m *msgs.LaserScan) { m.Ranges = nil },
		"one beam":        func(m *msgs.LaserScan) { m.Ranges = m.Ranges[:1] },
		"no spacing":      func(m *msgs.LaserScan) { m.AngleIncrement = 0 },
		"a vast spacing":  func(m *msgs.LaserScan) { m.AngleIncrement = 1e30 },
		"no first angle":  func(m *msgs.LaserScan) { m.AngleMin = nan },
		"a vast angle":    func(m *msgs.LaserScan) { m.AngleMin = 1e30 },
		"no range":        func(m *msgs.LaserScan) { m.RangeMax = nan },
		"an old stamp":    func(m *msgs.LaserScan) { m.Header.Stamp.Sec -= 10 },
		"a stamp to come": func(m *msgs.LaserScan) { m.Header.Stamp.Sec += 10 },
	} {
		r := s.rig(realLasers, at(2.5, 2.5))
		r.tamper = func(_ int, m *msgs.LaserScan) { spoil(m) }
		r.stand(8)
		if _, err := r.firstLaser(); err == nil || r.NeverSeen().Area() < 21 {
			t.Errorf("with %s: %v, and %.2f m² never seen", name, err, r.NeverSeen().Area())
		}
	}
}
