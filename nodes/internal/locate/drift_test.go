package locate

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"quarry/internal/geometry"
)

// The errors are as large as is allowed, and in most runs each takes the sign that pushes the end furthest one way.
func TestDriftBoundsTheWorstErrorAndLittleMore(t *testing.T) {
	const step = 0.01
	random := rand.New(rand.NewPCG(1, 2))
	rate, placed := Error{0.02, 0.0088}, Error{0.02, 0.035}
	for run := range 60 {
		way := geometry.Path{{}}
		for range 1 + random.IntN(8) + 60*(run%20/19) { // some are longer than the pieces that are kept
			to := geometry.Vec{X: 3 * random.Float64(), Y: 3 * random.Float64()}
			for at := way[len(way)-1]; at.Distance(to) > step; at = way[len(way)-1] {
				way = append(way, at.Add(to.Sub(at).Limit(step)))
			}
		}
		d, end := Drift{Rate: rate}, way[len(way)-1]
		d.Reset(way[0], placed)
		for _, at := range way {
			d.Add(at)
		}
		worst := 0.0
		for k := range 16 {
			push := geometry.Polar(1, math.Pi*float64(k)/8)
			truth, twist := push.Scale(placed.Metres), math.Copysign(placed.Radians, end.Cross(push))
			for i := 1; i < len(way); i++ {
				leg := way[i].Sub(way[i-1])
				twist += math.Copysign(rate.Radians*step, end.Sub(way[i]).Cross(push))
				truth = truth.Add(leg.Rotate(twist).Scale(1 + math.Copysign(rate.Metres, leg.Dot(push))))
			}
			worst = max(worst, truth.Distance(end))
		}
		if bound := d.Bound(end).Metres; worst > bound || len(way) < 2000 && bound > 1.25*worst {
			t.Errorf("after %.1f m the error can be %.3f m, and the bound is %.3f m", way.Length(), worst, bound)
		}
	}
}

func TestALatchedFixMayBeAQuarterOfAMetreOld(t *testing.T) {
	const s = time.Second
	var c Carrier
	c.Fix(Reading{10 * s, pose(1, 1, 0)}, Error{Metres: 0.05})
	if e, _ := c.Odometry(Reading{100 * s, pose(5, 0, 0)}); math.Abs(e.Error-0.3) > 1e-9 {
		t.Errorf("a fix from before the odometry gave the bound %v", e.Error)
	}
	c.Fix(Reading{100 * s, pose(1, 1, 0)}, Error{Metres: 0.05})
	if e, _ := c.Odometry(Reading{101 * s, pose(5, 0, 0)}); math.Abs(e.Error-0.05) > 1e-9 {
		t.Errorf("a fresh fix gave the bound %v", e.Error)
	}
}

func TestSpread(t *testing.T) {
	diagonal := [36]float64{0: 0.02, 1: 0.02, 6: 0.02, 7: 0.02, 35: 0.01}
	if e := Spread(&diagonal, 2); math.Abs(e.Metres-0.4) > 1e-9 || math.Abs(e.Radians-0.2) > 1e-9 {
		t.Errorf("a spread along the diagonal gave %+v", e)
	}
	if e := Spread(&[36]float64{7: math.NaN()}, 2); !(e.Metres > 1000) {
		t.Errorf("a NaN gave %+v", e)
	}
}
