package nav

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestTheIndexAgreesWithSampling(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	point := func() Vec { return Vec{8 * random.Float64(), 6 * random.Float64()} }
	var obstacles []Box
	for range 12 {
		low := point()
		obstacles = append(obstacles, Box{low, low.Add(point().Scale(0.15))})
	}
	room := NewRoom(Box{High: Vec{8, 6}}, obstacles)
	for range 300 {
		s, least := Segment{point(), point()}, math.Inf(1)
		for i := range 1001 {
			p := s.From.Add(s.To.Sub(s.From).Scale(float64(i) / 1000))
			want := min(p.X, p.Y, 8-p.X, 6-p.Y)
			for _, b := range obstacles {
				want = min(want, b.dist(Segment{p, p}))
			}
			if got := room.Clearance(p); math.Abs(got-want) > 1e-6 {
				t.Fatalf("the clearance at %v is %v, not %v", p, got, want)
			}
			least = min(least, want)
		}
		if room.Clear(s, least+1e-6) || least > 0.01 && !room.Clear(s, least-0.005) {
			t.Fatalf("%v passes within %v of a wall", s, least)
		}
	}
}
