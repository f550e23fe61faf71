package intruder

import (
	"math"
	"math/rand/v2"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/layout"
	"quarry/internal/testkit/testbuilding"
)

type vec = geometry.Vec

var usual = Rules{Radius: 0.2, Body: 0.1, Speed: 2, Sight: 5.5, ScanRate: 5, Tolerance: 0.07}

// hall is 10 m by 6 m, with two robots that start in its south-west corner.
func hall(t *testing.T, rules Rules, obstacles ...geometry.Rect) *Floor {
	t.Helper()
	walls := geometry.NewFloor(testbuilding.Box(0, 0, 10, 6), obstacles)
	robot := layout.Robot{Radius: 0.11, Starts: []vec{{X: 1, Y: 1}}}
	f, err := NewFloor(&layout.Layout{Floor: walls, Sight: walls, Robots: []layout.Robot{robot, robot}}, rules)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// along returns a robot that drives a path at 0.22 m/s, and the seconds that it takes.
func along(path ...vec) (func(float64) []vec, float64) {
	const speed = 0.22
	return func(seconds float64) []vec { return []vec{geometry.Path(path).At(speed * seconds)} }, geometry.Path(path).Length() / speed
}

// lasts plays an episode, in which the intruder must keep to its speed, to free floor, and out of blind spots.
func lasts(t *testing.T, f *Floor, who Intruder, seed uint64, robotsAt func(float64) []vec, limit float64) float64 {
	t.Helper()
	at, scan := who.Begin(robotsAt(0), rand.New(rand.NewPCG(seed, 0))), 1/f.ScanRate
	for now := 0.0; now < limit; now += scan {
		if f.Seen(robotsAt(now), at) {
			return now
		}
		next := who.Move(robotsAt(now), scan)
		if next.Distance(at) > f.Speed*scan+1e-6 || !f.layout.Sight.Fits(next, f.Radius) {
			t.Fatalf("at %.1f s it goes from %v to %v", now, at, next)
		}
		for _, spot := range f.BlindSpots {
			if next.Distance(spot.At) < spot.Radius {
				t.Fatalf("at %.1f s it is in a blind spot", now)
			}
		}
		at = next
	}
	return math.Inf(1)
}

func TestSeenKeepsTheRule(t *testing.T) {
	f := hall(t, usual, testbuilding.Box(3, 0, 3.2, 3))
	for name, c := range map[string]struct {
		robot, at vec
		seen      bool
	}{
		"its near side is within sight": {vec{X: 1, Y: 5}, vec{X: 6.59, Y: 5}, true},
		"it is just out of sight":       {vec{X: 1, Y: 5}, vec{X: 6.61, Y: 5}, false},
		"its shoulder shows":            {vec{X: 1, Y: 3}, vec{X: 5, Y: 2.91}, true},
		"it is just behind the wall":    {vec{X: 1, Y: 3}, vec{X: 5, Y: 2.89}, false},
	} {
		if f.Seen([]vec{c.robot}, c.at) != c.seen {
			t.Errorf("%s: seen is not %v", name, c.seen)
		}
	}
	if inLine := []vec{{X: 1, Y: 5}, {X: 2, Y: 5}}; f.seenBy(0, inLine, vec{X: 5, Y: 5}) || !f.seenBy(1, inLine, vec{X: 5, Y: 5}) {
		t.Error("a robot does not hide what is behind it")
	}
}

func TestAHiderCirclesAPillarForEver(t *testing.T) {
	f := hall(t, usual, testbuilding.Box(4, 2, 6, 4))
	robotsAt, seconds := along(vec{X: 1, Y: 1}, vec{X: 9, Y: 1}, vec{X: 9, Y: 5}, vec{X: 1, Y: 5}, vec{X: 1, Y: 1})
	foresight, err := Foresee(t.Context(), f, robotsAt, seconds)
	if err != nil {
		t.Fatal(err)
	}
	late := func(now float64) []vec { return robotsAt(0.7 * now) }
	for seed := range uint64(3) {
		for name, lasted := range map[string]float64{
			"that knows the timetable": lasts(t, f, NewHider(f, foresight), seed, robotsAt, seconds),
			"that only watches":        lasts(t, f, NewHider(f, nil), seed, robotsAt, seconds),
			"of a robot that is late":  lasts(t, f, NewHider(f, foresight), seed, late, seconds/0.7),
		} {
			if !math.IsInf(lasted, 1) {
				t.Errorf("a hider %s is seen after %.1f s", name, lasted)
			}
		}
		if math.IsInf(lasts(t, f, NewWalker(f), seed, robotsAt, seconds), 1) {
			t.Error("a walker is never seen")
		}
	}
}

func TestACorneredHiderLastsAsLongAsCanBe(t *testing.T) {
	for name, change := range map[string]func(*Rules){
		"as usual":        func(*Rules) {},
		"standing still":  func(r *Rules) { r.Speed = 0 },
		"scanned quickly": func(r *Rules) { r.ScanRate = 40 },
		"by a blind spot": func(r *Rules) { r.BlindSpots = []geometry.Disc{{At: vec{X: 9.7, Y: 0.3}, Radius: 0.5}} },
	} {
		rules := usual
		change(&rules)
		f := hall(t, rules)
		robotsAt, seconds := along(vec{X: 1, Y: 3}, vec{X: 9, Y: 3})
		foresight, err := Foresee(t.Context(), f, robotsAt, seconds)
		if err != nil {
			t.Fatal(err)
		}
		// The far corner of its lattice is at (9.7, 5.7), and its body shows 0.1 m sooner.
		best := (9.7 - math.Sqrt(5.6*5.6-2.7*2.7) - 1) / 0.22
		if lasted := lasts(t, f, NewHider(f, foresight), 1, robotsAt, seconds); math.Abs(lasted-best) > 0.4 {
			t.Errorf("%s, it lasts %.1f s, and the best is %.1f s", name, lasted, best)
		}
	}
}

func TestTheFloorEndsWhereNobodyGetsTo(t *testing.T) {
	for gap, reached := range map[float64]bool{0.1: false, 0.38: true} { // the wider gap lets only a robot through
		f := hall(t, usual, testbuilding.Box(5, 0, 5.2, 3-gap/2), testbuilding.Box(5, 3+gap/2, 5.2, 6))
		if (f.open[f.nearest(vec{X: 8, Y: 3})] != 0) != reached || f.open[f.nearest(vec{X: 5.1, Y: 3})] != 0 {
			t.Errorf("behind a gap of %g m, the floor is wrong", gap)
		}
	}
}
