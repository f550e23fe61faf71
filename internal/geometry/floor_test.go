package geometry

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// scattered puts corners on quarter metres, and so on the lines between the index's squares.
func scattered(random *rand.Rand) (*Floor, func() Vec) {
	anywhere := func() Vec { return Vec{float64(random.IntN(80)) / 4, float64(random.IntN(80)) / 4} }
	var obstacles []Rect
	for range 30 {
		corner := anywhere()
		obstacles = append(obstacles, Rect{corner, corner.Add(Vec{0.25, 0.25})})
	}
	return NewFloor(Rect{Max: Vec{20, 20}}, obstacles), anywhere
}

func TestClearanceAgreesWithSampling(t *testing.T) {
	f, anywhere := scattered(rand.New(rand.NewPCG(3, 4)))
	for range 200 {
		s, least := Segment{anywhere(), anywhere()}, math.Inf(1)
		for i := range 2001 {
			p := s.From.Add(s.To.Sub(s.From).Scale(float64(i) / 2000))
			want := min(p.X, p.Y, 20-p.X, 20-p.Y)
			for _, o := range f.Obstacles() {
				want = min(want, o.Distance(p))
			}
			if got := f.Clearance(p); math.Abs(got-want) > 1e-6 {
				t.Fatalf("the clearance at %v is %v, not %v", p, got, want)
			}
			least = min(least, want)
		}
		if f.Keeps(s, least+1e-6) || least > 0.02 && !f.Keeps(s, least-0.01) {
			t.Fatalf("%v passes within %v of a wall", s, least)
		}
	}
}

func TestTheIndexDoesNotChangeWhatIsClear(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	f, anywhere := scattered(random)
	empty, passed := NewFloor(f.Bounds(), nil), 0
	for range 20_000 {
		s, radius := Segment{anywhere(), anywhere()}, float64(random.IntN(3))/4
		touched := slices.ContainsFunc(f.Obstacles(), func(o Rect) bool { return o.within(s, radius+Hair) })
		want := empty.Clear(s.From, s.To, radius) && !touched
		if f.Clear(s.From, s.To, radius) != want {
			t.Fatalf("%v with a radius of %g: clear should be %v", s, radius, want)
		}
		if want {
			passed++
		}
	}
	if passed < 2000 || passed > 18_000 {
		t.Errorf("%d ways were clear, which tests little", passed)
	}
}

func TestARayEndsWhereTheLineOfSightDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	f, anywhere := scattered(random)
	for range 20_000 {
		from, angle := anywhere().Add(Vec{0.1, 0.1}), float64(random.IntN(720))*math.Pi/360+1e-4
		length := f.Ray(from, angle, 30)
		if length > 0.01 && !f.Clear(from, from.Add(Polar(length-1e-4, angle)), 0) || f.Clear(from, from.Add(Polar(length+1e-4, angle)), 0) {
			t.Fatalf("from %v at %g the ray ends after %g m", from, angle, length)
		}
	}
}

func TestARayAlongAWallReachesItsLimit(t *testing.T) {
	f := NewFloor(Rect{Max: Vec{20, 4}}, []Rect{{Vec{0, 0}, Vec{20, 1}}})
	if got := f.Ray(Vec{1, 1.002}, 0, 8); got != 8 {
		t.Errorf("it ends after %g m", got)
	}
	if got := (Disc{Vec{3, 1}, 0.5}).Ray(Vec{1, 1}, 0, 8); math.Abs(got-1.5) > 1e-12 {
		t.Errorf("it meets the disc after %g m", got)
	}
}

func TestARayAlongTheSideOfAnIndexSquareEnds(t *testing.T) {
	f := NewFloor(Rect{Max: Vec{13, 3}}, []Rect{{Vec{12, 0}, Vec{13, 3}}})
	for quarter, want := range map[float64]float64{-4: 8, -3: 1.5, -2: 1, -1: 1.5, 0: 8, 1: 1.5, 2: 1, 3: 1.5, 4: 8} {
		if got := f.Ray(Vec{1, 1.5}, quarter*math.Pi/2, 8); math.Abs(got-want) > 1e-6 {
			t.Errorf("after %g quarter turns it ends at %g m, not %g", quarter, got, want)
		}
	}
}
