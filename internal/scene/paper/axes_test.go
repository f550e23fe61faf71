package paper

import (
	"math"
	"slices"
	"testing"
)

func TestAnAxisHasAFewTicksAtAnyScale(t *testing.T) {
	for power := -9; power <= 12; power++ {
		x := math.Pow10(power)
		for _, a := range []Axis{
			LinearAxis(0, x, 200), LinearAxis(-x, 3*x, 200), LinearAxis(x, x, 200), LinearAxis(x, x*(1+1e-5), 200), LogarithmicAxis(x, 5e4*x, 200),
		} {
			labels := []string{}
			for _, tick := range a.ticks() {
				labels = append(labels, tickLabel(tick))
			}
			if count := len(labels); count < 2 || count > 8 || len(slices.Compact(labels)) != count || slices.Contains(labels, "-0") {
				t.Errorf("%+v has the ticks %q", a, labels)
			}
		}
	}
}
