package watch_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/world"
)

func clutteredSite(random *rand.Rand) site {
	var walls []geometry.Rect
	for range 12 {
		corner, size := at(float64(random.IntN(240)), float64(random.IntN(200))).Scale(0.05), at(0.1, 0.05*float64(2+random.IntN(50)))
		if random.IntN(2) == 0 {
			size = at(size.Y, size.X)
		}
		walls = append(walls, geometry.Rect{Min: corner, Max: corner.Add(size)})
	}
	return newSite(12, 10, walls...)
}

func (s site) anywhere(random *rand.Rand) geometry.Vec {
	for {
		if p := at(12*random.Float64(), 10*random.Float64()); s.layout.Floor.Fits(p, 0.3) {
			return p
		}
	}
}

// wander returns a step that a disc can take, or none.
func (r *rig) wander(from geometry.Vec, heading, metres float64) geometry.Vec {
	to := from.Add(geometry.Polar(metres, heading))
	if !r.site.layout.Floor.Keeps(geometry.Segment{From: from, To: to}, rules.Radius) {
		return from
	}
	return to
}

// showLeast gives somebody the thinnest legs that the rules allow, across one robot's line of sight, in stride and up to half a leg apart.
func (r *rig) showLeast(robot int, where geometry.Vec) {
	ahead := where.Sub(r.world.Bases[robot].Pose.At).Angle()
	leg := at(0.2*r.random.Float64()-0.1, 0.05+0.025*r.random.Float64()).Rotate(ahead)
	r.world.Bodies = []geometry.Disc{{At: where.Add(leg), Radius: rules.Body / 2}, {At: where.Sub(leg), Radius: rules.Body / 2}}
}

// The intruder lurks at the edge of the unseen floor, and darts about there. Some scans come late, and some beams fail.
func TestAnIntruderIsNeverOnClearedFloor(t *testing.T) {
	tried := 0
	for seed := range 3 * *runs {
		random := rand.New(rand.NewPCG(uint64(seed), 2))
		s := clutteredSite(random)
		cfg := []world.Config{{}, {ScanDropout: 0.02}, {ScanDropout: 0.02, ScanFailure: infinity}, {ScanDropout: 0.2, ScanFailure: float32(math.NaN())}}[seed%4]
		cfg.ScanNoise = 0.01
		r := s.rig(seeded(cfg, seed), s.anywhere(random), s.anywhere(random), s.anywhere(random))
		r.beams, r.world.Bases[1].Laser.Reach = []int{360, 220, 720}[seed%3], 3.5
		l := lurker{rig: r, at: s.anywhere(random)}
		for round := range 120 {
			if !l.round() {
				t.Fatalf("seed %d, round %d: the intruder is on cleared floor at %s", seed, round, geometry.Format(l.at))
			}
		}
		tried += l.tried
	}
	if tried < 100**runs {
		t.Errorf("only %d scans could have failed", tried)
	}
}

// A lurker is put down again whenever it has been sighted. It counts once every laser has left its floor unseen.
type lurker struct {
	*rig
	at     geometry.Vec
	counts bool
	tried  int // scans that came while it counted, and did not sight it
}

// round has each robot scan once, the second one's scan coming last. It reports false if one of them was unsound.
func (l *lurker) round() (sound bool) {
	var scans [3]*msgs.LaserScan
	var places [3]geometry.Vec
	for robot := range scans {
		l.move(robot, time.Duration(20+l.random.IntN(90))*time.Millisecond)
		scans[robot], places[robot] = l.world.LaserScan(robot, l.beams, stampOf(l.time)), l.at
	}
	stayed := true
	for _, robot := range []int{0, 2, 1} {
		l.OnScan(robot, l.time+lag, scans[robot])
		hidden, sighted := l.Unseen().Has(places[robot]), len(l.Sightings()) > 0
		if l.counts && !hidden && !sighted {
			return false
		}
		if l.counts && !sighted {
			l.tried++
		}
		l.counts, stayed = l.counts && !sighted, stayed && hidden && !sighted
	}
	l.counts = stayed
	if !stayed || l.random.IntN(8) == 0 {
		l.at, l.counts = l.edgeOfUnseen(), false
	}
	return true
}

func (l *lurker) move(robot int, elapsed time.Duration) {
	l.time += elapsed
	to := l.wander(l.at, 2*math.Pi*l.random.Float64(), rules.Speed*elapsed.Seconds())
	if l.counts && l.awayFromRobots(to) {
		l.at = to
	}
	base := l.world.Bases[robot]
	base.Pose.Yaw += 0.3 * l.random.NormFloat64()
	if base.Pose.At.Distance(l.at) > 0.5 {
		base.Pose.At = l.wander(base.Pose.At, base.Pose.Yaw, 0.05)
	}
	l.errors[robot] = l.anyError()
	l.showLeast(robot, l.at)
	for i := range l.world.Bases {
		l.locate(i)
	}
}

func (l *lurker) edgeOfUnseen() geometry.Vec {
	unseen := l.Unseen()
	for range 5000 {
		p := at(12*l.random.Float64(), 10*l.random.Float64())
		if unseen.Has(p) && !unseen.Has(l.wander(p, 2*math.Pi*l.random.Float64(), 0.15)) && l.awayFromRobots(p) {
			return p
		}
	}
	return l.at
}

func (l *lurker) awayFromRobots(p geometry.Vec) bool {
	return !slices.ContainsFunc(l.world.Bases, func(b *world.Base) bool { return b.Pose.At.Distance(p) < 0.4 })
}

func TestUnseenSpreadsAtTheIntrudersSpeed(t *testing.T) {
	r := newSite(20, 2).rig(realLasers, at(0.5, 1))
	r.stand(3)
	for _, c := range []struct {
		silence         time.Duration
		cleared, unseen float64
	}{{0, 5.9, 6.3}, {time.Second, 3.3, 3.9}, {time.Minute, -1, 1}} {
		r.stand(1)
		r.time += c.silence
		r.tamper = func(_ int, m *msgs.LaserScan) { clear(m.Ranges[:180]); clear(m.Ranges[181:]) }
		if c.silence > 0 {
			r.stand(1)
		}
		r.tamper = nil
		if r.Unseen().Has(at(c.cleared, 1)) || !r.Unseen().Has(at(c.unseen, 1)) {
			t.Errorf("after %v of silence, %.1f m² are unseen", c.silence, r.Unseen().Area())
		}
	}
}
