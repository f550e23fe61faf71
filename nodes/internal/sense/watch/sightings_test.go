package watch_test

import (
	"math"
	"testing"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/world"
)

// twoRooms has a doorway from 2.5 to 3.4 in a wall at x = 6.
func twoRooms() site { return newSite(10, 6, box(6, 0, 6.2, 2.5), box(6, 3.4, 6.2, 6)) }

func seeded(cfg world.Config, seed int) world.Config {
	cfg.Seed = uint64(seed)
	return cfg
}

func TestTwoLegsAtTheEdgeOfSightAreSighted(t *testing.T) {
	s := twoRooms()
	for seed := range 20 * *runs {
		r := s.rig(seeded(realLasers, seed), at(0.4, 1))
		where := at(0.4, 1).Add(geometry.Polar(rules.Sight, 0.3+0.6*r.random.Float64()))
		r.world.AddWalker(where).Heading = where.Sub(at(0.4, 1)).Angle()
		r.stand(4)
		if !r.sighted(where) || !r.Unseen().Has(where) {
			t.Fatalf("seed %d: sighted %v, unseen %v", seed, r.sighted(where), r.Unseen().Has(where))
		}
	}
}

func TestSomebodyInACornerOrADoorwayIsSighted(t *testing.T) {
	s := twoRooms()
	for _, where := range []geometry.Vec{at(0.2, 0.2), at(5.8, 5.8), at(3, 0.2), at(6.1, 2.95), at(6.1, 2.7)} {
		for seed := range 4 * *runs {
			r := s.rig(seeded(realLasers, seed), at(3, 3))
			r.world.AddWalker(where).Heading = float64(seed)
			r.stand(5)
			if !r.sighted(where) || len(r.Doors()) > 0 {
				t.Errorf("at %s, seed %d: %d sightings and %d doors", geometry.Format(where), seed, len(r.seen), len(r.Doors()))
			}
		}
	}
}

func TestNoiseGrazedEdgesAndTeammatesAreNotSighted(t *testing.T) {
	s := twoRooms()
	for seed := range *runs {
		r := s.rig(world.Config{ScanNoise: 0.03, ScanDropout: 0.02, Seed: uint64(seed)}, at(1, 1), at(4, 4))
		r.tamper = func(_ int, m *msgs.LaserScan) {
			for i := 1; i < len(m.Ranges); i++ {
				if a, b := m.Ranges[i-1], m.Ranges[i]; min(a, b) > 0 && math.Abs(float64(a-b)) > 0.5 {
					m.Ranges[i] = 0.4*a + 0.6*b
					i++
				}
			}
			m.Ranges[r.random.IntN(len(m.Ranges))] *= r.random.Float32() // dust
		}
		r.stand(10)
		r.drive(nil, at(5, 2.95), at(8, 2.95), at(9, 5))
		r.wantNoSighting(t)
		if !r.NeverSeen().Empty() {
			t.Errorf("%.2f m² were never seen", r.NeverSeen().Area())
		}
	}
}

func TestASweepThatIsBentByTurningIsStraightened(t *testing.T) {
	const turnRate, poses = 1.5, 5
	r := newSite(7, 6).rig(realLasers, at(3, 3))
	base := r.world.Bases[0]
	for range 20 {
		m := r.world.LaserScan(0, r.beams, stampOf(r.time))
		m.TimeIncrement = float32(period.Seconds()) / float32(r.beams-1)
		for i := range m.Ranges {
			m.Ranges[i] = float32(r.site.layout.Sight.Ray(base.Pose.At, base.Pose.Yaw+float64(i)*float64(m.AngleIncrement+turnRate*m.TimeIncrement), 8))
		}
		for i := range poses {
			r.time += period / poses
			base.Pose.Yaw += turnRate * period.Seconds() / poses
			if i == 2 {
				r.errors[0] = r.anyError()
			}
			r.locate(0)
		}
		r.OnScan(0, r.time+lag, m)
		r.seen = append(r.seen, r.Sightings()...)
	}
	r.wantNoSighting(t)
	if !r.Clear() {
		t.Errorf("%.2f m² are unseen", r.Unseen().Area())
	}
}

func TestADetectorSaysWhichSightingsArePeople(t *testing.T) {
	r, where := newSite(5, 5).rig(realLasers, at(1, 1)), at(3, 1)
	r.world.AddWalker(where)
	for _, c := range []struct {
		detections []geometry.Vec
		person     bool
	}{{nil, true}, {[]geometry.Vec{at(1, 4)}, false}, {[]geometry.Vec{at(3.2, 1.1)}, true}} {
		if c.detections != nil {
			r.OnDetections(0, r.time+lag, c.detections)
		}
		r.stand(2)
		if last := r.seen[len(r.seen)-1]; last.Person != c.person || !r.Unseen().Has(where) {
			t.Errorf("with the detections %v: person %v, unseen %v", c.detections, last.Person, r.Unseen().Has(where))
		}
	}
}

func TestAShutDoorIsNoSightingAndHidesItsRoom(t *testing.T) {
	s := twoRooms()
	for seed := range 3 * *runs {
		r := s.rig(seeded(realLasers, seed), at(5.6, 0.4))
		leaf := 6 + 0.08*float64(seed%3) // flush with the near face, in the middle, or flush with the far one
		r.world.Boxes = []geometry.Rect{box(leaf, 2.5, leaf+0.04, 3.4)}
		r.drive(nil, at(5.6, 1.5), at(3, 3))
		r.wantNoSighting(t)
		if len(r.Doors()) != 1 || r.Unseen().Has(at(5.7, 3)) || !r.NeverSeen().Has(at(8, 3)) || len(r.Obstacles()) == 0 {
			t.Fatalf("seed %d: the doors are %v, and %.1f m² are unseen", seed, r.Doors(), r.Unseen().Area())
		}
		r.world.Boxes = nil
		r.stand(3)
		if len(r.Doors()) > 0 || r.NeverSeen().Has(at(8, 3)) {
			t.Fatalf("seed %d: the open door still counts as shut", seed)
		}
	}
}
